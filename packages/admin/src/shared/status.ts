// The JSON that says how queues, their groups and their schedules stand.
import type { Occurrence } from '@pool/managed'

/** A queue's condition in a word. */
export type Status =
  | 'down'
  | 'stuck'
  | 'failing'
  | 'paused'
  | 'behind'
  | 'attention'
  | 'closing'
  | 'working'
  | 'waiting'
  | 'idle'

/**
 * What a status alone would hide.
 *
 * - `hanging`: one batch has run for too long, though the queue is not at a standstill.
 * - `suspect`: a worker is running an item that was in a crash, apart from other such items.
 * - `retrying`: many items wait for a retry, though most deliveries succeed.
 * - `no-workers`: no process has a handler, and nothing has waited long yet.
 * - `unseen`: there may be workers of which nothing is known.
 * - `held`: an ordered or paused group keeps what waits from starting, as it should.
 */
export type Caveat = 'hanging' | 'suspect' | 'retrying' | 'no-workers' | 'unseen' | 'held'

/** Why what waits does not start. */
export type Hold = 'pause' | 'rate' | 'maxWorkers' | 'order' | 'no-workers'

/** A group in a listing. */
export interface GroupRow {
  group: string
  waiting: number
  delayed: number
  blocked: number
  active: number
  dead: number
  paused: boolean
  heldBy?: Hold
}

/** The groups of a queue that matter most. */
export interface GroupsView {
  total: number
  /** False if there are more than `total`, which were not looked at. */
  complete: boolean
  /** By the sum of their counts. */
  largest: GroupRow[]
  /** Those with the most dead items. */
  failing: GroupRow[]
  /** How many have dead items. */
  failingTotal: number
  held: GroupRow[]
  /** How many are held or paused, of which `held` has the largest. */
  heldTotal: number
}

/** What became of one of a schedule's times: the state of its job, or else why there is none. */
export type OccurrenceOutcome = Occurrence['outcome']

/** One of a schedule's times, in ISO 8601. */
export interface OccurrenceView {
  at: string
  outcome: OccurrenceOutcome
  /** Its job, if it added one. */
  id?: string
  /** Of `missed`: all times from `at` on were, up to but not including this one. */
  until?: string
}

/** A schedule. Its times are in ISO 8601. */
export interface ScheduleView {
  name: string
  input: unknown
  cron?: string
  timeZone?: string
  every?: number
  next: string
  /** Present if `next` is past, and no worker has added its job. */
  overdue?: true
  last?: { at: string; id: string }
  /** Its latest ten times, newest first. Absent before the first. */
  recent?: OccurrenceView[]
}
