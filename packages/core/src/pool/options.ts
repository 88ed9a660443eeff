import type { Rate } from '../rate-window.js'
import type { Pool } from './pool.js'
import type { ChildOptions, SubmitOptions, TaskContext, TaskOptions } from './task.js'

/**
 * Which child pool gets a free slot. `starts` gives them turns, in proportion to `share`. `slots`
 * picks the one that holds the fewest for its `share`, so slow tasks cannot crowd out quick ones.
 */
export type Fairness = 'starts' | 'slots'

/** Options of a {@link Pool}. */
export interface PoolOptions<C extends TaskContext = TaskContext> {
  /** How many tasks run at once: a positive integer, or `Infinity`. */
  limit: number
  /** Cancels the pool when it aborts. */
  signal?: AbortSignal | undefined
  /**
   * Receives the failure of a task that no one awaits, before its slot goes to another task. By
   * default the failure is logged.
   */
  onError?: ((error: unknown) => void) | undefined
  /** A pool of which each task also takes a slot. */
  parent?: Pool | undefined
  /** This pool's part of its parent's starts or slots, relative to its siblings. 1 by default. */
  share?: number | undefined
  /** How its child pools share its slots. `starts` by default. */
  fairness?: Fairness | undefined
  /** How many tasks may wait. One more gets `FullError` at once. `Infinity` by default. */
  maxWaiting?: number | undefined
  /** How many tasks `submit` accepts before they have a slot. 0 by default. */
  backlog?: number | undefined
  /** Limits how often tasks start, children included. */
  rate?: Rate | undefined
  /** Limits the total `cost` of the tasks that start, such as tokens beside `rate`'s requests. */
  costRate?: Rate | undefined
  /** The `timeout` of each of its own tasks and their children, unless they are given another. */
  timeout?: number | undefined
  /**
   * Adds fields to the context of each task and child, and returns that same object. `parent` is
   * the context of the task that called `ctx.run`.
   */
  extendContext?: ((ctx: TaskContext, parent: C | undefined) => C) | undefined
}

/** The names of {@link PoolOptions}, but for `limit`, which an adaptive pool finds by itself. */
export const COMMON_OPTIONS: (keyof PoolOptions)[] = [
  'rate',
  'costRate',
  'timeout',
  'signal',
  'maxWaiting',
  'backlog',
  'onError',
  'parent',
  'share',
  'fairness',
  'extendContext',
]

export const CHILD_OPTIONS: (keyof ChildOptions)[] = ['signal', 'timeout']
export const TASK_OPTIONS: (keyof TaskOptions)[] = [
  'signal',
  'timeout',
  'priority',
  'weight',
  'cost',
]
export const SUBMIT_OPTIONS: (keyof SubmitOptions)[] = [...TASK_OPTIONS, 'waitSignal']
