import { newId } from '../../drivers/common/records.js'
import type { ValueChange } from '../../drivers/contract/jobs.js'
import { reopened, stepsToRetry } from './replay.js'
import {
  DIED,
  decodeRecord,
  ENTRY,
  type Entry,
  encodeRecord,
  entryName,
  HEAD,
  type Head,
  keyOf,
  LIMITS,
  ownValue,
} from './stored.js'

/** A job's steps, as its holder has them, and the changes that the store is not known to have. */
export class StepLog {
  readonly id: string
  readonly head: Head
  /** Whether an earlier run has stored a step. */
  readonly isResumed: boolean
  /** The `order` of the next outcome. */
  nextOrder = 0
  readonly #entries = new Map<string, Entry>()
  /** The bytes of each entry, by index. */
  readonly #sizes: number[] = []
  readonly #unstored = new Map<string, ValueChange>()
  #bytes = 0

  /** `values` are all of the job's own, by name. */
  constructor(id: string, values: ReadonlyMap<string, string>) {
    const head = values.get(HEAD)
    this.id = id
    this.isResumed = head !== undefined
    this.head = head === undefined ? { nonce: newId(), epoch: 0 } : JSON.parse(head)
    this.putNewHead()
    for (const [name, text] of values) {
      if (!name.startsWith(ENTRY)) continue
      const entry = decodeRecord<Entry>(text)
      this.#note(entry, text)
      this.nextOrder = Math.max(this.nextOrder, entry.after, (entry.order ?? -1) + 1)
    }
    if (values.has(DIED)) this.#retry()
  }

  get entries(): Iterable<Entry> {
    return this.#entries.values()
  }

  get size(): number {
    return this.#sizes.length
  }

  get isFull(): boolean {
    return this.#sizes.length >= LIMITS.steps
  }

  /** Changes whenever a step begins or ends. */
  get position(): string {
    return `${this.#sizes.length}.${this.nextOrder}`
  }

  get(name: string): Entry | undefined {
    return this.#entries.get(name)
  }

  keyOf(entry: Entry): string {
    return keyOf(this.head, entry)
  }

  hasRoomFor(text = ''): boolean {
    return this.#bytes + Buffer.byteLength(text) <= LIMITS.bytes
  }

  begin(terms: Pick<Entry, 'name' | 'kind' | 'startedAt' | 'after' | 'attempts' | 'until'>): Entry {
    const { epoch } = this.head
    const entry: Entry = { index: this.#sizes.length, epoch, state: 'open', ...terms }
    this.update(entry)
    return entry
  }

  /** The entry has changed. */
  update(entry: Entry): void {
    const text = encodeRecord(entry)
    this.#note(entry, text)
    this.put(entryName(entry.index), text)
  }

  /** Changes one of the job's own values. */
  put(name: string, text: string | undefined): void {
    this.#unstored.set(name, ownValue(this.id, name, text))
  }

  /** Puts the head, unless an earlier run has stored it. */
  putNewHead(): void {
    if (!this.isResumed) this.put(HEAD, JSON.stringify(this.head))
  }

  /** Changes a value of any space, in the same write. */
  putElsewhere(change: ValueChange): void {
    this.#unstored.set(`${change.space} ${change.name}`, change)
  }

  /** What brings the store up to date, in one write. */
  changes(): ValueChange[] {
    return [...this.#unstored.values()]
  }

  /** The store has these, which {@link changes} gave. */
  noteStored(changes: readonly ValueChange[]): void {
    const stored = new Set(changes)
    for (const [key, change] of this.#unstored) if (stored.has(change)) this.#unstored.delete(key)
  }

  #note(entry: Entry, text: string): void {
    const size = Buffer.byteLength(text)
    this.#bytes += size - (this.#sizes[entry.index] ?? 0)
    this.#sizes[entry.index] = size
    this.#entries.set(entry.name, entry)
  }

  /** The job was dead, so someone has retried it. */
  #retry(): void {
    for (const entry of stepsToRetry([...this.entries])) this.update(reopened(entry))
    this.put(DIED, undefined)
  }
}
