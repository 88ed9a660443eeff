import { TimeoutError } from '@pool/core'
import { newScope } from '../../base/background.js'
import { checkDelay } from '../../base/check-value.js'
import { startTimerOn } from '../../base/test-clock.js'
import type { LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import type { TelemetrySpan } from '../../settings/telemetry.js'
import type { FinishedDelivery } from '../events.js'
import type { BatchContext } from '../handler.js'
import { decodeMeta } from '../meta.js'
import { INTERRUPTED, isDelivery, type Parking, type Verdict } from '../policy/retries.js'
import type { Codec } from '../push/codec.js'
import type { Reporter } from '../reporter.js'
import { BatchItems } from './batch-items.js'
import { HandBackWatch } from './hand-backs.js'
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

/** One call of the handler, from the reading of its records to a verdict on each. */
class Batch<T> implements Run, RunControl {
  readonly #items: BatchItems<T>
  readonly #runner: BatchRunner<T>
  readonly #observer: RunObserver
  readonly #handBacks: HandBackWatch | undefined
  #state: 'reading' | 'handling' | 'ended' = 'reading'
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
    this.#items = new BatchItems(records, runner.reporter.name, observer)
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
    const count = Array.isArray(value) ? this.#items.handBack(value) : 0
    if (this.hold) this.#watchHandBacks(count)
    return this.#conclude(DONE)
  }

  threw(error: unknown): Verdict {
    if (this.#listening) this.#reportFailure(error)
    return this.#conclude({ kind: 'failed', error, batchSize: this.#items.values.length })
  }

  parked(parking: Parking): Verdict {
    return this.#conclude({ kind: 'parked', parking })
  }

  failed(error: unknown, step: StepFacts): void {
    if (!this.#listening || this.#items.verdicts[0]) return
    this.#items.verdicts[0] = { kind: 'dead', error }
    this.#observer.onFailure(error, this.#items.ids, true, step)
  }

  report(error: unknown, step?: StepFacts): void {
    this.#observer.onFailure(error, this.#items.ids, false, step)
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
        ...this.#items.delivery(position),
        outcome,
        ...('error' in verdict && { error: verdict.error }),
      }
    })
    if (deliveries.length > 0) events.emit('finish', { deliveries, duration: this.#duration })
  }

  async #run(): Promise<void> {
    const { config, codec, reporter } = this.#runner
    const { timeout } = config
    const { events } = reporter
    const { hooks, hold, tooCostly } = this.#observer
    const items = this.#items
    try {
      items.parse()
      const admission = hold && hooks?.admit(items.records[0] as LeasedRecord, hold.lease)
      if (admission) items.refuse(admission instanceof Promise ? await admission : admission)
      if (timeout !== Infinity && !this.#abort) this.#startTimeout(timeout)
      if (codec.hasSchema) await this.#applySchema()
      if (hold && !this.#abort) items.checkLabels(codec, tooCostly)
      if (items.values.length > 0 && !this.#abort) {
        this.#state = 'handling'
        this.#observer.onRead?.(items.values.length)
        if (events.wants('start')) {
          events.emit('start', { deliveries: items.positions.map((at) => items.delivery(at)) })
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

  /** Gives the verdict on the first record. */
  #conclude(verdict: Verdict): Verdict {
    this.#conclusion ??= this.#abort?.verdict ?? verdict
    this.#cancelTimeout?.()
    return this.#items.verdicts[0] ?? this.#conclusion
  }

  /** A verdict that the handler has given already holds, whatever it then throws. */
  #reportFailure(error: unknown): void {
    const given = this.#items.verdicts[this.#items.positions[0] as number]
    this.#observer.onFailure(error, this.#items.ids, given && given.kind === 'dead')
  }

  #invoke(): unknown {
    const { kind, invoke, config, reporter } = this.#runner
    const { values, records } = this.#items
    // The handler may do as it likes with its array.
    const call = (): unknown => invoke(values.slice(), this.#context(), records, this)
    if (!config.telemetry) return call()
    const items = this.#items.handled.map(({ id, meta }) => ({ id, carrier: decodeMeta(meta) }))
    const span = config.telemetry.startProcess({ queue: reporter.name, kind, items })
    this.#span = span
    return span.run(call)
  }

  #watchHandBacks(count: number): void {
    const { values, records, verdicts } = this.#items
    const error = this.#handBacks?.note(count, values.length, records)
    if (!error) return
    // Stored with the retries, it reaches the fleet's status and the dashboard.
    for (const [position, verdict] of verdicts.entries()) {
      if (verdict?.kind === 'retried') verdicts[position] = { ...verdict, error }
    }
    if (this.#handBacks?.takeReport()) this.report(error)
  }

  #accept({ text, refusal }: Returned): Verdict {
    if (refusal && !this.#items.verdicts[0])
      this.#observer.onFailure(refusal, this.#items.ids, true)
    return { kind: 'done', result: text }
  }

  async #applySchema(): Promise<void> {
    const { codec } = this.#runner
    const results = await Promise.all(this.#items.values.map(async (data) => codec.check(data)))
    if (!this.#abort) this.#items.applySchema(results)
  }

  #startTimeout(ms: number): void {
    this.#cancelTimeout = startTimerOn(this.hold?.lease.test?.clock, ms, () => {
      const { kind, reporter } = this.#runner
      const error = new TimeoutError(`A ${kind} of queue "${reporter.name}" ran for over ${ms} ms`)
      this.#abortWith(error, { kind: 'failed', error, batchSize: this.#items.values.length })
      this.#reportFailure(error)
    }).cancel
  }

  #context(): BatchContext<T> {
    return new Context<T>(
      () => this.#signal(),
      (item) => this.#items.attempts(item),
      (item, options) => {
        const delay = options?.delay === undefined ? undefined : checkDelay('delay', options.delay)
        if (this.#listening) this.#items.retry(item, delay)
      },
      (item, error) => {
        if (this.#listening) this.#items.fail(item, error)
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
    const { records, verdicts: own } = this.#items
    const verdicts = records.map((_, position) => own[position] ?? fallback)
    this.#span?.end(verdicts.find(hasError))
    this.#observer.onEnd(verdicts)
  }
}

function hasError(verdict: Verdict): verdict is Verdict & { readonly error: unknown } {
  return 'error' in verdict
}
