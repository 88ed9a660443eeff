/** A promise that the test settles by hand. */
export function gate<T = void>() {
  let open!: (value: T) => void
  let fail!: (error: unknown) => void
  const promise = new Promise<T>((resolve, reject) => {
    open = resolve
    fail = reject
  })
  return { promise, open, fail }
}

/** Lets everything run that is not waiting for a gate or a timer. */
export const quiet = (): Promise<void> => new Promise((resolve) => setImmediate(resolve))

export async function isPending(promise: Promise<unknown>): Promise<boolean> {
  return Promise.race([Promise.allSettled([promise]).then(() => false), quiet().then(() => true)])
}

/** A task that fails with its signal's reason. */
export const untilAborted = ({ signal }: { signal: AbortSignal }): Promise<never> =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))
