/** Remembers the `AsyncLocalStorage` context in which it was made. */
export interface AsyncScope {
  runInAsyncScope<This, R>(fn: (this: This) => R, self?: This): R
}

/**
 * Node's `AsyncResource`, which costs a hundredth of `AsyncLocalStorage.snapshot()`.
 * A browser has no context to keep.
 */
export const AsyncScope: new (type: string) => AsyncScope =
  globalThis.process?.getBuiltinModule?.('node:async_hooks')?.AsyncResource ??
  class {
    runInAsyncScope<This, R>(fn: (this: This) => R, self?: This): R {
      return fn.call(self as This)
    }
  }
