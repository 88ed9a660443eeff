import { StoreError } from '../../../base/errors.js'
import { escapeName, formatError, unescapeName } from '../../common/format.js'
import { infoOf, listedKind } from '../../common/kind.js'
import { sortByName } from '../../common/records.js'
import type { DriverOpenOptions } from '../../contract/queue.js'
import type { QueueInfo } from '../../contract/records.js'
import { Heartbeats } from '../heartbeats.js'
import { LocalQueue } from '../queue.js'
import type { Database } from './database.js'
import { damageError } from './errors.js'
import { endOf, FORMAT, NAMES } from './layout.js'
import { migrateAtOpen, OLD_KEYS, OLD_VERSION } from './migrations/index.js'
import { closeInOrder, type Owned } from './ownership.js'
import { LevelTransactions, type SyncLevel } from './transactions.js'

interface OpenQueue {
  readonly queue: LocalQueue
  readonly transactions: LevelTransactions
  /** All who open the queue wait for one migration. */
  migrated?: Promise<void> | undefined
}

/** An open data directory: its format version, and the queues in it. */
export class Directory {
  readonly database: Database
  readonly heartbeats: Heartbeats = new Heartbeats()
  /** Whether a process may still be running what it claimed before this open. */
  mayBeAlive: (owner: string | undefined) => boolean = () => false
  readonly #queues = new Map<string, OpenQueue>()

  /** If it refuses the database, it closes and unlocks it. */
  static async of({ database, unlock }: Owned): Promise<Directory> {
    try {
      await database.run(() => checkVersion(database))
    } catch (error) {
      await closeInOrder(database).finally(unlock)
      throw error
    }
    return new Directory(database)
  }

  constructor(database: Database) {
    this.database = database
  }

  async openQueue(name: string, options: DriverOpenOptions, sync: SyncLevel): Promise<LocalQueue> {
    const { database } = this
    const key = NAMES + escapeName(name)
    const stored = await database.run(() => {
      const found = database.get(key)
      if (found === undefined) database.put(key, listedKind(name, found, options))
      return found
    })
    const open = this.#queueOf(name, listedKind(name, stored, options) === 'jobs')
    open.transactions.syncAtLeast(sync)
    open.migrated ??= migrateAtOpen(open.transactions, options.onError).catch((error) => {
      open.migrated = undefined
      throw error
    })
    await open.migrated
    // As a transaction of the queue, so that one which is refused is not listed anew either.
    const listed = open.transactions.run(() => {
      database.put(key, listedKind(name, database.get(key), options))
    })
    await Promise.all([listed, open.queue.open(options, this.mayBeAlive)])
    return open.queue
  }

  list(): Promise<QueueInfo[]> {
    const { database } = this
    return database.run(async () => {
      const queues: QueueInfo[] = []
      await database.commit()
      for await (const [key, kind] of database.entries(NAMES, endOf(NAMES))) {
        queues.push(infoOf(unescapeName(key.slice(NAMES.length)), kind))
      }
      return sortByName(queues)
    })
  }

  /** Takes back the leases of the processes that have gone. A queue that fails keeps them to their end. */
  async freeOrphans(): Promise<void> {
    const queues = [...this.#queues.values()]
    await Promise.allSettled(queues.map(({ queue }) => queue.freeOrphans(this.mayBeAlive)))
  }

  #queueOf(name: string, jobs: boolean): OpenQueue {
    let open = this.#queues.get(name)
    if (!open) {
      const transactions = new LevelTransactions(this.database, name, jobs)
      open = { transactions, queue: new LocalQueue(transactions, this.heartbeats, jobs) }
      this.#queues.set(name, open)
    }
    return open
  }
}

async function checkVersion(database: Database): Promise<void> {
  const version = database.get('version')
  if (version === FORMAT || version === OLD_VERSION) return
  if (version !== undefined) throw formatError(`The queue directory ${database.path}`, version)
  for await (const [key] of database.entries('\0', '\u{10ffff}')) {
    if (/^q\/[^/]+\/(blocked|body)/.test(key) || OLD_KEYS.test(key)) {
      throw damageError(database.path, 'its "version" record is missing')
    }
    throw new StoreError(
      'ERR_STORE_FORMAT',
      `${database.path} holds another program's LevelDB database. Choose another dataDir.`,
    )
  }
  database.put('version', FORMAT)
}
