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
 * Rejects a promise through its `resolve` function. Whatever waits keeps only that one: `reject`
 * would be a fifth of its memory, and the garbage collector's time is most of a task's cost.
 */
export function rejectThrough(resolve: Resolve<never>, reason: unknown): void {
  // biome-ignore lint/suspicious/noThenProperty: a thenable is a tick quicker than a rejected promise
  resolve({ then: (_: unknown, reject: (reason: unknown) => void) => reject(reason) } as never)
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
