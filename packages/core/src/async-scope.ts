/** Remembers the `AsyncLocalStorage` context in which it was made. */
export interface AsyncScope {
  runInAsyncScope<This, Args extends unknown[], R>(
    fn: (this: This, ...args: Args) => R,
    self: This,
    ...args: Args
  ): R
}

/** Node's own default, but that one is a dictionary and slow to read. */
export const SCOPE_OPTIONS = { requireManualDestroy: false }

/**
 * Node's `AsyncResource`, which costs a hundredth of `AsyncLocalStorage.snapshot()`.
 * A browser has no context to keep.
 */
export const AsyncScope: new (type: string, options: typeof SCOPE_OPTIONS) => AsyncScope =
  globalThis.process?.getBuiltinModule?.('node:async_hooks')?.AsyncResource ??
  class {
    runInAsyncScope<This, Args extends unknown[], R>(
      fn: (this: This, ...args: Args) => R,
      self: This,
      ...args: Args
    ): R {
      return fn.apply(self, args)
    }
  }
