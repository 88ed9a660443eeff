import { openDriverHandle } from '../common/handle.js'
import { infoOf, type Kind, listedKind } from '../common/kind.js'
import { sortByName } from '../common/records.js'
import type { Driver } from '../contract/queue.js'
import { Heartbeats } from './heartbeats.js'
import { memoryStorage } from './memory-storage.js'
import { LocalQueue } from './queue.js'
import type { Storage, Transactions } from './storage.js'

/** Keeps queues in this process's memory, for as long as the driver itself is kept. */
export function memoryDriver(): Driver {
  const queues = new Map<string, { queue: LocalQueue; kind: Kind }>()
  const heartbeats = new Heartbeats()
  return {
    type: 'memory',
    async open(name, options) {
      const known = queues.get(name)
      const kind = listedKind(name, known?.kind, options)
      const jobs = kind === 'jobs'
      const queue = known?.queue ?? new LocalQueue(new MemoryTransactions(jobs), heartbeats, jobs)
      queues.set(name, { queue, kind })
      await queue.open(options)
      return openDriverHandle(name, queue, () => {})
    },
    list: async () => sortByName([...queues].map(([name, { kind }]) => infoOf(name, kind))),
  }
}

class MemoryTransactions implements Transactions {
  readonly #storage: Storage
  /** The end of the last transaction, while any has not ended. */
  #last: Promise<void> | undefined

  constructor(jobs: boolean) {
    this.#storage = memoryStorage(jobs)
  }

  run<R>(work: (storage: Storage) => R | Promise<R>): Promise<R> {
    const result = this.#last ? this.#last.then(() => work(this.#storage)) : work(this.#storage)
    if (!(result instanceof Promise)) return Promise.resolve(result)
    const ended = (): void => {
      if (this.#last === last) this.#last = undefined
    }
    const last = result.then(ended, ended)
    this.#last = last
    return result
  }
}
