import { ClosedError } from '@pool/core'
import type { QueueStore } from './store.js'

/** What a store does for one queue, apart from closing. */
export type QueueOperations = Omit<QueueStore, 'close'>

/** Adds closing, which is alike on every store. `release` runs once, after the last call has ended. */
export function openHandle(
  name: string,
  queue: QueueOperations,
  release: () => Promise<void> | void,
): QueueStore {
  const calls = new Set<Promise<unknown>>()
  const watches = new Set<() => void>()
  let closing: Promise<void> | undefined

  function track<R>(start: () => Promise<R>): Promise<R> {
    if (closing) {
      return Promise.reject(new ClosedError(`The store of queue ${JSON.stringify(name)} is closed`))
    }
    const call = start()
    const forget = () => calls.delete(call)
    calls.add(call)
    call.then(forget, forget)
    return call
  }

  return {
    add: (records, options) => track(() => queue.add(records, options)),
    claim: (options) => track(() => queue.claim(options)),
    renew: (token, leaseTime) => track(() => queue.renew(token, leaseTime)),
    settle: (token, outcomes) => track(() => queue.settle(token, outcomes)),
    has: (key) => track(() => queue.has(key)),
    counts: () => track(() => queue.counts()),
    clear: () => track(() => queue.clear()),
    listDead: (page) => track(() => queue.listDead(page)),
    retryDead: (ids) => track(() => queue.retryDead(ids)),
    clearDead: (ids) => track(() => queue.clearDead(ids)),
    watch(listener) {
      if (closing) return () => {}
      // A function of its own, so that one listener can watch twice and stop once.
      const stop = queue.watch((hint) => listener(hint))
      watches.add(stop)
      return () => {
        if (watches.delete(stop)) stop()
      }
    },
    close() {
      for (const stop of watches) stop()
      watches.clear()
      closing ??= Promise.allSettled(calls).then(release)
      return closing
    },
  }
}
