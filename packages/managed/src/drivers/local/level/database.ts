import type { ClassicLevel } from 'classic-level'
import { StoreError } from '../../../base/errors.js'
import { loadLevel } from './addon.js'
import { levelError } from './errors.js'
import { LAST_WRITE } from './layout.js'
import { MovedError, type WriteFence } from './write-fence.js'

/** Four times LevelDB's default, so that a burst is handled before it has to be sorted into files. */
const WRITE_BUFFER = 16 * 1024 * 1024

/** The changes of one atomic write. */
export interface Write {
  put(key: string, value: string): unknown
  del(key: string): unknown
}

/** Something that has changes in memory, for the next commit. */
export interface Unsaved {
  save(write: Write): void
  /** Called while they are being written, when this thread would only wait. Never throws. */
  whileSaving(): void
}

/** How a database is opened. */
export interface DatabaseOptions {
  /**
   * Another thread of this process may open it too. LevelDB's lock then keeps no thread out. The
   * thread that opened it first must close it last: its close frees the cache that both use.
   */
  readonly multithreading?: boolean
  readonly createIfMissing?: boolean
}

type Work = () => unknown

interface Transaction {
  readonly work: () => unknown
  readonly sync: boolean
  readonly resolve: (result: never) => void
  readonly reject: (error: unknown) => void
}

/**
 * A LevelDB database under group commit. Transactions run one at a time, and all that gathered while the
 * last write was in flight share the next. A transaction sees the changes of those before it.
 */
export class Database {
  /** Goes up when changes were dropped. What was read under an older one must be read again. */
  generation = 0
  /** Set while another thread may take the database over. */
  fence: WriteFence | undefined
  readonly #level: ClassicLevel
  /** Changes to single keys. `undefined` deletes. */
  readonly #changes = new Map<string, string | undefined>()
  readonly #unsaved = new Set<Unsaved>()
  #undos: (() => void)[] = []
  #waiting: Transaction[] = []
  #sync = false
  #running = false
  #mustReopen = false
  /** How many transactions of the running group have ended, and how many of those are written. */
  #ended = 0
  #written = 0
  #wrapNext: ((work: Work) => Work) | undefined
  /** Has the thread that opened the database before us close it. Call it only once we have. */
  #untilAlone: (() => Promise<void>) | undefined

  static async open(path: string, options: DatabaseOptions = {}): Promise<Database> {
    const Level = await loadLevel()
    const level = new Level(path, { ...options, writeBufferSize: WRITE_BUFFER })
    await level.open()
    return new Database(level)
  }

  private constructor(level: ClassicLevel) {
    this.#level = level
  }

  get path(): string {
    return this.#level.location
  }

  /** Whether the log may end in a write that failed. */
  get mayBeTorn(): boolean {
    return this.#mustReopen
  }

  /**
   * Resolves to what `work` returns, once its changes are written. Only a transaction may read or change.
   * It may throw a `StoreError` before it changes anything, which fails that transaction alone. Any other
   * error fails all that share its write.
   */
  run<R>(work: () => R | Promise<R>, sync = false): Promise<R> {
    return new Promise<R>((resolve, reject) => {
      this.#waiting.push({ work: this.#wrapNext?.(work) ?? work, sync, resolve, reject })
      this.#wrapNext = undefined
      if (this.#running) return
      this.#running = true
      // From a promise callback, this waits until those that are queued have all had their turn.
      process.nextTick(() => this.#runGroup())
    })
  }

  /** Has `wrap` surround the first transaction that `start` runs before it returns. */
  wrapping<R>(wrap: (work: Work) => Work, start: () => R): R {
    this.#wrapNext = wrap
    try {
      return start()
    } finally {
      this.#wrapNext = undefined
    }
  }

  /** Goes on from the thread that wrote behind this fence, once its last write has ended. */
  async takeOver(fence: WriteFence, untilAlone: () => Promise<void>): Promise<void> {
    await fence.untilWritten(() => this.get(LAST_WRITE))
    this.#mustReopen = fence.isTorn
    this.#untilAlone = untilAlone
  }

  /** Reads on this thread: a queue reads neighbouring keys, which is cheaper than a hand-over. */
  get(key: string): string | undefined {
    this.fence?.check()
    const changes = this.#changes
    return changes.size > 0 && changes.has(key) ? changes.get(key) : this.#level.getSync(key)
  }

  put(key: string, value: string): void {
    this.#changes.set(key, value)
  }

  delete(key: string): void {
    this.#changes.set(key, undefined)
  }

  /** The entries from `gte` up to `lt`, as of the last commit. */
  entries(gte: string, lt: string, reverse = false): AsyncIterable<[string, string]> {
    return this.#level.iterator({ gte, lt, reverse })
  }

  /**
   * Drops the tombstones that deleted keys leave from `gte` up to `sentinel`, an empty record.
   * Until then each scan that meets them must step over them all.
   */
  async purge(gte: string, sentinel: string): Promise<void> {
    // LevelDB rewrites a table of its deepest level only to merge another into it. The first round
    // may put the tombstones just there, and the second then brings a table that spans them.
    for (let round = 0; round < 2; round++) {
      this.delete(gte)
      this.put(sentinel, '')
      await this.commit()
      await this.#level.compactRange(gte, sentinel)
    }
  }

  saveOnCommit(unsaved: Unsaved): void {
    this.#unsaved.add(unsaved)
  }

  undoOnFailure(undo: () => void): void {
    this.#undos.push(undo)
  }

  /** Writes the changes so far, atomically. */
  async commit(): Promise<void> {
    const { fence } = this
    // Even with nothing to write: what was read may be older than another thread's write.
    fence?.check()
    if (this.#changes.size + this.#unsaved.size === 0) return
    const batch = this.#level.batch()
    for (const [key, value] of this.#changes) {
      if (value === undefined) batch.del(key)
      else batch.put(key, value)
    }
    for (const unsaved of this.#unsaved) unsaved.save(batch)
    if (fence) batch.put(LAST_WRITE, fence.beginWrite())
    const written = batch.write({ sync: this.#sync })
    for (const unsaved of this.#unsaved) unsaved.whileSaving()
    this.#changes.clear()
    this.#unsaved.clear()
    try {
      await written
    } catch (error) {
      fence?.endWrite(false)
      throw error
    }
    fence?.endWrite(true)
    this.#written = this.#ended
    this.#undos = []
  }

  /** Gives back the disk space of a range whose keys were deleted. It needs no transaction. */
  compact(gte: string, lt: string): Promise<void> {
    return this.#level.compactRange(gte, lt)
  }

  async close(): Promise<void> {
    await this.#level.close()
    await this.#untilAlone?.()
  }

  async #runGroup(): Promise<void> {
    const group = this.#waiting
    this.#waiting = []
    this.#sync = group.some((transaction) => transaction.sync)
    this.#ended = this.#written = 0
    const results: unknown[] = []
    try {
      this.fence?.check()
      if (this.#mustReopen) await this.#reopen()
      for (const transaction of group) {
        try {
          const result = transaction.work()
          results.push(result instanceof Promise ? await result : result)
        } catch (error) {
          if (!(error instanceof StoreError) || this.fence?.isTaken) throw error
          transaction.reject(error)
          results.push(undefined)
        }
        this.#ended++
      }
      await this.commit()
      for (const [index, transaction] of group.entries())
        transaction.resolve(results[index] as never)
    } catch (error) {
      this.#dropChanges()
      const hasMoved = this.fence?.isTaken
      for (const [index, { resolve, reject }] of group.entries()) {
        if (!hasMoved) reject(levelError(this.path, error))
        // One that a later transaction's checkpoint has written must not be made again.
        else if (index < this.#written) resolve(results[index] as never)
        else reject(new MovedError())
      }
    }
    // Callers that were just answered get to make their next calls, and so to join the next group.
    if (this.#waiting.length > 0) queueMicrotask(() => process.nextTick(() => this.#runGroup()))
    else this.#running = false
  }

  #dropChanges(): void {
    for (const undo of this.#undos.splice(0)) undo()
    this.#changes.clear()
    this.#unsaved.clear()
    this.generation++
    this.#mustReopen = true
  }

  // A failed write leaves a torn record in the log. LevelDB would append to it without complaint,
  // and at the next open discard what follows the tear. Opening again starts a new log.
  async #reopen(): Promise<void> {
    this.fence?.beginReopen()
    await this.#level.close()
    await this.#untilAlone?.()
    // If CURRENT has gone meanwhile, a new database would delete the tables of this one.
    await this.#level.open({ createIfMissing: false })
    this.#mustReopen = false
  }
}
