import type { ResourceLimits } from 'node:worker_threads'
import { checkCount, checkDuration, checkSignal, cpuCount, describeValue } from '@pool/core/extend'
import type { Movable } from './transfer.js'

/** Options of a {@link ThreadPool}. */
export interface ThreadPoolOptions {
  /** The most threads, and so the most tasks that run at once. The CPU count by default. */
  threads?: number | undefined
  /** Cancels the pool, for good. */
  signal?: AbortSignal | undefined
  /** How many tasks may wait for a thread. Past it, `run` gives `FullError`. No limit by default. */
  maxWaiting?: number | undefined
  /** Each thread's limits on heap and stack, as Node's `Worker` takes them. */
  resourceLimits?: ResourceLimits | undefined
  /** Milliseconds that a thread may take to start and load the module. 30,000 by default. */
  loadTimeout?: number | undefined
}

/** Options of one task on a thread. */
export interface RunOptions {
  /** Drops the task if it waits, and ends its thread if it runs. */
  signal?: AbortSignal | undefined
  /** Milliseconds from the task's start on a thread until it is ended with `TimeoutError`. */
  timeout?: number | undefined
  /** Parts of the input to move instead of copying. They move when a thread is free for the task. */
  transfer?: readonly Movable[] | undefined
}

export const OPTIONS: (keyof ThreadPoolOptions)[] = [
  'threads',
  'signal',
  'maxWaiting',
  'resourceLimits',
  'loadTimeout',
]

export const RUN_OPTIONS: (keyof RunOptions)[] = ['signal', 'timeout', 'transfer']

const RESOURCE_LIMITS = [
  'maxOldGenerationSizeMb',
  'maxYoungGenerationSizeMb',
  'codeRangeSizeMb',
  'stackSizeMb',
]

/** Fills in the defaults. Throws a `TypeError` or `RangeError` for an option that is unusable. */
export function readOptions(options: ThreadPoolOptions) {
  checkObject('options', options)
  const { threads = cpuCount(), maxWaiting = Infinity, loadTimeout = 30_000 } = options
  if (threads === Infinity) throw new RangeError('threads must be finite, got Infinity')
  return {
    threads: checkCount('threads', threads),
    maxWaiting: checkCount('maxWaiting', maxWaiting, 0),
    loadTimeout: checkDuration('loadTimeout', loadTimeout),
    signal: checkSignal(options.signal),
    resourceLimits: readResourceLimits(options.resourceLimits),
  }
}

// Node ignores a limit that is misspelt or no number, and the thread then has none.
function readResourceLimits(limits: ResourceLimits = {}): ResourceLimits {
  checkObject('resourceLimits', limits)
  for (const [key, value] of Object.entries(limits)) {
    const name = `resourceLimits.${key}`
    if (!RESOURCE_LIMITS.includes(key)) {
      throw new TypeError(`${name} is not one of ${RESOURCE_LIMITS.join(', ')}`)
    }
    if (value === undefined || (typeof value === 'number' && value >= 0)) continue
    const Kind = typeof value === 'number' ? RangeError : TypeError
    throw new Kind(`${name} must be a number of megabytes, got ${describeValue(value)}`)
  }
  return { ...limits }
}

function checkObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) {
    throw new TypeError(`${name} must be an object, got ${describeValue(value)}`)
  }
}
