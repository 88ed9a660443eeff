import { TimeoutError } from '@pool/core'
import { describeValue } from '@pool/core/extend'
import { newScope } from '../../base/background.js'
import { StoreError } from '../../base/errors.js'
import { startTimerOn } from '../../base/test-clock.js'
import type { LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import { checkDelay } from '../../settings/check.js'
import type { Config } from '../../settings/resolve.js'
import type { TelemetrySpan } from '../../settings/telemetry.js'
import type { Delivery, FinishedDelivery } from '../events.js'
import type { BatchContext } from '../handler.js'
import { decodeMeta } from '../meta.js'
import { lateLabels } from '../policy/labels.js'
import { INTERRUPTED, isDelivery, type Parking, type Verdict } from '../policy/retries.js'
import { type Codec, showBody } from '../push/codec.js'
import { decodeItem } from '../push/item.js'
import type { Reporter } from '../reporter.js'
import { HandBackWatch } from './hand-backs.js'
import { ItemFinder } from './item-finder.js'
import {
  type CreateRun,
  type Hold,
  type Invoke,
  Returned,
  type Run,
  type RunControl,
  type RunObserver,
  type StepFacts,
} from './run.js'

const DONE: Verdict = { kind: 'done' }
const PUT_BACK: Verdict = { kind: 'released', counts: false }
const WAITS: Verdict = { kind: 'relabelled' }

/** A class, because a literal with a getter is costly to make. A handler may destructure it. */
class Context<T> implements BatchContext<T> {
  readonly #signal: () => AbortSignal

  constructor(
    signal: () => AbortSignal,
    readonly attempts: BatchContext<T>['attempts'],
    readonly retry: BatchContext<T>['retry'],
    readonly fail: BatchContext<T>['fail'],
  ) {
    this.#signal = signal
  }

  get signal(): AbortSignal {
    return this.#signal()
  }
}

/** What all the batches of a queue are run with. */
export interface BatchRunner<T> {
  readonly kind: 'batch' | 'job'
  readonly invoke: Invoke<T>
  readonly config: Pick<Config, 'timeout' | 'telemetry'>
  readonly codec: Codec<T>
  readonly reporter: Reporter<T>
}

/** Gives what makes a queue's batches. */
export function batchFactory<T>(runner: BatchRunner<T>): CreateRun {
  const handBacks = runner.kind === 'batch' ? new HandBackWatch(runner.reporter.name) : undefined
  return (records, observer) => new Batch(records, runner, observer, handBacks)
}

/** One call of the handler: it reads the records, runs them, and gives a verdict on each. */
class Batch<T> implements Run, RunControl {
  readonly #records: readonly LeasedRecord[]
  readonly #runner: BatchRunner<T>
  readonly #observer: RunObserver
  readonly #handBacks: HandBackWatch | undefined
  #state: 'reading' | 'handling' | 'ended' = 'reading'
  /** By position in `records`. The handler's end decides those that are still open. */
  readonly #verdicts: (Verdict | undefined)[] = []
  /** What the handler gets, and the position in `records` of each. */
  #items: T[] = []
  #positions: number[] = []
  #finder: ItemFinder | undefined
  #controller: AbortController | undefined
  /** Once it is aborted, nothing that the handler says or returns counts any more. */
  #abort: { readonly reason: unknown; readonly verdict: Verdict } | undefined
  /** The verdict on the records that have none of their own, once the handler has ended. */
  #conclusion: Verdict | undefined
  #cancelTimeout: (() => void) | undefined
  #holdTestClock: (() => void) | undefined
  #startedAt: number | undefined
  #duration: number | undefined
  #span: TelemetrySpan | undefined

  constructor(
    records: readonly LeasedRecord[],
    runner: BatchRunner<T>,
    observer: RunObserver,
    handBacks: HandBackWatch | undefined,
  ) {
    this.#records = records
    this.#runner = runner
    this.#observer = observer
    this.#handBacks = handBacks
  }

  get hold(): Hold | undefined {
    return this.#observer.hold
  }

  get isAborted(): boolean {
    return this.#abort !== undefined
  }

  get isReleased(): boolean {
    return this.#abort?.verdict.kind === 'released'
  }

  get hasEnded(): boolean {
    return this.#state === 'ended'
  }

  returned(value: unknown): Verdict {
    if (!this.#listening) return this.#conclude(DONE)
    if (value instanceof Returned) return this.#conclude(this.#accept(value))
    const count = Array.isArray(value) ? this.#handBack(value) : 0
    const mistake = this.hold && this.#handBacks?.note(count, this.#items.length, this.#records)
    if (mistake) this.report(mistake)
    return this.#conclude(DONE)
  }

  threw(error: unknown): Verdict {
    if (this.#listening) this.#reportFailure(error)
    return this.#conclude({ kind: 'failed', error, batchSize: this.#items.length })
  }

  parked(parking: Parking): Verdict {
    return this.#conclude({ kind: 'parked', parking })
  }

  failed(error: unknown, step: StepFacts): void {
    if (!this.#listening || this.#verdicts[0]) return
    this.#verdicts[0] = { kind: 'dead', error }
    this.#observer.onFailure(error, this.#ids(), true, step)
  }

  report(error: unknown, step?: StepFacts): void {
    this.#observer.onFailure(error, this.#ids(), false, step)
  }

  start(): void {
    // A scope of its own for each batch, or one handler's `enterWith` would reach the next.
    const running = newScope().runInAsyncScope(this.#run, this)
    const { test, token } = this.hold?.lease ?? {}
    if (!test) return
    this.#holdTestClock = () => test.clock.waitFor(running, token)
    this.#holdTestClock()
  }

  interrupt(reason: unknown): void {
    this.#abortWith(reason, INTERRUPTED)
  }

  /** That costs its items nothing, but a timeout or a lost lease that came first still counts. */
  abandon(reason: unknown): void {
    this.#abortWith(reason, PUT_BACK)
    this.#end(PUT_BACK)
  }

  announce(verdicts: readonly Verdict[], outcomes?: readonly Settlement[]): void {
    const { events } = this.#runner.reporter
    if (!events.wants('finish')) return
    const deliveries = verdicts.flatMap((verdict, position): FinishedDelivery<T> | [] => {
      if (!isDelivery(verdict)) return []
      const outcome = outcomes?.[position]?.kind === 'dead' ? 'dead' : verdict.kind
      return {
        ...this.#delivery(position),
        outcome,
        ...('error' in verdict && { error: verdict.error }),
      }
    })
    if (deliveries.length > 0) events.emit('finish', { deliveries, duration: this.#duration })
  }

  #delivery(position: number): Delivery<T> {
    const { id, body, history, waited } = this.#records[position] as LeasedRecord
    const whole = this.#items.length === this.#records.length
    const index = whole ? position : this.#positions.indexOf(position)
    const item = (index < 0 ? showBody(body) : this.#items[index]) as T
    const verdict = this.#verdicts[position]
    const isAttempt = !(verdict?.kind === 'dead' && verdict.unrun)
    return { id, item, attempts: history.attempts + (isAttempt ? 1 : 0), waited }
  }

  async #run(): Promise<void> {
    const { config, codec, reporter } = this.#runner
    const { timeout } = config
    const { events } = reporter
    const { hooks, hold } = this.#observer
    try {
      this.#parse()
      const admission = hold && hooks?.admit(this.#records[0] as LeasedRecord, hold.lease)
      if (admission) this.#refuse(admission instanceof Promise ? await admission : admission)
      if (timeout !== Infinity && !this.#abort) this.#startTimeout(timeout)
      if (codec.hasSchema) await this.#applySchema()
      if (!this.#abort) this.#checkLabels()
      if (this.#items.length > 0 && !this.#abort) {
        this.#state = 'handling'
        this.#observer.onRead?.(this.#items.length)
        if (events.wants('start')) {
          events.emit('start', { deliveries: this.#positions.map((at) => this.#delivery(at)) })
        }
        this.#startedAt = performance.now()
        this.returned(await this.#invoke())
      }
    } catch (error) {
      this.threw(error)
    }
    this.#end(DONE)
    this.#observer.onHandled?.()
  }

  /** Keeps a job from its handler, if there is a verdict. */
  #refuse(verdict: Verdict | undefined): void {
    if (!verdict) return
    this.#verdicts[0] = verdict
    this.#dropJudged()
  }

  /** Gives the verdict on the first record. */
  #conclude(verdict: Verdict): Verdict {
    this.#conclusion ??= this.#abort?.verdict ?? verdict
    this.#cancelTimeout?.()
    return this.#verdicts[0] ?? this.#conclusion
  }

  /** A verdict that the handler has given already holds, whatever it then throws. */
  #reportFailure(error: unknown): void {
    const given = this.#verdicts[this.#positions[0] as number]
    this.#observer.onFailure(error, this.#ids(), given && given.kind === 'dead')
  }

  #invoke(): unknown {
    const { kind, invoke, config, reporter } = this.#runner
    // The handler may do as it likes with its array.
    const call = (): unknown => invoke(this.#items.slice(), this.#context(), this.#records, this)
    if (!config.telemetry) return call()
    const items = this.#positions.map((position) => {
      const { id, meta } = this.#records[position] as LeasedRecord
      return { id, carrier: decodeMeta(meta) }
    })
    const span = config.telemetry.startProcess({ queue: reporter.name, kind, items })
    this.#span = span
    return span.run(call)
  }

  #accept({ text, refusal }: Returned): Verdict {
    if (refusal && !this.#verdicts[0]) this.#observer.onFailure(refusal, this.#ids(), true)
    return { kind: 'done', result: text }
  }

  #parse(): void {
    // Unlike an array that grows, these take no more room than a batch of one needs.
    this.#items = this.#records.map(this.#parseOne, this) as T[]
    this.#positions = this.#records.map(positionOf)
    if (this.#verdicts.length > 0) this.#dropJudged()
  }

  #parseOne(record: LeasedRecord, position: number): T | undefined {
    try {
      if (!record.damaged) return decodeItem(record.body) as T
      this.#condemn(position, damaged(record))
    } catch (cause) {
      this.#condemn(position, damaged(record, cause))
    }
    return undefined
  }

  /** Keeps from the handler the items that have a verdict already. */
  #dropJudged(): void {
    const isOpen = (position: number | undefined): boolean => !this.#verdicts[position as number]
    this.#items = this.#items.filter((_, index) => isOpen(this.#positions[index]))
    this.#positions = this.#positions.filter(isOpen)
  }

  async #applySchema(): Promise<void> {
    const results = await Promise.all(
      this.#items.map(async (data) => this.#runner.codec.check(data)),
    )
    if (this.#abort) return
    for (const [index, checked] of results.entries()) {
      if (checked.ok) this.#items[index] = checked.value
      else this.#condemn(this.#positions[index] as number, checked.error)
    }
    this.#dropJudged()
  }

  /** Takes out the items that may not run under the group and cost by which they were claimed. */
  #checkLabels(): void {
    const { codec, reporter } = this.#runner
    const { hold, tooCostly } = this.#observer
    if (!hold || !(codec.hasLabels || tooCostly)) return
    let isMiscounted = false
    for (const [index, position] of this.#positions.entries()) {
      const record = this.#records[position] as LeasedRecord
      try {
        const labels = lateLabels(record, this.#items[index] as T, codec)
        if (labels) this.#verdicts[position] = { kind: 'relabelled', labels }
        else if (tooCostly) this.#condemn(position, overLimit(reporter.name, record), true)
        isMiscounted ||= labels !== undefined && labels.group === undefined
      } catch (error) {
        // It cannot run outside its limits, and would throw again at every claim.
        this.#condemn(position, error, true)
      }
    }
    // One whose cost changed keeps its place in the lane, so those behind it must not run first.
    if (isMiscounted) for (const position of this.#positions) this.#verdicts[position] ??= WAITS
    if (this.#verdicts.length > 0) this.#dropJudged()
  }

  #startTimeout(ms: number): void {
    this.#cancelTimeout = startTimerOn(this.hold?.lease.test?.clock, ms, () => {
      const { kind, reporter } = this.#runner
      const error = new TimeoutError(`A ${kind} of queue "${reporter.name}" ran for over ${ms} ms`)
      this.#abortWith(error, { kind: 'failed', error, batchSize: this.#items.length })
      this.#reportFailure(error)
    }).cancel
  }

  #context(): BatchContext<T> {
    return new Context<T>(
      () => this.#signal(),
      (item) => {
        const [position] = this.#require('attempts', item)
        return (this.#records[position as number] as LeasedRecord).history.attempts + 1
      },
      (item, options) => {
        const delay = options?.delay === undefined ? undefined : checkDelay('delay', options.delay)
        if (this.#listening) this.#retry(this.#require('retry', item), delay)
      },
      (item, error) => {
        if (!this.#listening) return
        const matches = this.#require('fail', item)
        this.#condemn(this.#firstOpen(matches) ?? (matches[0] as number), error)
      },
    )
  }

  #signal(): AbortSignal {
    this.#controller ??= new AbortController()
    if (this.#abort) this.#controller.abort(this.#abort.reason)
    return this.#controller.signal
  }

  get #listening(): boolean {
    return !this.#abort && !this.#conclusion && this.#state !== 'ended'
  }

  /** Gives how many items that hands back. */
  #handBack(returned: readonly unknown[]): number {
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
        `The handler of queue "${this.#runner.reporter.name}" returned an array with ${describeValue(entry)}, ` +
          'which is not an item of its batch. It must return nothing, or the items to hand back',
      )
      for (const position of this.#positions) this.#verdicts[position] = { kind: 'dead', error }
      this.#observer.onFailure(error, this.#ids(), true)
      return 0
    }
    return count
  }

  #retry(matches: readonly number[], delay: number | undefined): void {
    const position = this.#firstOpen(matches)
    if (position !== undefined) this.#verdicts[position] = { kind: 'retried', delay }
  }

  #condemn(position: number, error: unknown, unrun?: true): void {
    this.#verdicts[position] = { kind: 'dead', error, ...(unrun && { unrun }) }
    this.#observer.onFailure(error, this.#ids([position]), true)
  }

  #ids(positions = this.#positions): string[] {
    return positions.map((position) => (this.#records[position] as LeasedRecord).id)
  }

  /** Of equal items, each mention means the next one. */
  #firstOpen(matches: readonly number[]): number | undefined {
    return matches.find((position) => !this.#verdicts[position])
  }

  #find(value: unknown): number[] {
    this.#finder ??= new ItemFinder(
      this.#items,
      this.#positions.map((position) => (this.#records[position] as LeasedRecord).body),
    )
    return this.#finder.find(value).map((index) => this.#positions[index] as number)
  }

  #require(method: string, item: unknown): number[] {
    const matches = this.#find(item)
    if (matches.length > 0) return matches
    throw new TypeError(`ctx.${method} needs an item of this batch, got ${describeValue(item)}`)
  }

  #abortWith(reason: unknown, verdict: Verdict): void {
    if (!this.#listening) return
    this.#abort = { reason, verdict }
    this.#cancelTimeout?.()
    this.#controller?.abort(reason)
    // A handler that was stuck may now clean up.
    this.#holdTestClock?.()
  }

  #end(otherwise: Verdict): void {
    const fallback = this.#conclusion ?? this.#abort?.verdict ?? otherwise
    const before = this.#state
    this.#state = 'ended'
    if (this.#startedAt !== undefined) this.#duration ??= performance.now() - this.#startedAt
    this.#cancelTimeout?.()
    if (before === 'ended') return
    if (before === 'reading') this.#observer.onRead?.(0)
    const verdicts = this.#records.map((_, position) => this.#verdicts[position] ?? fallback)
    this.#span?.end(verdicts.find((verdict) => 'error' in verdict))
    this.#observer.onEnd(verdicts)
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
