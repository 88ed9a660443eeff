// Once a call of this process has resolved, a job that was claimed ahead is as if it had not been.
// The call may be made through any handle of the queue, such as a producer's beside a worker's.
import type { AddedRecord, QueueDriver } from '../../drivers/contract/queue.js'

/** A worker that may claim ahead. */
export interface Holder {
  /** That of its driver. */
  readonly place: unknown
  /** These were added, and some may be due before what it holds. */
  noteAdded(records: readonly AddedRecord[]): void
  /**
   * Gives all back, and claims nothing ahead until {@link resume}. The promise, if there is any need
   * of one, resolves once the store has them, and never rejects.
   */
  suspend(): Promise<void> | undefined
  resume(): void
}

/** By the name of their queue. */
const holders = new Map<string, Set<Holder>>()

/** Lets calls on the queue `name` reach `holder`, until the returned function is called. */
export function registerHolder(name: string, holder: Holder): () => void {
  const namesakes = holders.get(name) ?? new Set()
  holders.set(name, namesakes.add(holder))
  return () => {
    if (namesakes.delete(holder) && namesakes.size === 0) holders.delete(name)
  }
}

/** A job queue's driver, whose calls take back what this process has claimed ahead where they must. */
export function withRecall<D extends QueueDriver>(driver: D, name: string): D {
  const { jobs } = driver
  if (!jobs) return driver
  const holdersHere = (): Holder[] =>
    [...(holders.get(name) ?? [])].filter(({ place }) => place === driver.place)

  function adding<R>(records: readonly AddedRecord[], call: Promise<R>): Promise<R> {
    if (!holders.has(name)) return call
    return call.then((answer) => {
      for (const holder of holdersHere()) holder.noteAdded(records)
      return answer
    })
  }

  /** `findsThem`: the call acts on waiting jobs, so they must be back in the store before it. */
  async function recalling<R>(call: () => Promise<R>, findsThem: boolean): Promise<R> {
    const suspended = holdersHere()
    const returns = suspended.map((holder) => holder.suspend()).filter(Boolean)
    try {
      if (findsThem && returns.length > 0) await Promise.all(returns)
      return await call()
    } finally {
      for (const holder of suspended) holder.resume()
    }
  }

  const recalled: Partial<QueueDriver> = {
    add: (records, options) => adding(records, driver.add(records, options)),
    control: (change) => recalling(() => driver.control(change), false),
    clear: (group) => recalling(() => driver.clear(group), true),
    jobs: {
      ...jobs,
      cancel: (id, error) => recalling(() => jobs.cancel(id, error), true),
      write(write) {
        const kind = write.change?.kind
        if (kind === 'reschedule' || kind === 'replace') {
          return recalling(() => jobs.write(write), true)
        }
        return write.add ? adding([write.add], jobs.write(write)) : jobs.write(write)
      },
    },
  }
  return { ...driver, ...recalled }
}
