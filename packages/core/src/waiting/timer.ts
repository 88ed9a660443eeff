/** A running timer. */
export interface Timer {
  /** Stops the timer. Does nothing once it has fired. */
  cancel(): void
}

/** `setTimeout` fires at once when given more than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1

/** Calls `callback` after `ms` milliseconds, however many. The timer keeps the process alive. */
export function startTimer(ms: number, callback: () => void): Timer {
  let handle: ReturnType<typeof setTimeout>
  const arm = (left: number): void => {
    handle =
      left > LONGEST_TIMEOUT
        ? setTimeout(arm, LONGEST_TIMEOUT, left - LONGEST_TIMEOUT)
        : setTimeout(callback, Math.ceil(left))
  }
  arm(ms)
  return { cancel: () => clearTimeout(handle) }
}
