// A worker holds batches that have not begun: for a moment after each claim, and longer if it claims
// ahead. Once a call of this process has resolved, none may begin that the call would have stopped.
// The call may be made through any handle of the queue, such as a producer's beside a worker's.
import type { AddedRecord, QueueDriver } from '../../drivers/contract/queue.js'
import type { ClaimsAhead } from './claims-ahead.js'
import { announceClear } from './clears.js'

/** A queue with a handler in this process. */
export interface Holder {
  /** That of its driver. */
  readonly place: unknown
  readonly ahead: ClaimsAhead | undefined
  /** Resolves once the batches that it has claimed for free workers have begun, unless they have. */
  begun(): Promise<void> | undefined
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

/** A driver whose calls take account of what this process holds of the queue `name`. */
export function withRecall<D extends QueueDriver>(driver: D, name: string): D {
  const holdersHere = (): Holder[] =>
    [...(holders.get(name) ?? [])].filter(({ place }) => place === driver.place)

  function adding<R>(records: readonly AddedRecord[], call: Promise<R>): Promise<R> {
    if (!holders.has(name)) return call
    return call.then((answer) => {
      for (const { ahead } of holdersHere()) ahead?.noteAdded(records)
      return answer
    })
  }

  /** `findsThem`: the call acts on waiting jobs, so they must be back in the store before it. */
  async function recalling<R>(call: () => Promise<R>, findsThem: boolean): Promise<R> {
    const here = holdersHere()
    const returns = here.flatMap(({ ahead }) => ahead?.suspend() ?? [])
    try {
      if (findsThem && returns.length > 0) await Promise.all(returns)
      const answer = await call()
      // A claim that took effect before the call may have been answered along with it.
      await Promise.all(here.map((holder) => holder.begun()))
      return answer
    } finally {
      for (const { ahead } of here) ahead?.resume()
    }
  }

  const ofAnyQueue: Partial<QueueDriver> = {
    control: (change) => recalling(() => driver.control(change), false),
    clear: (group) => recalling(() => driver.clear(group), true),
  }
  const { jobs } = driver
  const ofJobQueue: Partial<QueueDriver> | undefined = jobs && {
    add: (records, options) => adding(records, driver.add(records, options)),
    async clear(group) {
      const cleared = await recalling(() => driver.clear(group), true)
      await announceClear(jobs, group)
      return cleared
    },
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
  return { ...driver, ...ofAnyQueue, ...ofJobQueue }
}
