/**
 * The parts from which the other packages, and pools of your own, are built.
 *
 * @module
 */

export { CancelSignal } from './cancel-signal.js'
export { checkOptions } from './check-options.js'
export {
  checkCount,
  checkDuration,
  checkFunction,
  checkSignal,
  describeValue,
  limitOr,
} from './checks.js'
export { cpuCount } from './cpu-count.js'
export { FirstFailure } from './first-failure.js'
export { RateWindow } from './rate-window.js'
export { abortable, onAbort } from './waiting/abort.js'
export { Condition } from './waiting/condition.js'
export { markHandled } from './waiting/promises.js'
export { startTimer, type Timer } from './waiting/timer.js'
