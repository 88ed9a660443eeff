import { AsyncScope, SCOPE_OPTIONS } from '../async-scope.js'
import { checkDuration, checkFunction, checkNumber, checkSignal, checkWeight } from '../checks.js'
import type { Link } from '../collections/list.js'
import { markHandled, type Resolve, rejectThrough } from '../waiting/promises.js'
import type { Execution } from './execution.js'
import type { Task, TaskObserver, TaskOptions } from './task.js'

/** Who hears of a job's fate: the promise that `run` returned, or an observer. */
export type Sink = Resolve<unknown> | TaskObserver

/** What only some jobs need, kept apart so that the others stay small. */
export interface Terms extends Link<Terms> {
  readonly job: Job
  readonly signal: AbortSignal | undefined
  readonly timeout: number
  readonly rank: number
  readonly weight: number
  /** The task that made this one through `ctx.run`. It lists its waiting children by their terms. */
  parent: Execution | undefined
  /** A child's promise, to be marked as handled if its parent ends first. */
  promise: Promise<unknown> | undefined
  unwatch: (() => void) | undefined
  execution: Execution | undefined
}

/** A task that has been asked for, with its submitter's context. */
export class Job extends AsyncScope implements Link<Job> {
  prev: Job | null | undefined = undefined
  next: Job | null | undefined = undefined
  /** Not even a field of a job that was given no options. */
  declare readonly terms?: Terms
  readonly task: Task<unknown, never>
  sink: Sink

  /** Throws if the task or its options are unusable. */
  constructor(task: Task<unknown, never>, sink: Sink, options?: TaskOptions) {
    super('Pool', SCOPE_OPTIONS)
    this.task = checkFunction('task', task)
    this.sink = sink
    if (options) this.terms = readTerms(this, options)
  }

  get queued(): boolean {
    return this.prev !== undefined
  }

  /** Tells the sink that the job will never start. */
  reportDrop(reason: unknown, failed: boolean): void {
    this.terms?.unwatch?.()
    reportDrop(this.sink, reason, failed)
  }

  /** A parent that has ended cannot be expected to await its children. */
  orphan(): void {
    markHandled(this.terms?.promise as Promise<unknown>)
  }
}

export function reportDrop(sink: Sink, reason: unknown, failed: boolean): void {
  if (typeof sink === 'function') rejectThrough(sink, reason)
  else sink.onDrop?.(reason, failed)
}

function readTerms(job: Job, options: TaskOptions): Terms {
  const { signal, timeout = Infinity, priority = 0, weight = 1 } = options
  const ordered = !Number.isNaN(priority)
  return {
    prev: undefined,
    next: undefined,
    job,
    signal: checkSignal(signal),
    timeout: checkDuration('timeout', timeout),
    rank: 0 - checkNumber('priority', priority, ordered, 'a number'),
    weight: checkWeight(weight, Infinity),
    parent: undefined,
    promise: undefined,
    unwatch: undefined,
    execution: undefined,
  }
}
