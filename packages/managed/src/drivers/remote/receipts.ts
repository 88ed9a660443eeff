import type { Call } from './transport.js'

/** How long a server keeps a receipt that it is not told to forget. */
export const RECEIPT_LIFE = 3_600_000

/** A token that was answered may still be repeated, for this many later ones or this long. */
const KEPT = { tokens: 1000, time: 60_000 }

/** How many spare receipts gather before the server is told. */
const AT_ONCE = 64

/** How many unanswered tokens are remembered. A queue repeats only its latest. */
const MAX_UNANSWERED = 10_000

const NONE: readonly string[] = []

interface Answered {
  /** By the server's clock. */
  readonly sentAt: number | undefined
  readonly receipts: string[]
  answeredAt: number
}

/**
 * What one handle knows of the receipts that a server keeps for it. It has the server forget those
 * that no repeat will ask for, so that their number follows that of the processes and not the rate.
 */
export class Receipts {
  readonly #answered = new Map<string, Answered>()
  /** When each token that had a failure was first sent. Its receipts stay for their whole life. */
  readonly #unanswered = new Map<string, number>()
  readonly #spare: string[] = []

  /** When a call that failed under this token was first sent, by the server's clock. */
  firstSentAt(token: string | undefined): number | undefined {
    return token === undefined ? undefined : this.#unanswered.get(token)
  }

  /** Its answer came, and no copy of it can be on its way. */
  answered({ receipt, token }: Call<unknown>, sentAt: number | undefined): void {
    if (receipt === undefined) return
    if (token === undefined) {
      this.#spare.push(receipt)
    } else if (!this.#unanswered.has(token)) {
      const known = this.#answered.get(token) ?? { sentAt, receipts: [], answeredAt: 0 }
      known.receipts.push(receipt)
      known.answeredAt = performance.now()
      this.#answered.set(token, known)
    }
  }

  /** It failed. Its caller repeats all the calls of its token, those that were answered too. */
  failed({ token }: Call<unknown>, sentAt: number | undefined): void {
    if (token === undefined || this.#unanswered.has(token)) return
    const first = this.#answered.get(token)?.sentAt ?? sentAt
    this.#answered.delete(token)
    if (first === undefined) return
    const [oldest] = this.#unanswered.set(token, first).keys()
    if (this.#unanswered.size > MAX_UNANSWERED) this.#unanswered.delete(oldest as string)
  }

  /** The receipts that the next round should have the server forget. */
  takeSpare(): readonly string[] {
    const old = performance.now() - KEPT.time
    for (const [token, { receipts, answeredAt }] of this.#answered) {
      if (this.#answered.size <= KEPT.tokens && answeredAt > old) break
      this.#answered.delete(token)
      this.#spare.push(...receipts)
    }
    return this.#spare.length >= AT_ONCE ? this.#spare.splice(0, KEPT.tokens) : NONE
  }
}
