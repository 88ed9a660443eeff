/// <reference lib="esnext.disposable" preserve="true" />

/**
 * A pool of worker threads, for CPU work on all cores.
 *
 * @module
 */

export {
  CancelledError,
  ClosedError,
  FullError,
  TimeoutError,
  type WaitOptions,
} from '@pool/core'
export { ThreadExitError } from './errors.js'
export type { RunOptions, ThreadPoolOptions } from './options.js'
export type { ExportName, Input, Output, UntypedModule } from './task-types.js'
export { ThreadPool } from './thread-pool.js'
export { type Movable, type Transfer, transfer } from './transfer.js'
