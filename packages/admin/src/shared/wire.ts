// The JSON of the HTTP API, as the server writes it and the page and the command read it. An age is
// in milliseconds before the answer, so that the reader's clock does not matter.
import type { Caveat, Hold, Status } from './status.js'
import type { Typed } from './values.js'

export type * from './status.js'

/** The states in which a batch queue's items can be listed by a cursor. */
export const ITEM_STATES = ['waiting', 'delayed', 'active'] as const

/** The states of a job. */
export const JOB_STATES = ['blocked', ...ITEM_STATES, 'done', 'dead', 'cancelled'] as const

/** What a timeline can be narrowed to. */
export const TIMELINE_FILTERS = ['all', 'steps', 'attempts', 'log', 'failures'] as const

/** A moment of a queue's recent past. */
export interface Point {
  age: number
  /** Waiting and delayed items, or null while the store was down. */
  backlog: number | null
  /** Items that were finished by then, since the dashboard started. */
  done: number
  /** The same for deliveries that failed, died or were handed back. */
  undone: number
}

/** An error, and the chain of its causes. */
export interface ErrorView {
  name: string
  message: string
  code?: string | number
  stack?: string
  cause?: ErrorView
}

/** How many in how many milliseconds. */
export interface RateView {
  limit: number
  interval: number
}

/** Limits of a queue or a group. JSON has no Infinity, so one that was lifted is `unlimited`. */
export interface LimitsView {
  maxWorkers?: number | 'unlimited'
  maxWorkersEach?: number | 'unlimited'
  rate?: RateView | 'unlimited'
  costRate?: RateView | 'unlimited'
  share?: number
}

/** The limits to set. Null gives one back to the application, and the others stay as they are. */
export type LimitChanges = { [Name in keyof LimitsView]?: LimitsView[Name] | null }

/** How a queue or a group stands, over all processes. */
export interface ControlView {
  paused: boolean
  /** When the pause ends by itself, in ISO 8601. */
  pausedUntil?: string
  /** Those in force. */
  limits: LimitsView
  /** Those of them that an operator set. */
  overrides: LimitsView
  heldBy: Hold | null
}

/** A process with a handler, as it last told of itself. */
export interface ProcessView {
  host: string
  pid: number
  paused: boolean
  activeWorkers: number
  /** Null for no limit. */
  maxWorkers: number | null
  /** The workers that all queues of its manager share, or null for no limit. */
  sharedWorkers: number | null
  longestBatchTime: number
  age: number
}

/** What a built-in store knows of a queue beyond its counts. */
export interface FleetView extends ControlView {
  processes: ProcessView[]
  outcomes: Record<'done' | 'retried' | 'failed' | 'dead' | 'released', number>
  /** The age of the oldest waiting item. */
  oldestWaiting: number | null
}

/** What the overview shows of a queue. */
export interface QueueRow {
  name: string
  type: string
  /** Whether it is a job queue. */
  jobs: boolean
  /** The four counts are null while the store is down. */
  waiting: number | null
  delayed: number | null
  active: number | null
  dead: number | null
  /** Jobs that wait for other jobs or for a message. Only a job queue has it. */
  blocked?: number
  /** Jobs that wait in the middle of their steps. They also count as delayed or blocked. */
  parked?: number
  /** Items that were lately finished in a second: by all processes, or without `fleet` by this one. */
  throughput: number
  status: Status
  caveat: Caveat | null
  /** The status in a sentence. */
  reason: string
  lastError: (ErrorView & { age: number }) | null
}

/** All queues as they were last read. */
export interface Overview {
  readOnly: boolean
  queues: QueueRow[]
  /** How many more have not answered for the first time. */
  unread: number
  /** Why `pool dashboard` could not list a store or open a queue, so that rows may be missing. */
  faults: readonly string[]
}

/** A queue. `paused` and the workers are those of the process that serves the dashboard. */
export interface QueueView extends QueueRow {
  id: number
  itemType: string
  unique: boolean
  hasHandler: boolean
  /** Without a handler, that of the fleet. */
  paused: boolean
  readOnly: boolean
  workers: number
  activeWorkers: number
  /** Null for no limit. */
  maxWorkers: number | null
  /** Null if the store is down, is the user's own, or is `immediate`. */
  fleet: FleetView | null
  history?: Point[]
}

/** An item on the dead list. */
export interface DeadItemView extends Typed {
  id: string
  item: unknown
  group?: string
  error: ErrorView
  attempts: number
  failedAt: string
}

/** A page of the dead list. */
export interface DeadPage {
  total: number
  items: DeadItemView[]
  /** If it was asked for: stands for these `total` items, and for none that dies later. */
  mark?: string
}

/** A page of a listing that goes by a cursor. */
export interface Listed<Entry> {
  entries: Entry[]
  cursor?: string
}

/** An item that is waiting, delayed or active. */
export interface ItemView extends Typed {
  id: string
  item: unknown
  group?: string
  priority: number
  attempts: number
  readyAt: string
}

/** One group. */
export interface GroupView extends ControlView {
  group: string
  waiting: number
  delayed: number
  blocked: number
  active: number
  dead: number
  /** False if the store has no item or job of it in any state: its name may be mistyped. */
  known: boolean
  /** If it was asked for: those of the delayed and the blocked that wait between steps. */
  parked?: JobCount
}

/** How many jobs are in a state. */
export interface JobCount {
  count: number
  /** False if there are more, which were not counted. */
  complete: boolean
}

/** A job. Its times are in ISO 8601. */
export interface JobView extends Typed {
  id: string
  state: (typeof JOB_STATES)[number]
  input: unknown
  group?: string
  key?: string
  priority: number
  cancelling?: true
  meta?: Record<string, string>
  attempts: number
  progress?: unknown
  result?: unknown
  error?: ErrorView
  heldBy?: Hold
  waitingFor?: { count: number; jobs: { queue: string; id: string }[] }
  parkedOn?: StepView[]
  parent?: { queue: string; id: string }
  addedAt: string
  readyAt?: string
  startedAt?: string
  endedAt?: string
}

/** A step of a job, or one of its waits. */
export interface StepView extends Typed {
  name: string
  kind: 'step' | 'sleep' | 'receive' | 'run' | 'map'
  state: 'open' | 'done' | 'failed'
  startedAt: string
  endedAt?: string
  attempts: number
  value?: unknown
  error?: ErrorView
  until?: string
  children?: { queue: string; count: number; ids: string[] }
}

/** A run of a job that has ended. */
export interface AttemptView {
  outcome: 'done' | 'failed' | 'retried' | 'crashed' | 'released' | 'cancelled'
  startedAt?: string
  endedAt: string
  error?: ErrorView
  /** The step of which it was a try. */
  step?: string
  host?: string
  pid?: number
}

/** Whether it is a step that failed, which is tried again within one attempt of its job. */
export function isTryOfStep({ outcome, step }: Pick<AttemptView, 'outcome' | 'step'>): boolean {
  return outcome === 'failed' && step !== undefined
}

/** A line of a job's log. */
export interface LogView extends Typed {
  at: string
  attempt: number
  message: string
  data?: unknown
}

/** A job's attempts and its log, oldest first. */
export interface HistoryView {
  attempts: AttemptView[]
  logs: LogView[]
}

/** Something that happened to a job. An attempt has a `number` only if its `ctx.attempt` is known. */
export type TimelineEntry =
  { step: StepView } | { attempt: AttemptView; number?: number } | { log: LogView }

/** A stretch of a job's steps, attempts and log, in the order of their times. */
export interface Timeline {
  total: number
  /** How many entries come before these. */
  offset: number
  entries: TimelineEntry[]
}

/** Where a job of some id was found, and which queues could not be asked. */
export interface JobSearch {
  found: { queue: string; state: JobView['state'] }[]
  unasked: string[]
}

/** Why a request failed. */
export interface Problem {
  code: string
  message: string
  /** Of a push: how many items were stored before it failed. */
  added?: number
  /** Of a push: how many items from the front were stored or skipped. */
  index?: number
}
