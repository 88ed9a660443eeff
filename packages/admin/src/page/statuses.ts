import type { Caveat, QueueRow, Status } from '../shared/wire.js'

/** The colour of a condition. */
export type Tone = 'bad' | 'warn' | 'good' | 'calm'

/** How a condition is shown. The higher its rank, the nearer the top. */
export interface Look {
  label: string
  tone: Tone
  rank: number
}

const LOOKS: Record<Status | Caveat, Look> = {
  down: { label: 'Store down', tone: 'bad', rank: 11 },
  stuck: { label: 'Stuck', tone: 'bad', rank: 10 },
  failing: { label: 'Failing', tone: 'bad', rank: 9 },
  hanging: { label: 'Batch hangs', tone: 'warn', rank: 8 },
  suspect: { label: 'After a crash', tone: 'warn', rank: 7 },
  paused: { label: 'Paused', tone: 'warn', rank: 6 },
  behind: { label: 'Falling behind', tone: 'warn', rank: 5 },
  retrying: { label: 'Retrying', tone: 'warn', rank: 4 },
  attention: { label: 'Has dead items', tone: 'warn', rank: 3 },
  'no-workers': { label: 'No workers', tone: 'warn', rank: 2 },
  unseen: { label: 'Unknown', tone: 'calm', rank: 1 },
  held: { label: 'Held', tone: 'calm', rank: 0 },
  closing: { label: 'Shutting down', tone: 'calm', rank: 0 },
  working: { label: 'Working', tone: 'good', rank: 0 },
  waiting: { label: 'Waiting', tone: 'calm', rank: 0 },
  idle: { label: 'Idle', tone: 'calm', rank: 0 },
}

const BY_NAME = new Intl.Collator(undefined, { numeric: true })

/** A caveat says more than the status that it qualifies. */
export function lookOf({ status, caveat }: QueueRow): Look {
  return LOOKS[caveat ?? status]
}

/** Whether someone should look at it. */
export function isTroubled(queue: QueueRow): boolean {
  return lookOf(queue).rank > LOOKS.unseen.rank
}

/** The order of the overview. */
export function worstFirst(a: QueueRow, b: QueueRow): number {
  return lookOf(b).rank - lookOf(a).rank || BY_NAME.compare(a.name, b.name)
}
