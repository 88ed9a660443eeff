// The JSON of the HTTP API, as the server writes it and the page and the command read it.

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

/** A moment of a queue's recent past. */
export interface Point {
  /** Milliseconds before the answer, so that the reader's clock does not matter. */
  age: number
  /** Waiting and delayed items, or null while the store was down. */
  backlog: number | null
  /** Items that this process had finished by then. */
  done: number
}

export interface QueueView {
  id: number
  name: string
  type: string
  itemType: string
  unique: boolean
  hasHandler: boolean
  paused: boolean
  readOnly: boolean
  workers: number
  activeWorkers: number
  /** Null for no limit. */
  maxWorkers: number | null
  /** The four counts are null while the store is down. */
  waiting: number | null
  delayed: number | null
  active: number | null
  dead: number | null
  /** Items that this process has lately finished in a second. */
  throughput: number
  status: Status
  /** The status in a sentence. */
  reason: string
  lastError: { name: string; message: string; age: number } | null
  history?: Point[]
}

export interface DeadItemView {
  id: string
  item: unknown
  error: { name: string; message: string; stack?: string }
  attempts: number
  failedAt: string
}

export interface DeadPage {
  total: number
  items: DeadItemView[]
}

export interface Problem {
  code: string
  message: string
  /** Of a push: how many items were stored before it failed. */
  added?: number
  /** Of a push: how many items from the front were stored or skipped. */
  index?: number
}
