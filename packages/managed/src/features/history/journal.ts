import { InvalidItemError } from '../../base/errors.js'
import type { ValueChange } from '../../drivers/contract/jobs.js'
import type { LeasedRecord } from '../../drivers/contract/queue.js'
import { claimedValue, jobSpace } from '../values.js'
import {
  attemptName,
  type Beginning,
  historySpace,
  KEPT_LOG,
  lineName,
  POSITION,
  type Position,
  type StoredAttempt,
  type StoredLine,
} from './stored.js'

/** What the holder of a job adds to its history. No one else writes there while the lease lasts. */
export class Journal {
  readonly id: string
  readonly #position: Position
  /** The changes that the store is not known to have, by name. To repeat one does no harm. */
  readonly #unstored = new Map<string, ValueChange>()
  #bytes: number

  constructor(record: Pick<LeasedRecord, 'id' | 'values'>) {
    const text = claimedValue(record, POSITION)
    this.id = record.id
    this.#position = text === undefined ? { attempts: 0, lines: 0, sizes: [] } : JSON.parse(text)
    this.#bytes = this.#position.sizes.reduce((sum, size) => sum + size, 0)
  }

  get running(): Beginning | undefined {
    return this.#position.running
  }

  set running(beginning: Beginning | undefined) {
    this.#position.running = beginning
  }

  /** Drops the oldest lines to make room. */
  addLine(line: Omit<StoredLine, 'number'>, data: string | undefined): void {
    const position = this.#position
    const { sizes } = position
    const head = JSON.stringify({ number: position.lines, ...line })
    const text = data === undefined ? head : `${head}\n${data}`
    const size = Buffer.byteLength(text)
    if (size > KEPT_LOG.bytes) {
      throw new InvalidItemError('A line of a log must be under 1 MiB, with its data', {
        path: 'message',
      })
    }
    while (sizes.length >= KEPT_LOG.lines || this.#bytes + size > KEPT_LOG.bytes) {
      this.#put(lineName(position.lines - sizes.length), undefined)
      this.#bytes -= sizes.shift() as number
    }
    this.#put(lineName(position.lines++), text)
    sizes.push(size)
    this.#bytes += size
  }

  addAttempt(attempt: Omit<StoredAttempt, 'number'>): void {
    const number = this.#position.attempts++
    this.#position.running = undefined
    this.#put(attemptName(number), JSON.stringify({ number, ...attempt }))
  }

  /** What brings the store up to date, in one write. */
  changes(): ValueChange[] {
    const text = JSON.stringify(this.#position)
    return [...this.#unstored.values(), { space: jobSpace(this.id), name: POSITION, text }]
  }

  /** The store has these, which {@link changes} gave. */
  noteStored(changes: readonly ValueChange[]): void {
    for (const change of changes) {
      if (this.#unstored.get(change.name) === change) this.#unstored.delete(change.name)
    }
  }

  #put(name: string, text: string | undefined): void {
    this.#unstored.set(name, { space: historySpace(this.id), name, text })
  }
}
