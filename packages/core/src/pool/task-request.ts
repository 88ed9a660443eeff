import { AsyncScope, SCOPE_OPTIONS } from '../async-scope.js'
import { checkDuration, checkFunction, checkNumber, checkSignal, checkWeight } from '../checks.js'
import type { Link } from '../collections/list.js'
import { markHandled, type Resolve, rejectThrough } from '../waiting/promises.js'
import type { Execution } from './execution.js'
import type { Task, TaskObserver, TaskOptions } from './task.js'

/** Who hears of a request's outcome: the promise that `run` returned, or an observer. */
export type Sink = Resolve<unknown> | TaskObserver

/** What only some requests need, kept apart so that the others stay small. */
export interface Settings extends Link<Settings> {
  readonly request: TaskRequest
  readonly signal: AbortSignal | undefined
  readonly timeout: number | undefined
  readonly rank: number
  readonly weight: number
  readonly cost: number
  /** The task that made this one through `ctx.run`. It lists its waiting children by their settings. */
  parent: Execution | undefined
  /** A child's promise, to be marked as handled if its parent ends first. */
  promise: Promise<unknown> | undefined
  unwatch: (() => void) | undefined
  execution: Execution | undefined
}

/** A task that has been asked for, with its submitter's context. */
export class TaskRequest extends AsyncScope implements Link<TaskRequest> {
  prev: TaskRequest | null | undefined = undefined
  next: TaskRequest | null | undefined = undefined
  /** Not even a field of a request that was given no options. */
  declare readonly settings?: Settings
  readonly task: Task<unknown, never>
  sink: Sink

  /** Throws if the task or its options are unusable. */
  constructor(task: Task<unknown, never>, sink: Sink, options?: TaskOptions) {
    super('Pool', SCOPE_OPTIONS)
    this.task = checkFunction('task', task)
    this.sink = sink
    if (options) this.settings = readSettings(this, options)
  }

  get queued(): boolean {
    return this.prev !== undefined
  }

  /** Tells the sink that the request will never start. */
  reportDrop(reason: unknown, failed: boolean): void {
    this.settings?.unwatch?.()
    reportDrop(this.sink, reason, failed)
  }

  /** A parent that has ended cannot be expected to await its children. */
  orphan(): void {
    markHandled(this.settings?.promise as Promise<unknown>)
  }
}

export function reportDrop(sink: Sink, reason: unknown, failed: boolean): void {
  if (typeof sink === 'function') rejectThrough(sink, reason)
  else sink.onDrop?.(reason, failed)
}

function readSettings(request: TaskRequest, options: TaskOptions): Settings {
  const { signal, timeout, priority = 0, weight = 1, cost = 1 } = options
  const ordered = !Number.isNaN(priority)
  return {
    prev: undefined,
    next: undefined,
    request,
    signal: checkSignal(signal),
    timeout: timeout === undefined ? timeout : checkDuration('timeout', timeout),
    rank: 0 - checkNumber('priority', priority, ordered, 'a number'),
    weight: checkWeight(weight, Infinity),
    cost: checkNumber('cost', cost, Number.isFinite(cost) && cost >= 0, 'finite and 0 or more'),
    parent: undefined,
    promise: undefined,
    unwatch: undefined,
    execution: undefined,
  }
}
