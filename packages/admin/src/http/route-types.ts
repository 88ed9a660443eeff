import type { QueueHandle } from '@pool/managed'
import type { Fields } from './body.js'

/** Answers a GET of something of a queue. */
export type Read = (queue: QueueHandle, query: URLSearchParams) => Promise<object>

/** Something that changes a queue. */
export interface Action {
  /** Those that its body may have, besides `name`. */
  readonly fields?: readonly string[]
  readonly maxBodyBytes?: number
  run(queue: QueueHandle, fields: Fields, signal: AbortSignal): Promise<object>
}
