import { types } from 'node:util'
import { checkDuration, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import {
  keepQueuesIn,
  MANAGER_OPTIONS,
  QueueManager,
  type QueueManagerOptions,
} from '../manager.js'
import { Activity } from './activity.js'
import { ManualClock } from './clock.js'
import { testStore } from './store.js'

/** The latest time that a `Date` can hold. */
const END_OF_TIME = 8.64e15

/** Options of a {@link TestManager}. */
export interface TestManagerOptions extends QueueManagerOptions {
  /** The time at which its clock starts. By default the present. */
  now?: Date | undefined
  /**
   * How long `advance` waits, in real milliseconds, for a handler that neither ends nor stores a
   * step. After that the clock moves on without it. Default 1,000.
   */
  patience?: number | undefined
}

/**
 * A manager for tests. It keeps all its queues in memory, whatever store they name, on a clock that
 * only {@link TestManager.advance} moves. It replays a handler from the top after each step, so an
 * effect outside a step shows itself at once.
 */
export class TestManager extends QueueManager {
  readonly #clock: ManualClock

  constructor(options: TestManagerOptions = {}) {
    rejectUnknownOptions('TestManager', options, [...MANAGER_OPTIONS, 'now', 'patience'])
    const { now = new Date(), patience = 1000, ...rest } = options
    if (!types.isDate(now)) throw new TypeError(`now must be a Date, got ${describeValue(now)}`)
    if (!(now.getTime() >= 0)) throw new RangeError('now must be a valid Date, from 1970 on')
    // With none, it would not even wait for its own store.
    const activity = new Activity(Math.max(1, checkDuration('patience', patience)))
    super(rest)
    this.#clock = new ManualClock(now.getTime(), activity)
    keepQueuesIn(this, testStore(this.#clock, activity))
  }

  /** The time on its clock. */
  now(): Date {
    return new Date(this.#clock.now())
  }

  /**
   * Moves the clock forward by `ms`, and stops at each due time on the way to run what is due.
   * Resolves when nothing more can happen by the new time. The clock stands still while a handler
   * runs. `advance(0)` runs what is due now.
   */
  async advance(ms: number): Promise<void> {
    const whole = Math.ceil(checkDuration('ms', ms))
    if (this.#clock.now() + whole > END_OF_TIME) {
      throw new RangeError(`ms must lead to a time that a Date can hold, got ${describeValue(ms)}`)
    }
    await this.#clock.advance(whole)
  }
}
