import type { Directory } from '../level/directory.js'
import { closeInOrder, type Owned } from '../level/ownership.js'
import { MovedError, WriteFence } from '../level/write-fence.js'

/**
 * The time in which a member is alone, and uses LevelDB on its own thread with no message between.
 * It ends when the sharing thread takes the database. Calls that were not stored by then are made
 * again there, in their order.
 */
export class SoleUse {
  readonly directory: Directory
  readonly fence: WriteFence = new WriteFence()
  readonly unlock: Owned['unlock']
  readonly #parked: { readonly order: number; readonly resume: () => void }[] = []
  readonly #onPark: () => void
  #calls = 0
  #running = 0
  #onDrained: (() => void) | undefined
  #isYielding = false

  /** `onPark` is called when the first call has to wait for {@link handOver}. */
  constructor(directory: Directory, owned: Owned, onPark: () => void) {
    this.directory = directory
    this.unlock = owned.unlock
    this.#onPark = onPark
    if (owned.isMovable) owned.database.fence = this.fence
  }

  get hasParked(): boolean {
    return this.#parked.length > 0
  }

  /** Has every call wait for the thread. */
  yield(): void {
    this.#isYielding = true
  }

  run<R>(here: () => Promise<R>, there: () => Promise<R>): Promise<R> {
    const order = this.#calls++
    if (this.#isYielding || this.fence.isTaken) return this.#park(order, there)
    const call = here()
    this.#running++
    return call.then(this.#end, (error) => {
      const repeat = error instanceof MovedError ? this.#park(order, there) : Promise.reject(error)
      return this.#end(repeat)
    })
  }

  /** Calls `switchOver` once no call runs here any more, and then sends the parked ones after it. */
  async handOver(switchOver: () => void): Promise<void> {
    this.#isYielding = true
    if (this.#running > 0) await new Promise<void>((resolve) => (this.#onDrained = resolve))
    switchOver()
    for (const { resume } of this.#parked.sort((a, b) => a.order - b.order)) resume()
  }

  /** After a hand-over, and only while the thread has no handle: that would use this one's cache. */
  async release(): Promise<void> {
    await this.directory.database.close().catch(() => {})
    this.fence.release()
  }

  /** Call it only once `fence.close()` has succeeded. */
  close(): Promise<void> {
    return closeInOrder(this.directory.database).finally(this.unlock)
  }

  readonly #end = <R>(result: R): R => {
    if (--this.#running === 0) this.#onDrained?.()
    return result
  }

  #park<R>(order: number, there: () => Promise<R>): Promise<R> {
    if (!this.hasParked) this.#onPark()
    return new Promise((resolve) => this.#parked.push({ order, resume: () => resolve(there()) }))
  }
}
