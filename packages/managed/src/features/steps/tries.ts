// One try of a step's function, and what its end means for the step.
import { AsyncLocalStorage } from 'node:async_hooks'
import { TimeoutError } from '@pool/core'
import type { Timer } from '@pool/core/extend'
import { checkDelay } from '../../base/check-value.js'
import { UnsupportedError } from '../../base/errors.js'
import { startTimerOn } from '../../base/test-clock.js'
import { wholeTime } from '../../drivers/common/records.js'
import type { ErrorRecord, Transaction } from '../../drivers/contract/queue.js'
import { describeError } from '../../runtime/policy/error-record.js'
import { retryDelayAfter } from '../../runtime/policy/retries.js'
import { decodeItem } from '../../runtime/push/item.js'
import type { Hold } from '../../runtime/work/run.js'
import { encodeAs } from '../jobs/outcome.js'
import { checkTransaction, ignoresTransactions } from '../transactions.js'
import type { StepHolder } from './holder.js'
import type { Outcome } from './outcomes.js'
import type { StepRequest } from './requests.js'
import type { Entry } from './stored.js'
import type { StepContext } from './types.js'
import { commitName } from './within.js'

/** It is first entered by a step, so a process with none pays nothing for it. */
const current = new AsyncLocalStorage<StepTry>()

/**
 * - `ended`: the step has this outcome.
 * - `again`: it is to be tried again at its entry's `until`.
 * - `unstorable`: its value makes the job dead.
 * - `aborted`: its run is over, and nothing of this try counts.
 */
export type TryEnd =
  | { readonly kind: 'ended'; readonly outcome: Outcome }
  | { readonly kind: 'unstorable'; readonly error: unknown }
  | { readonly kind: 'again' | 'aborted' }

/** How a call of the function ended. `final`: it is not worth another try. */
type CallEnd =
  | { readonly kind: 'returned'; readonly value: unknown }
  | { readonly kind: 'threw'; readonly error: unknown; readonly final?: true }
  | { readonly kind: 'retry'; readonly delay: number | undefined }

/** How a step stands when a try begins. */
export interface TryTerms {
  /** An earlier try may have run, even if the entry does not show one. */
  readonly mayBeRepeat: boolean
  /** The handler has seen a failure, so this step may be its compensation. */
  readonly followsFailure: boolean
}

const ABORTED: TryEnd = { kind: 'aborted' }

export class StepTry {
  readonly entry: Entry
  readonly #holder: StepHolder
  readonly #request: StepRequest
  readonly #terms: TryTerms
  /** `beginning`: the entry counts this try, but the function has not been called. */
  #state: 'new' | 'beginning' | 'calling' | 'judging' = 'new'
  #controller: AbortController | undefined
  #abort: { readonly reason: unknown } | undefined
  /** Aborts only with the run, unlike the function's signal. */
  #stopping: AbortController | undefined
  #isStopped = false
  /** What `ctx.retry`, `ctx.fail` or the timeout said, which holds whatever the function does next. */
  #verdict: CallEnd | undefined
  #misuse: unknown
  /** What the function gave to `within`. */
  #offered: string | undefined
  #key: string | undefined

  constructor(holder: StepHolder, entry: Entry, request: StepRequest, terms: TryTerms) {
    this.#holder = holder
    this.entry = entry
    this.#request = request
    this.#terms = terms
  }

  /** The try of this job whose function the caller is in, even if that has ended. */
  static inside(holder: StepHolder): StepTry | undefined {
    const found = current.getStore()
    return found && found.#holder === holder ? found : undefined
  }

  /** Never rejects. */
  async run(): Promise<TryEnd> {
    const holder = this.#holder
    const { entry } = this
    const { mayBeRepeat, followsFailure } = this.#terms
    if (mayBeRepeat) {
      const claimed = holder.values.get(commitName(this.#keyOf()))
      const committed = claimed ?? (await this.#committed(false))
      if (this.#isStopped) return ABORTED
      if (committed !== undefined) return ended(committed)
    }
    if (entry.running) {
      entry.running = undefined
      entry.failures = (entry.failures ?? 0) + 1
      const name = JSON.stringify(entry.name)
      const message = `The process died or stalled, or the run ended, during step ${name}`
      if (entry.failures >= this.#maxAttempts) return this.#giveUp(new Error(message), holder.now)
    }
    this.#state = 'beginning'
    Object.assign(entry, { attempts: entry.attempts + 1, running: true, until: undefined })
    holder.log.update(entry)
    // Otherwise the beginning travels with the next write, and a quick step costs only one.
    const isBounded = this.#request.options.maxAttempts !== undefined
    if (isBounded || followsFailure || holder.mustSave || entry.attempts > 1) {
      if (!(await holder.save()) || this.#isStopped) return ABORTED
    }
    if (holder.mayBeLost && (!(await holder.confirm()) || this.#isStopped)) return ABORTED
    const startedAt = holder.now
    const end = await this.#call()
    return this.#isStopped ? ABORTED : this.#judge(end, startedAt)
  }

  /** Its run is over. With `isExcused` that is not held against the step. */
  stop(reason: unknown, isExcused: boolean): void {
    const { entry } = this
    this.#isStopped = true
    const neverRan = this.#state === 'beginning'
    if (neverRan || (isExcused && this.#state !== 'new')) {
      entry.running = undefined
      if (neverRan) entry.attempts--
      this.#holder.log.update(entry)
    }
    this.#stopping?.abort(reason)
    this.#abortWith(reason)
  }

  /** For `ctx.retry`. */
  retry(delay: number | undefined): void {
    if (delay !== undefined) checkDelay('delay', delay)
    this.#verdict ??= { kind: 'retry', delay }
  }

  /** For `ctx.fail`. */
  fail(error: unknown): void {
    this.#verdict ??= { kind: 'threw', error, final: true }
  }

  /** The error for a step or a wait inside this one. To try again would only repeat it. */
  misuse(call: string): TypeError {
    const name = JSON.stringify(this.entry.name)
    const error = new TypeError(
      `ctx.${call} cannot be called inside step ${name}. Call it from the handler`,
    )
    this.#misuse = error
    return error
  }

  get #maxAttempts(): number {
    return this.#request.options.maxAttempts ?? this.#holder.parts.config.maxAttempts
  }

  #keyOf(): string {
    this.#key ??= this.#holder.log.keyOf(this.entry)
    return this.#key
  }

  async #call(): Promise<CallEnd> {
    const { fn, options } = this.#request
    const { id, parts } = this.#holder
    const { name, attempts: attempt } = this.entry
    const step = new Context(
      attempt,
      () => this.#keyOf(),
      () => this.#signal(),
      (tx, value) => this.#within(tx, value),
    )
    const span = parts.config.telemetry?.startStep({
      queue: parts.queue,
      id,
      name,
      kind: 'step',
      attempt,
    })
    const call = (): unknown => current.run(this, fn, step)
    const timer = this.#startTimeout(options.timeout)
    let end: CallEnd
    this.#state = 'calling'
    try {
      end = { kind: 'returned', value: await (span ? span.run(call) : call()) }
    } catch (error) {
      end = { kind: 'threw', error, ...(error && error === this.#misuse ? { final: true } : {}) }
    }
    timer?.cancel()
    this.#state = 'judging'
    end = this.#verdict ?? end
    span?.end(end.kind === 'threw' && !this.#isStopped ? end : undefined)
    return end
  }

  /** The function is still waited for: neither the next try nor a compensation may overtake it. */
  #startTimeout(ms = Infinity): Timer | undefined {
    if (ms === Infinity) return undefined
    return startTimerOn(this.#holder.parts.jobs.testClock, ms, () => {
      const error = new TimeoutError(
        `Step ${JSON.stringify(this.entry.name)} ran for over ${ms} ms`,
      )
      this.#verdict ??= { kind: 'threw', error }
      this.#abortWith(error)
    })
  }

  async #judge(end: CallEnd, startedAt: number): Promise<TryEnd> {
    const { parts } = this.#holder
    const offered = this.#offered
    if (offered !== undefined && !parts.transactions) {
      if (end.kind === 'returned') return ended(offered)
    } else if (parts.transactions && (offered !== undefined || this.#terms.mayBeRepeat)) {
      // The transaction of an earlier try must not commit after this one's value is stored.
      const committed = await this.#committed(end.kind === 'returned' && offered === undefined)
      if (this.#isStopped) return ABORTED
      if (committed !== undefined) return ended(committed)
      if (end.kind === 'returned' && offered !== undefined) {
        const name = JSON.stringify(this.entry.name)
        const error = new Error(`Step ${name} returned, but its transaction has not committed`)
        return this.#noteFailure(error, false, startedAt)
      }
    }
    if (end.kind === 'threw') return this.#noteFailure(end.error, !!end.final, startedAt)
    if (end.kind === 'retry') return this.#again(end.delay ?? this.#queueDelay())
    try {
      return ended(this.#encode(end.value))
    } catch (error) {
      return { kind: 'unstorable', error }
    }
  }

  #noteFailure(error: unknown, isFinal: boolean, startedAt: number): TryEnd | Promise<TryEnd> {
    const { entry } = this
    const { when, retryDelay } = this.#request.options
    entry.failures = (entry.failures ?? 0) + 1
    let delay: number
    try {
      if (isFinal || entry.failures >= this.#maxAttempts || (when && !when(error))) throw error
      const own = typeof retryDelay === 'function' ? retryDelay(entry.attempts, error) : retryDelay
      delay = own === undefined ? this.#queueDelay() : checkDelay('retryDelay', own)
    } catch (last) {
      return this.#giveUp(last, startedAt)
    }
    entry.error = this.#record(error, startedAt)
    this.#holder.control.report(error, { step: entry.name, attempt: entry.attempts })
    return this.#again(delay)
  }

  async #giveUp(error: unknown, startedAt: number): Promise<TryEnd> {
    if (this.#offered !== undefined || this.#terms.mayBeRepeat) {
      const committed = await this.#committed(true)
      if (this.#isStopped) return ABORTED
      if (committed !== undefined) return ended(committed)
    }
    this.#holder.tellLater(this.entry, error)
    return { kind: 'ended', outcome: { error: this.#record(error, startedAt) } }
  }

  #again(delay: number): TryEnd {
    const holder = this.#holder
    Object.assign(this.entry, { running: undefined, until: holder.now + wholeTime(delay) })
    holder.log.update(this.entry)
    return { kind: 'again' }
  }

  /** Adds a failed try to the history. */
  #record(error: unknown, startedAt: number): ErrorRecord {
    const holder = this.#holder
    const { record, control, parts } = holder
    const step = this.entry.name
    holder.lastError = describeError(error)
    if (!holder.hasEnded) {
      const began = startedAt - holder.lease.skew
      parts.history.failedTry(record, control.hold as Hold, step, began, holder.lastError)
    }
    return holder.lastError
  }

  #queueDelay(): number {
    const { config, report } = this.#holder.parts
    return retryDelayAfter(this.entry.attempts, config.retryDelay, report)
  }

  #encode(value: unknown): string {
    if (value === undefined) return ''
    const what = `Step ${JSON.stringify(this.entry.name)}`
    return encodeAs('value', value, this.#holder.parts.config.maxItemBytes, what)
  }

  async #within<V>(tx: Transaction, value: V): Promise<V> {
    const { parts, id, token } = this.#holder
    const { transactions, storeType, queue } = parts
    checkTransaction(tx)
    if (!transactions && !ignoresTransactions(storeType)) {
      this.#misuse = new UnsupportedError(
        `step.within needs a store that can join a transaction, and queue "${queue}" is on ${storeType}`,
      )
      throw this.#misuse
    }
    if (this.#abort) throw this.#abort.reason
    if (this.#state !== 'calling') throw new TypeError('step.within was called after its try ended')
    const text = this.#encode(value)
    this.#offered = text
    await transactions?.store(tx, { token, id }, this.#keyOf(), text)
    return (text ? decodeItem(text) : undefined) as V
  }

  #committed(closes: boolean): Promise<string | undefined> | undefined {
    const holder = this.#holder
    const { transactions } = holder.parts
    if (!transactions) return undefined
    this.#stopping ??= new AbortController()
    const { signal } = this.#stopping
    return holder.persist(() =>
      transactions.read(holder.id, this.#keyOf(), closes, signal).catch((error) => {
        if (!signal.aborted) throw error
        return undefined
      }),
    )
  }

  #signal(): AbortSignal {
    this.#controller ??= new AbortController()
    if (this.#abort) this.#controller.abort(this.#abort.reason)
    return this.#controller.signal
  }

  #abortWith(reason: unknown): void {
    this.#abort ??= { reason }
    this.#controller?.abort(reason)
  }
}

function ended(text: string): TryEnd {
  return { kind: 'ended', outcome: { value: text || undefined } }
}

/** A class, because a literal with getters is costly to make. A function may destructure it. */
class Context implements StepContext {
  readonly #key: () => string
  readonly #signal: () => AbortSignal

  constructor(
    readonly attempt: number,
    key: () => string,
    signal: () => AbortSignal,
    readonly within: StepContext['within'],
  ) {
    this.#key = key
    this.#signal = signal
  }

  get idempotencyKey(): string {
    return this.#key()
  }

  get signal(): AbortSignal {
    return this.#signal()
  }
}
