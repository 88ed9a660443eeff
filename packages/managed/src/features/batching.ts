// Two ways to keep much work from holding up the rest: gather small calls, and cut up large ones.
import { inBackground } from '../base/background.js'

/** The most entries in one call to a store. */
export const CALL_SIZE = 1000
/** How many jobs are worked on at once, so that their calls share round trips. */
export const CONCURRENCY = 100

interface Request<I, R> {
  readonly inputs: readonly I[]
  readonly resolve: (result: R) => void
  readonly reject: (error: unknown) => void
}

/**
 * Gives a function whose callers share calls of `run`, which never runs twice at once. Each gets the
 * result of a call that began after its own, and that had its inputs among others.
 */
export function batched<I, R>(
  run: (inputs: I[]) => Promise<R>,
): (inputs: readonly I[]) => Promise<R> {
  const waiting = new Set<Request<I, R>>()
  let isRunning = false

  async function runAll(): Promise<void> {
    // Those who arrive in this tick share the call.
    await undefined
    while (waiting.size > 0) {
      const requests: Request<I, R>[] = []
      const inputs: I[] = []
      for (const request of waiting) {
        if (inputs.length > 0 && inputs.length + request.inputs.length > CALL_SIZE) break
        waiting.delete(request)
        requests.push(request)
        inputs.push(...request.inputs)
      }
      try {
        const result = await run(inputs)
        for (const { resolve } of requests) resolve(result)
      } catch (error) {
        for (const { reject } of requests) reject(error)
      }
    }
    isRunning = false
  }

  return (inputs) =>
    new Promise((resolve, reject) => {
      waiting.add({ inputs, resolve, reject })
      if (isRunning) return
      isRunning = true
      void inBackground(runAll)
    })
}

export function* chunksOf<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let chunk: T[] = []
  for (const item of items) {
    if (chunk.push(item) < size) continue
    yield chunk
    chunk = []
  }
  if (chunk.length > 0) yield chunk
}

/**
 * Works on {@link CONCURRENCY} items at a time. Between chunks it heeds `signal`, and lets the event
 * loop turn, which a store that answers without I/O would never do.
 */
export async function forEachInChunks<T>(
  items: Iterable<T>,
  work: (item: T) => Promise<unknown>,
  signal?: AbortSignal,
): Promise<void> {
  for (const chunk of chunksOf(items, CONCURRENCY)) {
    signal?.throwIfAborted()
    await settleAll(chunk.map(work))
    if (chunk.length === CONCURRENCY) await new Promise((resolve) => setImmediate(resolve))
  }
}

/** As `Promise.all`, but one failure leaves no other work running behind the caller's back. */
export async function settleAll(work: readonly Promise<unknown>[]): Promise<void> {
  for (const result of await Promise.allSettled(work)) {
    if (result.status === 'rejected') throw result.reason
  }
}

/** Gives a function whose callers share the question about one key that is in flight. */
export function sharedInFlight<R>(ask: (key: string) => Promise<R>): (key: string) => Promise<R> {
  const inFlight = new Map<string, Promise<R>>()
  return (key) => {
    const asking = inFlight.get(key) ?? ask(key).finally(() => inFlight.delete(key))
    inFlight.set(key, asking)
    return asking
  }
}
