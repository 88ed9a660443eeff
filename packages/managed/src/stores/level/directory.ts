import { StoreError } from '../../errors.js'
import { escapeName, FORMAT_VERSION, formatError, unescapeName } from '../format.js'
import type { QueueOperations } from '../handle.js'
import { sortByName } from '../records.js'
import type { QueueInfo } from '../store.js'
import { Database } from './database.js'
import { LevelQueue } from './queue.js'

const NAMES = 'queue/'

/** An open data directory: its format version, and the queues in it. */
export class Directory {
  readonly #database: Database
  readonly #queues = new Map<string, LevelQueue>()

  static async open(path: string): Promise<Directory> {
    const database = await Database.open(path)
    try {
      await database.run(() => checkVersion(database))
    } catch (error) {
      await database.close()
      throw error
    }
    return new Directory(database)
  }

  private constructor(database: Database) {
    this.#database = database
  }

  async openQueue(name: string, unique: boolean, sync: boolean): Promise<QueueOperations> {
    const database = this.#database
    const queue = this.#queues.get(name) ?? new LevelQueue(database, name)
    this.#queues.set(name, queue)
    queue.sync ||= sync
    await Promise.all([
      database.run(() => database.put(NAMES + escapeName(name), unique ? 'unique' : 'simple')),
      queue.open(),
    ])
    return queue
  }

  list(): Promise<QueueInfo[]> {
    return this.#database.run(async () => {
      const queues: QueueInfo[] = []
      for await (const [key, kind] of this.#database.scan(NAMES, 'queue0')) {
        queues.push({ name: unescapeName(key.slice(NAMES.length)), unique: kind === 'unique' })
      }
      return sortByName(queues)
    })
  }

  close(): Promise<void> {
    return this.#database.close()
  }
}

async function checkVersion(database: Database): Promise<void> {
  const version = database.get('version')
  if (version === FORMAT_VERSION) return
  if (version !== undefined) throw formatError(`The queue directory ${database.path}`, version)
  for await (const _ of database.scan('\0', '\u{10ffff}')) {
    throw new StoreError(
      'ERR_STORE_FORMAT',
      `${database.path} holds another program's LevelDB database. Choose another dataDir.`,
    )
  }
  database.put('version', FORMAT_VERSION)
}
