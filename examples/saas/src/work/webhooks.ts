import { retryAfter } from '@pool/core'
import type { Fleet, JobContext } from '@pool/managed'

export interface Webhook {
  endpoint: string
  event: { type: string; email: string }
}

/** A throw is retried, and holds back this endpoint's later events meanwhile. */
export async function deliver(
  { endpoint, event }: Webhook,
  ctx: JobContext,
  receiver: string,
  fleet: Fleet,
): Promise<void> {
  const response = await fetch(new URL(endpoint, receiver), {
    method: 'POST',
    // A job may run twice, so the receiver is given the means to notice.
    headers: { 'content-type': 'application/json', 'webhook-id': ctx.id },
    body: JSON.stringify(event),
    signal: ctx.signal,
  })
  await response.body?.cancel()
  ctx.log(`${endpoint} answered ${response.status}`)
  if (response.status === 429) {
    // Every process leaves this endpoint alone, and the attempt does not count as a failure.
    await fleet.group(endpoint).pauseFor(retryAfter(response) ?? 1000)
    return ctx.retry()
  }
  if (!response.ok) throw new Error(`${endpoint} answered ${response.status}`)
}
