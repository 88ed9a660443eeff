import { checkSignal } from '../checks.js'
import { type Link, List } from '../collections/list.js'
import { onAbort } from './abort.js'
import { type Resolve, rejectThrough } from './promises.js'

/** One caller that waits for a `Value`, with the `Request` that it made. */
export interface Waiter<Request, Value> extends Link<Waiter<Request, Value>> {
  readonly request: Request
  readonly resolve: Resolve<Value>
  watch: { readonly signal: AbortSignal; readonly stop: () => void } | undefined
}

/** The rejection for a call whose signal is unusable or has already aborted. */
export function refusalBy(signal: AbortSignal | undefined): Promise<never> | undefined {
  try {
    checkSignal(signal)?.throwIfAborted()
    return undefined
  } catch (reason) {
    return Promise.reject(reason)
  }
}

/**
 * Callers waiting in order. A waiter leaves the queue in the same step that settles it, so of a
 * grant and an abort exactly one takes effect: whichever comes first.
 */
export class WaitQueue<Request, Value> {
  size = 0
  readonly #waiters = new List<Waiter<Request, Value>>()
  readonly #onWithdraw: (() => void) | undefined

  /** @param onWithdraw Called after an abort, since the waiter may have held others back. */
  constructor(onWithdraw?: () => void) {
    this.#onWithdraw = onWithdraw
  }

  /** The next waiter to serve. */
  get first(): Waiter<Request, Value> | null {
    let waiter = this.#waiters.first
    // A signal tells its listeners one by one. Those that it has yet to tell must get nothing.
    while (waiter?.watch?.signal.aborted) {
      this.reject(waiter, waiter.watch.signal.reason)
      waiter = this.#waiters.first
    }
    return waiter
  }

  /** Joins the queue. `signal` must not have aborted. */
  wait(request: Request, signal?: AbortSignal): Promise<Value> {
    return new Promise<Value>((resolve) => {
      const waiter = { prev: undefined, next: undefined, request, resolve, watch: undefined }
      if (signal) this.#watch(waiter, signal)
      this.#waiters.push(waiter)
      this.size++
    })
  }

  grant(waiter: Waiter<Request, Value>, value: Value): void {
    this.#remove(waiter)
    waiter.resolve(value)
  }

  reject(waiter: Waiter<Request, Value>, reason: unknown): void {
    this.#remove(waiter)
    rejectThrough(waiter.resolve, reason)
  }

  toArray(): Waiter<Request, Value>[] {
    return this.#waiters.toArray()
  }

  #watch(waiter: Waiter<Request, Value>, signal: AbortSignal): void {
    const stop = onAbort(signal, (reason) => {
      this.reject(waiter, reason)
      this.#onWithdraw?.()
    })
    waiter.watch = { signal, stop }
  }

  #remove(waiter: Waiter<Request, Value>): void {
    this.#waiters.remove(waiter)
    this.size--
    waiter.watch?.stop()
  }
}
