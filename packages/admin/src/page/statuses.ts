import type { QueueView, Status } from '../shared/wire.js'

export type Tone = 'bad' | 'warn' | 'good' | 'calm'

/** How each status is shown, and its rank: the higher, the nearer the top. */
export const STATUSES: Record<Status, { label: string; tone: Tone; rank: number }> = {
  down: { label: 'Store down', tone: 'bad', rank: 6 },
  stuck: { label: 'Stuck', tone: 'bad', rank: 5 },
  failing: { label: 'Failing', tone: 'bad', rank: 4 },
  paused: { label: 'Paused', tone: 'warn', rank: 3 },
  behind: { label: 'Falling behind', tone: 'warn', rank: 2 },
  attention: { label: 'Has dead items', tone: 'warn', rank: 1 },
  closing: { label: 'Shutting down', tone: 'calm', rank: 0 },
  working: { label: 'Working', tone: 'good', rank: 0 },
  waiting: { label: 'Waiting', tone: 'calm', rank: 0 },
  idle: { label: 'Idle', tone: 'calm', rank: 0 },
}

export function isTroubled({ status }: QueueView): boolean {
  return STATUSES[status].rank > 0
}

export function worstFirst(a: QueueView, b: QueueView): number {
  return STATUSES[b.status].rank - STATUSES[a.status].rank || a.id - b.id
}
