import type { DeadEntry } from '../contract/queue.js'
import { type Extent, extend, sortable } from './state.js'
import type { DeadRecord, Storage, StoredRecord } from './storage.js'

/** The dead records, oldest first. The id of each is its job's, or else its serial number plus one. */
export class DeadList {
  readonly #storage: Storage
  readonly #extent: Extent
  /** Where the last page ended, so that the next need not count from the start. */
  #bookmark: { offset: number; readonly key: string } | undefined

  constructor(storage: Storage) {
    this.#storage = storage
    this.#extent = storage.state.dead
  }

  /** Gives its key. */
  add(dead: DeadRecord): string {
    const key = sortable(this.#storage.state.serial++)
    extend(this.#extent, key)
    this.#storage.dead.set(key, dead)
    return key
  }

  remove(key: string): void {
    this.#storage.dead.delete(key)
    this.#extent.count--
    if (this.#bookmark && key < this.#bookmark.key) this.#bookmark.offset--
  }

  async page(offset: number, limit: number): Promise<DeadEntry[]> {
    const page: DeadEntry[] = []
    if (offset >= this.#extent.count || limit <= 0) return page
    const known = this.#bookmark
    const start = known && known.offset <= offset ? known : { offset: 0, key: this.#extent.from }
    const first = await this.#storage.dead.keyAfter(start.key, offset - start.offset)
    if (first === undefined) return page
    // Those who take the list from its front would otherwise cross all that they deleted.
    if (offset === 0) this.#extent.from = first
    for await (const [key, { record, listed }] of this.#storage.dead.scan(first)) {
      this.#bookmark = { offset: offset + page.length, key }
      const id = this.#storage.jobs ? record.id : String(Number(key) + 1)
      if (page.push({ id, ...listed }) >= limit) break
    }
    return page
  }

  /**
   * Has `use` remove each of these records, or of all, and says how many there were. The data is
   * consistent when it is called, and it must leave it so.
   */
  async each(
    ids: readonly string[] | undefined,
    use: (key: string, record: StoredRecord) => Promise<void>,
  ): Promise<number> {
    const { dead } = this.#storage
    const extent = this.#extent
    if (extent.count === 0) return 0
    const keys = ids?.flatMap((id) => this.#keyOf(id) ?? [])
    let taken = 0
    for await (const found of keys ?? dead.scan(extent.from)) {
      const [key, value] = typeof found === 'string' ? [found, dead.get(found)] : found
      if (!value) continue
      taken++
      await use(key, value.record)
    }
    if (!ids && extent.count > 0) {
      this.#storage.reportLoss(`${extent.count} dead items`)
      extent.count = 0
      this.#storage.stateChanged()
    }
    return taken
  }

  #keyOf(id: string): string | undefined {
    const { jobs } = this.#storage
    if (!jobs) return /^[1-9]\d*$/.test(id) ? sortable(Number(id) - 1) : undefined
    const job = jobs.jobs.get(id)
    return job?.state === 'dead' ? (job.at as string) : undefined
  }
}
