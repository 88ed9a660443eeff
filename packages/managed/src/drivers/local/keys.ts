import { NO_KEY } from '../common/format.js'
import type { StoredRecord } from './record.js'
import { backlogOf } from './state.js'
import type { Debounced, Storage } from './storage.js'

/** The keys that waiting and delayed records have taken, and which of those records are debounced. */
export class Keys {
  readonly #storage: Storage

  constructor(storage: Storage) {
    this.#storage = storage
  }

  isTaken(key: string): boolean {
    return key !== NO_KEY && this.#storage.keys.get(key) !== undefined
  }

  take({ key }: StoredRecord): void {
    if (key !== NO_KEY) this.#count(key, 1)
  }

  /** The record is claimed or deleted, so no later push replaces it either. */
  free(record: StoredRecord): void {
    if (record.damaged) this.#storage.state.strayKeys = true
    if (record.key === NO_KEY) return
    this.#count(record.key, -1)
    if (this.debounced(record.key)?.id !== record.id) return
    this.#storage.state.debounced--
    this.#storage.debounced.delete(record.key)
  }

  debounced(key: string): Debounced | undefined {
    return this.#storage.state.debounced > 0 ? this.#storage.debounced.get(key) : undefined
  }

  noteDebounced(key: string, debounced: Debounced): void {
    if (!this.debounced(key)) this.#storage.state.debounced++
    this.#storage.debounced.set(key, debounced)
  }

  /** A damaged record cannot say which key it took. But in an empty queue, every key is free. */
  get hasStrays(): boolean {
    const { state } = this.#storage
    return state.strayKeys && backlogOf(state) === 0
  }

  async freeStrays(): Promise<void> {
    await this.#storage.keys.clear()
    this.#storage.state.strayKeys = false
    this.#storage.stateChanged()
  }

  #count(key: string, change: number): void {
    const { keys } = this.#storage
    const count = (keys.get(key) ?? 0) + change
    if (count > 0) keys.set(key, count)
    else keys.delete(key)
  }
}
