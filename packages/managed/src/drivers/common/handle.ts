import { ClosedError } from '@pool/core'
import { inBackground } from '../../base/background.js'
import type { JobDriver } from '../contract/jobs.js'
import type { QueueDriver } from '../contract/queue.js'

/** What a driver does for one queue, apart from closing. */
export type DriverOperations = Omit<QueueDriver, 'close'>

/** Adds closing, which is alike on every driver. `release` runs once, after the last call has ended. */
export function openDriverHandle(
  name: string,
  queue: DriverOperations,
  release: () => Promise<void> | void,
): QueueDriver {
  const calls = new Set<Promise<unknown>>()
  const watches = new Set<() => void>()
  let closing: Promise<void> | undefined

  /** A round trip serves many callers, and may leave a timer or a connection behind. */
  function track<R>(start: () => Promise<R>): Promise<R> {
    return trackHere(() => inBackground(start))
  }

  function trackHere<R>(start: () => Promise<R>): Promise<R> {
    if (closing) {
      return Promise.reject(new ClosedError(`The store of queue ${JSON.stringify(name)} is closed`))
    }
    const call = start()
    const forget = (): boolean => calls.delete(call)
    calls.add(call)
    call.then(forget, forget)
    return call
  }

  /** Has the handle's close stop a watch too. */
  function stopper(stop: () => void): () => void {
    watches.add(stop)
    return () => {
      if (watches.delete(stop)) stop()
    }
  }

  function trackJobs(jobs: JobDriver): JobDriver {
    const { commits } = jobs
    return {
      commits: commits && {
        put: (tx, lease, value) => trackHere(() => commits.put(tx, lease, value)),
        read: (id, name) => track(() => commits.read(id, name)),
      },
      get: (ids, options) => track(() => jobs.get(ids, options)),
      list: (request) => track(() => jobs.list(request)),
      progress: (token, updates) => track(() => jobs.progress(token, updates)),
      cancel: (id, error) => track(() => jobs.cancel(id, error)),
      prune: (terms) => track(() => jobs.prune(terms)),
      follow: (space, requests) => track(() => jobs.follow(space, requests)),
      values: (space, request) => track(() => jobs.values(space, request)),
      write: (write) => track(() => jobs.write(write)),
      watchEnds(listener) {
        if (closing) return { ready: Promise.resolve(), stop() {} }
        const watch = inBackground(() => jobs.watchEnds((ends) => listener(ends)))
        return { ready: watch.ready, stop: stopper(() => watch.stop()) }
      },
    }
  }

  const { addWithin, transfer } = queue
  return {
    place: queue.place,
    jobs: queue.jobs && trackJobs(queue.jobs),
    transfer: transfer && {
      reversesTies: transfer.reversesTies,
      dumpRecords: (state, cursor) => track(() => transfer.dumpRecords(state, cursor)),
      dumpValues: (cursor) => track(() => transfer.dumpValues(cursor)),
      load: (part) => track(() => transfer.load(part)),
    },
    add: (records, options) => track(() => queue.add(records, options)),
    addWithin: addWithin && ((tx, records) => trackHere(() => addWithin(tx, records))),
    claim: (request) => track(() => queue.claim(request)),
    renew: (...renewal) => track(() => queue.renew(...renewal)),
    settle: (token, outcomes) => track(() => queue.settle(token, outcomes)),
    has: (key) => track(() => queue.has(key)),
    counts: () => track(() => queue.counts()),
    clear: (group) => track(() => queue.clear(group)),
    scan: (request) => track(() => queue.scan(request)),
    listDead: (page) => track(() => queue.listDead(page)),
    retryDead: (ids) => track(() => queue.retryDead(ids)),
    clearDead: (ids) => track(() => queue.clearDead(ids)),
    control: (change) => track(() => queue.control(change)),
    fleet: () => track(() => queue.fleet()),
    groups: (request) => track(() => queue.groups(request)),
    heartbeat: (...report) => track(() => queue.heartbeat(...report)),
    heartbeats: () => track(() => queue.heartbeats()),
    // A function of its own, so that one listener can watch twice and stop once.
    watch: (listener) =>
      closing ? () => {} : stopper(inBackground(() => queue.watch((hint) => listener(hint)))),
    close() {
      for (const stop of watches) stop()
      watches.clear()
      closing ??= Promise.allSettled(calls).then(release)
      return closing
    },
  }
}
