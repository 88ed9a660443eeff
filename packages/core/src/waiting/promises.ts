/** Stands for every wait that turned out not to be needed. */
export const RESOLVED: Promise<void> = /* @__PURE__ */ Promise.resolve()

/** Returns `promise`, which no longer counts as an unhandled rejection if no one awaits it. */
export function markHandled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {})
  return promise
}

/** A promise's `resolve` function. */
export type Resolve<T> = (value: T | PromiseLike<T>) => void

/**
 * A thenable, which is a tick quicker than a rejected promise. It must be a class: JavaScriptCore's
 * optimizer (Bun 1.3) takes an object literal with a `then` for a plain value.
 */
class Rejection {
  readonly #reason: unknown

  constructor(reason: unknown) {
    this.#reason = reason
  }

  // biome-ignore lint/suspicious/noThenProperty: it stands for a promise
  then(_onValue: unknown, onError: (reason: unknown) => void): void {
    onError(this.#reason)
  }
}

/**
 * Rejects a promise through its `resolve` function. Whatever waits keeps only that one: `reject`
 * would be a fifth of its memory, and the garbage collector's time is most of a task's cost.
 */
export function rejectThrough(resolve: Resolve<never>, reason: unknown): void {
  resolve(new Rejection(reason) as never)
}

/** Calls one of two functions in a later tick, once `outcome`, a promise or not, has settled. */
export function whenSettled(
  outcome: unknown,
  onValue: (value: unknown) => void,
  onError: (error: unknown) => void,
): void {
  try {
    Promise.resolve(outcome).then(onValue, onError)
  } catch (error) {
    Promise.reject(error).catch(onError)
  }
}
