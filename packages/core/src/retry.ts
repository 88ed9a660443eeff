import { checkOptions } from './check-options.js'
import { checkCount, checkDuration, checkFunction, checkSignal } from './checks.js'
import { abortable } from './waiting/abort.js'
import { startTimer, type Timer } from './waiting/timer.js'

const OPTIONS: (keyof RetryOptions)[] = ['maxAttempts', 'retryDelay', 'when', 'signal']

const FIRST_DELAY = 100
const LONGEST_DELAY = 30_000

/** What the function of {@link retry} is given. */
export interface RetryContext {
  /** Which attempt this is, from 1. */
  readonly attempt: number
  /** The `signal` option, or one that never aborts. */
  readonly signal: AbortSignal
}

/** Options of {@link retry}. */
export interface RetryOptions {
  /** How often the function is called at most: a positive integer, or `Infinity`. 5 by default. */
  maxAttempts?: number | undefined
  /**
   * Milliseconds to wait after a failure, or a function of the attempt that failed and its error.
   * `undefined`, from either, means 100 ms, doubling to 30 s, less up to a quarter at random.
   */
  retryDelay?: number | ((attempt: number, error: unknown) => number | undefined) | undefined
  /** Whether an error is worth another attempt. By default every one is. */
  when?: ((error: unknown) => boolean) | undefined
  /** Ends the attempts. */
  signal?: AbortSignal | undefined
}

/**
 * Calls `fn` until it succeeds, and rejects with its last error if it never does. Put it around
 * `pool.run`, so that a wait holds no slot and each attempt counts toward the pool's rate.
 *
 * Cancellation: rejects at once with `signal.reason`, and makes no further attempt. One that runs
 * is told through its `signal`, and is not awaited.
 */
export async function retry<R>(
  fn: (ctx: RetryContext) => R,
  options: RetryOptions = {},
): Promise<Awaited<R>> {
  checkOptions('retry', options, OPTIONS)
  const { maxAttempts = 5, retryDelay, when = () => true } = options
  checkFunction('fn', fn)
  checkFunction('when', when)
  checkCount('maxAttempts', maxAttempts)
  if (typeof retryDelay !== 'function') checkDuration('retryDelay', retryDelay ?? 0)
  const outer = checkSignal(options.signal)
  const signal = outer ?? new AbortController().signal

  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted()
    try {
      return await abortable(Promise.resolve(fn({ attempt, signal })), outer)
    } catch (error) {
      signal.throwIfAborted()
      if (attempt >= maxAttempts || !when(error)) throw error
      const delay = typeof retryDelay === 'function' ? retryDelay(attempt, error) : retryDelay
      await sleep(checkDuration('retryDelay', delay ?? backoff(attempt)), outer)
    }
  }
}

/** The jitter keeps calls that failed together from coming back together. */
function backoff(attempt: number): number {
  return Math.min(LONGEST_DELAY, FIRST_DELAY * 2 ** (attempt - 1)) * (1 - Math.random() / 4)
}

function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: Timer
  const elapsed = new Promise<void>((resolve) => {
    timer = startTimer(ms, resolve)
  })
  return abortable(elapsed, signal).finally(() => timer.cancel())
}
