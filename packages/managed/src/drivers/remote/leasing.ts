// Claims and renewals, as both servers take and answer them.
import { PORTION, wholeTime } from '../common/records.js'
import type { ClaimRequest, ErrorRecord, Renewal } from '../contract/queue.js'

/** A claim's request, within the bounds of one round. */
export interface ClaimTerms extends Omit<ClaimRequest, 'token'> {
  /**
   * An earlier claim under this token got no answer, perhaps because that was too large for the
   * link. So its lease gives back what is past the present limit of bytes.
   */
  readonly unanswered: true | undefined
}

/** Makes a handle's `claim`, which remembers the tokens that got no answer. */
export function claimWith<A>(
  send: (token: string, terms: ClaimTerms) => Promise<A>,
): (request: ClaimRequest) => Promise<A> {
  const unanswered = new Set<string>()
  return async (request) => {
    const { token } = request
    try {
      const answer = await send(token, {
        leaseTime: wholeTime(request.leaseTime),
        batches: Math.min(request.batches, PORTION),
        batchSize: Math.min(request.batchSize, PORTION),
        max: Math.min(request.max, PORTION),
        ahead: request.ahead || undefined,
        unanswered: unanswered.has(token) || undefined,
      })
      unanswered.delete(token)
      return answer
    } catch (error) {
      const [oldest] = unanswered.add(token)
      if (unanswered.size > PORTION) unanswered.delete(oldest as string)
      throw error
    }
  }
}

/** A job that was cancelled while it was active, and why, as JSON. */
export type Cancellation = readonly [id: string, reason: string]

/** The renewal of a lease that is still held. */
export function heldRenewal(cancellations: readonly Cancellation[]): Renewal {
  if (cancellations.length === 0) return { held: true }
  return {
    held: true,
    cancelled: cancellations.map(([id]) => id),
    reasons: cancellations.map(([, reason]) => JSON.parse(reason) as ErrorRecord),
  }
}
