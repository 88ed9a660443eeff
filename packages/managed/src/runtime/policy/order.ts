// What keeps an ordered group in order when part of a batch has to come again.
import type { Settlement } from '../../drivers/contract/queue.js'
import type { Verdict } from './retries.js'

const BROUGHT_BACK: Verdict = { kind: 'retried', delay: 0 }

/** Whatever was done after an item that comes again must be done after it again. */
export function bringBackLater(verdicts: readonly Verdict[]): readonly Verdict[] {
  const first = verdicts.findIndex(
    ({ kind }) => kind === 'retried' || kind === 'failed' || kind === 'released',
  )
  if (first < 0) return verdicts
  return verdicts.map((verdict, at) =>
    at > first && verdict.kind === 'done' ? BROUGHT_BACK : verdict,
  )
}

/**
 * Sends all that comes again to the head of its group. The first takes the longest delay, through
 * which it holds the group, and then goes ahead of the others.
 */
export function keepOrder(outcomes: readonly Settlement[]): Settlement[] {
  let delay = 0
  for (const outcome of outcomes) {
    if (outcome.kind === 'retry') delay = Math.max(delay, outcome.delay ?? 0)
  }
  return outcomes.map((outcome) => {
    if (outcome.kind === 'park') return { ...outcome, holdsGroup: true }
    if (outcome.kind !== 'retry' && outcome.kind !== 'release') return outcome
    // It leaves this group for another.
    if (outcome.labels?.group !== undefined) return outcome
    const released: Settlement = { ...outcome, kind: 'release', delay }
    delay = 0
    return released
  })
}
