import { abortable, checkCount, checkSignal } from '@pool/core/extend'
import { rejectUnknownOptions } from '../base/check-options.js'
import { checkDelay } from '../base/check-value.js'
import { UnsupportedError } from '../base/errors.js'
import { unsupportedByStore } from '../custom-store/to-driver.js'
import { CALL_SIZE, chunksOf } from '../features/batching.js'
import { checkTransaction, ignoresTransactions } from '../features/transactions.js'
import type { Engine, Pushing } from '../runtime/engine/engine.js'
import type { QueueEvents } from '../runtime/events.js'
import { encodeMeta, joinMeta } from '../runtime/meta.js'
import { type Codec, type PushTerms, showBody } from '../runtime/push/codec.js'
import type { Reporter } from '../runtime/reporter.js'
import { checkGroupName, checkPriority } from '../settings/limits.js'
import type { Config } from '../settings/resolve.js'
import type { Tracing } from '../settings/telemetry.js'
import { checkIds, flushesDelayed, PUSH_OPTION_NAMES, shutdownTimeout } from './arguments.js'
import { createFleet } from './fleet.js'
import type { Fleet } from './fleet-types.js'
import { Lifecycle } from './lifecycle.js'
import type {
  DeadItem,
  FlushOptions,
  PushOptions,
  QueueHandle,
  QueueStats,
  ShutdownOptions,
  Transaction,
} from './managed-queue.js'

/** A queue that has been opened, in its parts. */
export interface OpenedQueue<T> {
  readonly config: Config<T>
  readonly codec: Codec<T>
  readonly reporter: Reporter<T>
  readonly engine: Engine
  readonly type: string
  /** False on a user's own `Store`. */
  readonly isBuiltIn: boolean
  readonly hasHandler: boolean
}

/** What every kind of queue has: its controls, the operator's calls, and the checks of a push. */
export abstract class QueueBase<Pushed, T> implements QueueHandle, AsyncDisposable {
  readonly name: string
  readonly type: string
  readonly itemType: string
  readonly hasHandler: boolean
  readonly fleet: Fleet<Pushed>
  protected readonly codec: Codec<T>
  protected readonly engine: Engine
  readonly #isBuiltIn: boolean
  readonly #telemetry: Tracing | undefined
  readonly #events: Reporter<T>['events']
  readonly #lifecycle: Lifecycle

  constructor(parts: OpenedQueue<T>) {
    const { config, codec, reporter, engine, type, isBuiltIn, hasHandler } = parts
    this.name = reporter.name
    this.type = type
    this.itemType = config.itemType ?? 'unknown'
    this.hasHandler = hasHandler
    this.fleet = createFleet({
      name: this.name,
      driver: () => {
        this.checkOpen()
        return engine.driver
      },
      clearGroup: (group) => this.clearGroup(group),
      retryGroup: (group) => this.retryGroup(group),
    })
    this.#isBuiltIn = isBuiltIn
    this.#telemetry = config.telemetry
    this.codec = codec
    this.#events = reporter.events
    this.engine = engine
    this.#lifecycle = new Lifecycle(engine, config, reporter as Reporter)
  }

  get unique(): boolean {
    return this.codec.isUnique
  }

  get paused(): boolean {
    return this.#lifecycle.paused
  }

  get closed(): boolean {
    return this.#lifecycle.isStopped
  }

  get workers(): number {
    return this.engine.workers
  }

  get activeWorkers(): number {
    return this.engine.running
  }

  get maxWorkers(): number {
    return this.#lifecycle.maxWorkers
  }

  set maxWorkers(limit: number) {
    this.#lifecycle.maxWorkers = checkCount('maxWorkers', limit)
  }

  /** For the manager: grows whenever this process adds items. */
  get additions(): number {
    return this.engine.additions
  }

  abstract pushMany(items: Iterable<Pushed>, options?: PushOptions): Promise<number>

  async size(): Promise<number> {
    const { waiting, delayed } = await this.records.counts()
    return waiting + delayed
  }

  async stats(): Promise<QueueStats> {
    this.checkOpen()
    const { waiting, delayed, active, dead } = await this.engine.counts()
    return { waiting, delayed, active, dead }
  }

  async flush(options?: FlushOptions): Promise<void> {
    const delayed = flushesDelayed('flush', options)
    checkSignal(options?.signal)?.throwIfAborted()
    this.checkOpen()
    if (!this.hasHandler)
      throw new TypeError(`Queue "${this.name}" has no handler to flush it with`)
    if (!delayed && !this.#isBuiltIn) throw unsupportedByStore('flush with delayed: false')
    const letGo = this.#lifecycle.keepWorking()
    try {
      await this.engine.emptied(options?.signal, delayed)
    } finally {
      letGo()
    }
  }

  async clear(): Promise<void> {
    await this.records.clear()
  }

  start(): void {
    this.resume()
  }

  pause(): void {
    this.#lifecycle.paused = true
  }

  resume(): void {
    this.#lifecycle.paused = false
  }

  cancel(reason?: unknown): void {
    this.#lifecycle.cancel(reason)
  }

  async shutdown(options?: ShutdownOptions): Promise<void> {
    const timeout = shutdownTimeout(options)
    const signal = checkSignal(options?.signal)
    signal?.throwIfAborted()
    // A second call that names no time leaves the first one's alone.
    if (!this.closed || options?.timeout !== undefined) this.#lifecycle.stop(timeout)
    await abortable(this.#lifecycle.close(), signal)
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.shutdown()
  }

  async deadItems(options?: { offset?: number; limit?: number }): Promise<DeadItem<Pushed>[]> {
    rejectUnknownOptions('deadItems', options, ['offset', 'limit'])
    const offset = checkCount('offset', options?.offset ?? 0, 0)
    const limit = checkCount('limit', options?.limit ?? Infinity, 0)
    const records = this.records
    const page = limit === 0 || offset === Infinity ? [] : await records.listDead({ offset, limit })
    return page.map(({ id, itemId, body, group, error, attempts, failedAt }) => ({
      id,
      ...(itemId !== undefined && { itemId }),
      item: showBody(body) as Pushed,
      ...(group && { group }),
      error: { ...error },
      attempts,
      failedAt: new Date(failedAt),
    }))
  }

  async retryDead(ids?: string[]): Promise<number> {
    return this.records.retryDead(checkIds(ids))
  }

  async clearDead(ids?: string[]): Promise<number> {
    return this.records.clearDead(checkIds(ids))
  }

  on<E extends keyof QueueEvents>(
    event: E,
    listener: (event: QueueEvents<T>[E]) => void,
  ): () => void {
    return this.#events.on(event, listener)
  }

  /** For the manager. It is a method, since a copy or a log of the queue should not have it. */
  lifecycle(): Lifecycle {
    return this.#lifecycle
  }

  /** Lets the workers begin once the caller has the queue. */
  launch(): this {
    this.#lifecycle.launch()
    return this
  }

  protected clearGroup(group: string): Promise<number> {
    return this.records.clear(group)
  }

  /** All are listed first, so that an item which dies again at once is not retried for ever. */
  protected async retryGroup(group: string): Promise<number> {
    if (!this.#isBuiltIn) throw unsupportedByStore("A group's retryDead")
    const ids: string[] = []
    for (let isFull = true; isFull; ) {
      const page = await this.records.listDead({ offset: ids.length, limit: CALL_SIZE, group })
      for (const { id } of page) ids.push(id)
      isFull = page.length === CALL_SIZE
    }
    let retried = 0
    for (const chunk of chunksOf(ids, CALL_SIZE)) retried += await this.records.retryDead(chunk)
    return retried
  }

  /** Throws unless a push may begin, and gives what it says of all its items. */
  protected admit(
    options: PushOptions | undefined,
    call = 'A push',
    optionNames: readonly string[] = PUSH_OPTION_NAMES,
  ): PushTerms {
    rejectUnknownOptions(call, options, optionNames)
    checkSignal(options?.signal)?.throwIfAborted()
    this.checkOpen()
    return {
      delay: options?.delay === undefined ? 0 : checkDelay('delay', options.delay),
      group: options?.group === undefined ? undefined : checkGroupName('group', options.group),
      priority: options?.priority === undefined ? undefined : checkPriority(options.priority),
      meta: undefined,
    }
  }

  /**
   * Makes a push, in a span whose context its items carry if the queue is traced. A push of many
   * resolves to their number, and no other push to a number.
   */
  protected traceSend<R>(
    terms: PushTerms,
    id: string | undefined,
    send: (terms: PushTerms) => Promise<R>,
  ): Promise<R> {
    const span = this.#telemetry?.startSend({ queue: this.name, id })
    if (!span) return send(terms)
    const sending = send({ ...terms, meta: joinMeta(terms.meta, encodeMeta(span.carrier)) })
    return sending.then(
      (value) => {
        if (typeof value === 'number') span.setCount(value)
        span.end()
        return value
      },
      (error) => {
        span.end({ error })
        throw error
      },
    )
  }

  /** Where the pushes go that are to commit with a transaction. */
  protected targetWithin(tx: Transaction): Pushing {
    checkTransaction(tx)
    if (!this.#isBuiltIn) throw unsupportedByStore('within')
    const target = ignoresTransactions(this.type) ? this.engine : this.engine.within(tx)
    if (target) return target
    throw new UnsupportedError(
      `within needs a store that can join a transaction, and queue "${this.name}" is on ${this.type}. Push after the commit instead`,
    )
  }

  protected get records(): Engine['records'] {
    this.checkOpen()
    return this.engine.records
  }

  protected checkOpen(): void {
    this.#lifecycle.checkOpen()
  }
}
