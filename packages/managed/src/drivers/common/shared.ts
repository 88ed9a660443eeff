/** A resource in use. Call `release` once. */
export interface Share<T> {
  readonly resource: T
  release(): Promise<void>
}

interface Slot<T> {
  readonly opening: Promise<T>
  users: number
  closing?: Promise<void>
}

/** Keeps one resource open for each key, for as long as anyone uses it. */
export class Shared<K, T extends { close(): Promise<void> | void }> {
  readonly #slots = new Map<K, Slot<T>>()

  async acquire(key: K, open: () => Promise<T>): Promise<Share<T>> {
    // The old one must be gone first: a directory cannot be opened while it is still being closed.
    while (this.#slots.get(key)?.closing) await this.#slots.get(key)?.closing
    const slot = this.#slots.get(key) ?? { opening: open(), users: 0 }
    this.#slots.set(key, slot)
    slot.users++
    try {
      const resource = await slot.opening
      return { resource, release: () => this.#release(key, slot, resource) }
    } catch (error) {
      if (this.#slots.get(key) === slot) this.#slots.delete(key)
      throw error
    }
  }

  async #release(key: K, slot: Slot<T>, resource: T): Promise<void> {
    if (--slot.users > 0) return
    const closed = (async () => resource.close())()
    const forget = () => void this.#slots.delete(key)
    slot.closing = closed.then(forget, forget)
    await closed
  }
}
