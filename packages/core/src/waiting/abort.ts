/** Options of a call that can wait. */
export interface WaitOptions {
  /** Gives up the wait, which then rejects with `signal.reason`. */
  signal?: AbortSignal | undefined
}

/** Each listener, keyed by the function that removes it. */
type Listeners = Map<() => void, (reason: unknown) => void>

const listenersOf = new WeakMap<AbortSignal, Listeners>()

function notifyListeners(this: AbortSignal): void {
  for (const [unwatch, listener] of listenersOf.get(this) ?? []) {
    unwatch()
    listener(this.reason)
  }
}

/**
 * Calls `listener`, which must not throw, when a signal that has not yet aborted does so. Returns
 * the function that removes it.
 *
 * All listeners of a signal share one event listener, which leaves with the last of them. An
 * `EventTarget` would take quadratic time over many, and warn of a leak.
 */
export function onAbort(signal: AbortSignal, listener: (reason: unknown) => void): () => void {
  const listeners: Listeners = listenersOf.get(signal) ?? new Map()
  if (listeners.size === 0) {
    listenersOf.set(signal, listeners)
    signal.addEventListener('abort', notifyListeners)
  }
  const unwatch = (): void => {
    if (listeners.delete(unwatch) && listeners.size === 0) {
      signal.removeEventListener('abort', notifyListeners)
    }
  }
  listeners.set(unwatch, listener)
  return unwatch
}

/**
 * Follows `promise`, but rejects with `signal.reason` as soon as the signal aborts. The work behind
 * the promise goes on, and its later failure is ignored.
 */
export function abortable<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return promise
  return new Promise((resolve, reject) => {
    const unwatch = signal.aborted ? reject(signal.reason) : onAbort(signal, reject)
    promise.finally(() => unwatch?.()).then(resolve, reject)
  })
}
