import { describeValue } from '@pool/core/extend'
import { StoreError } from '../../base/errors.js'
import type { LeasedRecord } from '../../drivers/contract/queue.js'
import type { Delivery } from '../events.js'
import { lateLabels } from '../policy/labels.js'
import type { Verdict } from '../policy/retries.js'
import { type Checked, type Codec, showBody } from '../push/codec.js'
import { decodeItem } from '../push/item.js'
import { ItemFinder } from './item-finder.js'
import type { RunObserver } from './run.js'

const WAITS: Verdict = { kind: 'relabelled' }

/** The records of one batch: which of them the handler gets, and the verdicts on single ones. */
export class BatchItems<T> {
  readonly records: readonly LeasedRecord[]
  /** By position in `records`. The handler's end decides those that are still open. */
  readonly verdicts: (Verdict | undefined)[] = []
  /** What the handler gets, and the position in `records` of each. */
  values: T[] = []
  positions: number[] = []
  readonly #queue: string
  readonly #observer: Pick<RunObserver, 'onFailure'>
  #finder: ItemFinder | undefined

  constructor(
    records: readonly LeasedRecord[],
    queue: string,
    observer: Pick<RunObserver, 'onFailure'>,
  ) {
    this.records = records
    this.#queue = queue
    this.#observer = observer
  }

  /** The records of the items that the handler gets. */
  get handled(): LeasedRecord[] {
    return this.positions.map((position) => this.#recordAt(position))
  }

  get ids(): string[] {
    return this.handled.map(({ id }) => id)
  }

  /** A record, as listeners are told of it. */
  delivery(position: number): Delivery<T> {
    const { id, body, history, waited } = this.#recordAt(position)
    const whole = this.values.length === this.records.length
    const index = whole ? position : this.positions.indexOf(position)
    const item = (index < 0 ? showBody(body) : this.values[index]) as T
    const verdict = this.verdicts[position]
    const isAttempt = !(verdict?.kind === 'dead' && verdict.unrun)
    return { id, item, attempts: history.attempts + (isAttempt ? 1 : 0), waited }
  }

  /** Decodes the records. Those that are damaged are dead. */
  parse(): void {
    // Unlike an array that grows, these take no more room than a batch of one needs.
    this.values = this.records.map(this.#parseOne, this) as T[]
    this.positions = this.records.map(positionOf)
    this.#dropJudged()
  }

  /** Keeps a job from its handler, if there is a verdict. */
  refuse(verdict: Verdict | undefined): void {
    if (!verdict) return
    this.verdicts[0] = verdict
    this.#dropJudged()
  }

  /** Takes what a schema has made of each value. */
  applySchema(results: readonly Checked<T>[]): void {
    for (const [index, checked] of results.entries()) {
      if (checked.ok) this.values[index] = checked.value
      else this.#sendToDeadList(this.positions[index] as number, checked.error)
    }
    this.#dropJudged()
  }

  /** Takes out the items that may not run under the group and cost by which they were claimed. */
  checkLabels(codec: Codec<T>, tooCostly: boolean | undefined): void {
    if (!codec.hasLabels && !tooCostly) return
    let isMiscounted = false
    for (const [index, position] of this.positions.entries()) {
      const record = this.#recordAt(position)
      try {
        const labels = lateLabels(record, this.values[index] as T, codec)
        if (labels) this.verdicts[position] = { kind: 'relabelled', labels }
        else if (tooCostly) this.#sendToDeadList(position, overLimit(this.#queue, record), true)
        isMiscounted ||= labels !== undefined && labels.group === undefined
      } catch (error) {
        // It cannot run outside its limits, and would throw again at every claim.
        this.#sendToDeadList(position, error, true)
      }
    }
    // One whose cost changed keeps its place in the lane, so those behind it must not run first.
    if (isMiscounted) for (const position of this.positions) this.verdicts[position] ??= WAITS
    this.#dropJudged()
  }

  /** `ctx.attempts`. */
  attempts(item: T): number {
    const [position] = this.#require('attempts', item)
    return this.#recordAt(position as number).history.attempts + 1
  }

  /** `ctx.retry`. */
  retry(item: T, delay: number | undefined): void {
    this.#retry(this.#require('retry', item), delay)
  }

  /** `ctx.fail`. */
  fail(item: T, error: unknown): void {
    const matches = this.#require('fail', item)
    this.#sendToDeadList(this.#firstOpen(matches) ?? (matches[0] as number), error)
  }

  /** Takes the array that a handler has returned. Gives how many items that hands back. */
  handBack(returned: readonly unknown[]): number {
    let count = 0
    for (const entry of returned) {
      if (entry === undefined) continue
      const matches = this.#find(entry)
      if (matches.length > 0) {
        this.#retry(matches, undefined)
        count++
        continue
      }
      const error = new TypeError(
        `The handler of queue "${this.#queue}" returned an array with ${describeValue(entry)}, ` +
          'which is not an item of its batch. It must return nothing, or the items to hand back',
      )
      for (const position of this.positions) this.verdicts[position] = { kind: 'dead', error }
      this.#observer.onFailure(error, this.ids, true)
      return 0
    }
    return count
  }

  #recordAt(position: number): LeasedRecord {
    return this.records[position] as LeasedRecord
  }

  #parseOne(record: LeasedRecord, position: number): T | undefined {
    try {
      if (!record.damaged) return decodeItem(record.body) as T
      this.#sendToDeadList(position, damaged(record))
    } catch (cause) {
      this.#sendToDeadList(position, damaged(record, cause))
    }
    return undefined
  }

  /** Keeps from the handler the items that have a verdict already. */
  #dropJudged(): void {
    if (this.verdicts.length === 0) return
    const isOpen = (position: number | undefined): boolean => !this.verdicts[position as number]
    this.values = this.values.filter((_, index) => isOpen(this.positions[index]))
    this.positions = this.positions.filter(isOpen)
  }

  #retry(matches: readonly number[], delay: number | undefined): void {
    const position = this.#firstOpen(matches)
    if (position !== undefined) this.verdicts[position] = { kind: 'retried', delay }
  }

  #sendToDeadList(position: number, error: unknown, unrun?: true): void {
    this.verdicts[position] = { kind: 'dead', error, ...(unrun && { unrun }) }
    this.#observer.onFailure(error, [this.#recordAt(position).id], true)
  }

  /** Of equal items, each mention means the next one. */
  #firstOpen(matches: readonly number[]): number | undefined {
    return matches.find((position) => !this.verdicts[position])
  }

  #find(value: unknown): number[] {
    this.#finder ??= new ItemFinder(
      this.values,
      this.handled.map(({ body }) => body),
    )
    return this.#finder.find(value).map((index) => this.positions[index] as number)
  }

  #require(method: string, item: unknown): number[] {
    const matches = this.#find(item)
    if (matches.length > 0) return matches
    throw new TypeError(`ctx.${method} needs an item of this batch, got ${describeValue(item)}`)
  }
}

function positionOf(_: unknown, position: number): number {
  return position
}

/** The error of a record that no `costRate` window would ever hold. */
function overLimit(queue: string, { cost = 1 }: LeasedRecord): RangeError {
  return new RangeError(
    `An item of queue "${queue}" costs ${cost}, which is more than the limit of its costRate`,
  )
}

/** The error of a record that cannot be read. */
function damaged(record: LeasedRecord, cause?: unknown): StoreError {
  const message =
    `The stored record ${record.id} cannot be read, and goes to the dead list. ` +
    'If it is on LevelDB and more are damaged, run pool repair --data DIR'
  return new StoreError('ERR_STORE_FORMAT', message, { cause })
}
