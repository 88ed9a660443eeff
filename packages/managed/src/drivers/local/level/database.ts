import type { ClassicLevel } from 'classic-level'
import { StoreError } from '../../../base/errors.js'
import { STEP, STEP_TEXT } from '../../common/records.js'
import { loadLevel } from './addon.js'
import { Changes } from './changes.js'
import { levelError } from './errors.js'

/** Four times LevelDB's default, so that a burst is handled before it has to be sorted into files. */
const WRITE_BUFFER = 16 * 1024 * 1024

/** Something that keeps part of the database in memory, and writes it out with each commit. */
export interface Cached {
  save(): void
  /** Called while its changes are being written, when this thread would only wait. Never throws. */
  readAhead(): void
}

interface Job {
  readonly work: () => unknown
  readonly sync: boolean
  readonly resolve: (result: never) => void
  readonly reject: (error: unknown) => void
}

/**
 * A LevelDB database under group commit. Jobs run one at a time, and all that gathered while the
 * last write was in flight share the next. A job sees the changes of those before it.
 */
export class Database {
  /** Goes up when changes were dropped. What was read under an older one must be read again. */
  generation = 0
  readonly #level: ClassicLevel
  #changes = new Changes()
  readonly #unsaved = new Set<Cached>()
  #undos: (() => void)[] = []
  #jobs: Job[] = []
  #sync = false
  #running = false
  #mustReopen = false

  static async open(path: string): Promise<Database> {
    const Level = await loadLevel()
    const level = new Level(path, { writeBufferSize: WRITE_BUFFER })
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
   * Resolves to what `work` returns, once its changes are written. Only a job may read or change.
   * It may throw a `StoreError` before it changes anything, which fails that job alone. Any other
   * error fails all that share its write.
   */
  run<R>(work: () => R | Promise<R>, sync = false): Promise<R> {
    return new Promise<R>((resolve, reject) => {
      this.#jobs.push({ work, sync, resolve, reject })
      if (this.#running) return
      this.#running = true
      // From a promise callback, this waits until those that are queued have all had their turn.
      process.nextTick(() => this.#runGroup())
    })
  }

  /** Reads on this thread: a queue reads neighbouring keys, which is cheaper than a hand-over. */
  get(key: string): string | undefined {
    const { byKey } = this.#changes
    return byKey.size > 0 && byKey.has(key) ? byKey.get(key) : this.#level.getSync(key)
  }

  put(key: string, value: string): void {
    this.#changes.add(key, value)
  }

  delete(key: string): void {
    this.#changes.add(key, undefined)
  }

  /** The entries from `gte` up to `lt`. It commits first, as an iterator sees only what is written. */
  async *scan(gte: string, lt: string, reverse = false): AsyncGenerator<[string, string]> {
    await this.commit()
    yield* this.#level.iterator({ gte, lt, reverse })
  }

  /** The key that has `skipped` others between `gte` and itself. It reads no value. */
  async keyAfter(gte: string, lt: string, skipped: number): Promise<string | undefined> {
    await this.commit()
    let left = skipped
    for await (const key of this.#level.keys({ gte, lt })) if (left-- === 0) return key
    return undefined
  }

  /**
   * Drops the marks that deleted keys leave from `gte` up to `fence`, an empty record. Until then
   * each scan that meets them must step over them all.
   */
  async purge(gte: string, fence: string): Promise<void> {
    // LevelDB rewrites a table of its deepest level only to merge another into it. The first round
    // may put the marks just there, and the second then brings a table that spans them.
    for (let round = 0; round < 2; round++) {
      this.delete(gte)
      this.put(fence, '')
      await this.commit()
      await this.#level.compactRange(gte, fence)
    }
  }

  saveOnCommit(cached: Cached): void {
    this.#unsaved.add(cached)
  }

  undoOnFailure(undo: () => void): void {
    this.#undos.push(undo)
  }

  /** Writes the changes so far, atomically. */
  async commit(): Promise<void> {
    const saved = [...this.#unsaved]
    for (const cached of saved) cached.save()
    this.#unsaved.clear()
    if (this.#changes.size === 0) return
    const batch = this.#level.batch()
    this.#changes.forEach((value, key) => {
      if (value === undefined) batch.del(key)
      else batch.put(key, value)
    })
    this.#changes = new Changes()
    const written = batch.write({ sync: this.#sync })
    for (const cached of saved) cached.readAhead()
    await written
    this.#undos = []
  }

  /** Keeps a long job's memory bounded. Call it only where the data is consistent. */
  async commitIfLarge(): Promise<void> {
    if (this.#changes.size >= STEP || this.#changes.text >= STEP_TEXT) await this.commit()
  }

  close(): Promise<void> {
    return this.#level.close()
  }

  async #runGroup(): Promise<void> {
    const jobs = this.#jobs
    this.#jobs = []
    this.#sync = jobs.some((job) => job.sync)
    try {
      if (this.#mustReopen) await this.#reopen()
      const results: unknown[] = []
      for (const job of jobs) {
        try {
          results.push(await job.work())
        } catch (error) {
          if (!(error instanceof StoreError)) throw error
          job.reject(error)
          results.push(undefined)
        }
      }
      await this.commit()
      for (const [index, job] of jobs.entries()) job.resolve(results[index] as never)
    } catch (error) {
      this.#dropChanges()
      for (const job of jobs) job.reject(levelError(this.path, error))
    }
    // Callers that were just answered get to make their next calls, and so to join the next group.
    if (this.#jobs.length > 0) queueMicrotask(() => process.nextTick(() => this.#runGroup()))
    else this.#running = false
  }

  #dropChanges(): void {
    for (const undo of this.#undos.splice(0)) undo()
    this.#changes = new Changes()
    this.#unsaved.clear()
    this.generation++
    this.#mustReopen = true
  }

  // A failed write leaves a torn record in the log. LevelDB would append to it without complaint,
  // and at the next open discard what follows the tear. Opening again starts a new log.
  async #reopen(): Promise<void> {
    await this.#level.close()
    // If CURRENT has gone meanwhile, a new database would delete the tables of this one.
    await this.#level.open({ createIfMissing: false })
    this.#mustReopen = false
  }
}
