import { StoreError } from '../../../base/errors.js'
import { escapeName, formatError, unescapeName } from '../../common/format.js'
import { checkKind, infoOf, kindOf } from '../../common/kind.js'
import { sortByName } from '../../common/records.js'
import type { DriverOpenOptions } from '../../contract/queue.js'
import type { QueueInfo } from '../../contract/records.js'
import { Heartbeats } from '../heartbeats.js'
import { LocalQueue } from '../queue.js'
import type { Database } from './database.js'
import { damageError } from './errors.js'
import { LevelHome } from './home.js'
import { type Owned, openAsOwner } from './ownership.js'
import { DIRECTORY_VERSION } from './places.js'

const NAMES = 'queue/'

/** An open data directory: its format version, and the queues in it. */
export class Directory {
  readonly #database: Database
  readonly close: () => Promise<void>
  readonly #queues = new Map<string, { queue: LocalQueue; home: LevelHome }>()
  readonly #heartbeats = new Heartbeats()

  static async open(path: string): Promise<Directory> {
    const owned = await openAsOwner(path)
    const { database } = owned
    try {
      await database.run(() => checkVersion(database))
    } catch (error) {
      await owned.close()
      throw error
    }
    return new Directory(owned)
  }

  private constructor({ database, close }: Owned) {
    this.close = close
    this.#database = database
  }

  async openQueue(name: string, options: DriverOpenOptions, sync: boolean): Promise<LocalQueue> {
    const database = this.#database
    const [key, kind] = [NAMES + escapeName(name), kindOf(options)]
    const stored = await database.run(() => {
      const found = database.get(key)
      if (found === undefined) database.put(key, kind)
      return found
    })
    checkKind(name, stored, kind)
    const known = this.#queues.get(name)
    const home = known?.home ?? new LevelHome(database, name, kind === 'jobs')
    const queue = known?.queue ?? new LocalQueue(home, this.#heartbeats, kind === 'jobs')
    this.#queues.set(name, { queue, home })
    home.sync ||= sync
    // As a job of the queue, so that one which is refused is not listed anew either.
    await Promise.all([home.run(() => database.put(key, kind)), queue.open(options)])
    if (stored === 'unique') options.onWasUnique?.()
    return queue
  }

  list(): Promise<QueueInfo[]> {
    return this.#database.run(async () => {
      const queues: QueueInfo[] = []
      for await (const [key, kind] of this.#database.scan(NAMES, 'queue0')) {
        queues.push(infoOf(unescapeName(key.slice(NAMES.length)), kind))
      }
      return sortByName(queues)
    })
  }
}

async function checkVersion(database: Database): Promise<void> {
  const version = database.get('version')
  if (version === DIRECTORY_VERSION) return
  if (version !== undefined) throw formatError(`The queue directory ${database.path}`, version)
  for await (const [key] of database.scan('data/', 'data0')) {
    if (/^data\/[^/]+\/(back\/\d{16}|dead0)$/.test(key)) {
      throw damageError(database.path, 'its "version" record is missing')
    }
    break
  }
  for await (const _ of database.scan('\0', '\u{10ffff}')) {
    throw new StoreError(
      'ERR_STORE_FORMAT',
      `${database.path} holds another program's LevelDB database. Choose another dataDir.`,
    )
  }
  database.put('version', DIRECTORY_VERSION)
}
