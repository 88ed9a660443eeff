import { startTimer, type Timer } from '@pool/core/extend'

/** The time of a `TestManager`'s store, which passes only when the test says so. */
export interface TestClock {
  /** In whole milliseconds since 1970. */
  now(): number
  startTimer(ms: number, callback: () => void): Timer
  /**
   * Keeps the time still until `work` has settled, unless that seems stuck. Each write under the
   * lease `token` shows that it is not, and so does another call for the same work.
   */
  waitFor(work: Promise<unknown>, token?: string): void
}

/** Starts a timer on a test's clock, or a real one if there is none. */
export function startTimerOn(
  clock: TestClock | undefined,
  ms: number,
  callback: () => void,
): Timer {
  return clock ? clock.startTimer(ms, callback) : startTimer(ms, callback)
}
