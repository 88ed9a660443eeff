import type { Transactions } from '../storage.js'
import type { Database } from './database.js'
import { LevelStorage } from './storage.js'

/** Which writes wait for the disk. Each level includes those before it. */
export const SYNC_LEVELS = ['none', 'pushes', 'all'] as const

export type SyncLevel = (typeof SYNC_LEVELS)[number]

/** Runs one queue's transactions on a directory's database. */
export class LevelTransactions implements Transactions {
  readonly database: Database
  readonly name: string
  readonly #jobs: boolean
  #sync: SyncLevel = 'none'
  #storage: LevelStorage | undefined

  /** `jobs` is what the queue is made as, if it is new. */
  constructor(database: Database, name: string, jobs: boolean) {
    this.database = database
    this.name = name
    this.#jobs = jobs
  }

  /** The most that any handle asked for holds. */
  syncAtLeast(level: SyncLevel): void {
    if (SYNC_LEVELS.indexOf(level) > SYNC_LEVELS.indexOf(this.#sync)) this.#sync = level
  }

  run<R>(work: (storage: LevelStorage) => R | Promise<R>, durable = false): Promise<R> {
    const sync = this.#sync === 'all' || (durable && this.#sync === 'pushes')
    return this.database.run(() => {
      if (this.#storage?.refusal) throw this.#storage.refusal
      if (this.#storage?.generation !== this.database.generation) {
        this.#storage = new LevelStorage(this.database, this.name, this.#jobs)
      }
      return work(this.#storage)
    }, sync)
  }
}
