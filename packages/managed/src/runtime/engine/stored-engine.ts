import { MessageChannel, type MessagePort } from 'node:worker_threads'
import { abortable, Condition } from '@pool/core/extend'
import type { SharedPool } from '@pool/virtual'
import { closedError } from '../../base/closed-error.js'
import type { DriverHint, QueueDriver, Transaction } from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import { controlsOf, type KnownControls } from '../known-controls.js'
import { mayRunAhead } from '../policy/ahead.js'
import type { OnDuplicate } from '../push/admissions.js'
import type { Encode } from '../push/push-source.js'
import { Pusher } from '../push/pusher.js'
import type { Reporter } from '../reporter.js'
import { isEmpty, type Mode } from '../work/backlog.js'
import { Dispatcher } from '../work/dispatcher.js'
import { registerHolder } from '../work/recall.js'
import type { CreateRun } from '../work/run.js'
import { Workers } from '../work/workers.js'
import type { Consumer, Engine, EngineServices, Pushing } from './engine.js'

/** The types of store on which other processes can add work. */
const SHARED_STORES: readonly unknown[] = ['level', 'redis', 'postgres']

/** What a {@link StoredEngine} is made of. */
export interface StoredEngineParts {
  readonly driver: QueueDriver
  /** The type of its store, if that is a built-in one. A user's own gets no call that it can do without. */
  readonly builtInType: string | undefined
  readonly config: Config
  readonly controls: KnownControls
  readonly reporter: Reporter
  /** Absent if the queue has no handler. */
  readonly createRun: CreateRun | undefined
  /** A manager's `workers`. */
  readonly sharedWorkers: SharedPool | undefined
  readonly services?: EngineServices
}

/** A queue on a store. Items flow one way: pusher, store, dispatcher, workers, store. */
export class StoredEngine implements Engine {
  readonly records: QueueDriver
  readonly consumer: Consumer | undefined
  additions = 0
  readonly #services: EngineServices | undefined
  readonly #reporter: Reporter
  readonly #controls: KnownControls
  readonly #lingers: boolean
  /** Keeps the process of an idle worker alive, if other processes can give it work. */
  readonly #keepAlive: MessagePort | undefined
  readonly #pusher: Pusher
  readonly #workers: Workers | undefined
  readonly #dispatcher: Dispatcher | undefined
  readonly #stopWatching: (() => void) | undefined
  readonly #unregister: (() => void) | undefined
  readonly #changed = new Condition()
  #mode: Mode = 'off'
  #maxWorkers: number
  #idleHints = 0
  #closed = false

  constructor(parts: StoredEngineParts) {
    const { driver, builtInType, config, controls, reporter, createRun, sharedWorkers } = parts
    const notify = (): void => this.#changed.notifyAll()
    this.records = driver
    this.#services = parts.services
    this.#reporter = reporter
    this.#controls = controls
    this.#lingers = config.linger > 0
    this.#maxWorkers = config.maxWorkers
    this.#pusher = new Pusher(driver, config, controls, reporter, {
      onOffer: (records) => {
        if (builtInType) this.#dispatcher?.claimBehind(records)
      },
      onAdded: () => this.#onAdded(),
      onDrained: notify,
    })
    if (!createRun) return
    const workers = new Workers(
      driver,
      config,
      controls,
      reporter,
      createRun,
      !!builtInType,
      parts.services?.hooks,
    )
    const shared = sharedWorkers?.createVirtualPool({ share: config.share })
    this.#workers = workers
    // A wrapper of one of our stores has its type.
    const isShared = SHARED_STORES.includes(builtInType ?? config.store?.type)
    this.#dispatcher = new Dispatcher({
      driver,
      workers,
      settings: config,
      controls,
      shared,
      claimsAhead: isShared && suitsClaimsAhead(parts),
      onQuiet: notify,
      onOutage: reporter.report,
    })
    this.#stopWatching = driver.watch((hint) => this.#onHint(hint))
    this.#unregister = registerHolder(reporter.name, this.#dispatcher)
    if (isShared) {
      this.#keepAlive = new MessageChannel().port1
      this.#keepAlive.ref()
    }
    if (!builtInType) return
    this.consumer = {
      name: reporter.name,
      driver,
      type: builtInType,
      isPublished: config.heartbeat !== false,
      status: () => ({
        maxWorkers: controls.maxWorkersEach ?? this.#maxWorkers,
        activeWorkers: workers.running,
        longestBatchTime: workers.longestBatchTime,
        paused: this.#mode === 'off',
        sharedWorkers: sharedWorkers?.workers,
        timeout: config.timeout,
        suspects: workers.suspects,
        rateUsedUp: this.#dispatcher?.isRateUsedUp || undefined,
        recent: workers.recent.summary(),
      }),
    }
  }

  get driver(): QueueDriver | undefined {
    return this.records
  }

  get maxWorkersEach(): number | undefined {
    return this.#dispatcher && this.#controls.maxWorkersEach
  }

  get workers(): number {
    return this.running + (this.#dispatcher?.idleSlots ?? 0)
  }

  get running(): number {
    return this.#workers?.running ?? 0
  }

  push(item: unknown, encode: Encode, signal?: AbortSignal): Promise<void> {
    return this.#pusher.push([item], false, encode, signal)
  }

  pushMany(
    items: Iterable<unknown>,
    encode: Encode,
    signal?: AbortSignal,
    onDuplicate?: OnDuplicate,
  ): Promise<number> {
    return this.#pusher.push(items, true, encode, signal, onDuplicate)
  }

  within(tx: Transaction): Pushing | undefined {
    const { addWithin } = this.records
    if (!addWithin) return undefined
    // A line of its own, since an open transaction must hold up no other push.
    const pusher = new Pusher(
      { ...this.records, add: (records) => addWithin(tx, records) },
      { capacity: Infinity, pushTimeout: 0 },
      this.#controls,
      this.#reporter,
      { onOffer() {}, onAdded() {}, onDrained() {} },
    )
    return {
      push: (item, encode, signal) => pusher.push([item], false, encode, signal),
      pushMany: (items, encode, signal, onDuplicate) =>
        pusher.push(items, true, encode, signal, onDuplicate),
    }
  }

  /** Whether it may claim jobs for workers that are still busy. */
  get claimsAhead(): boolean {
    return this.#dispatcher?.ahead !== undefined
  }

  /** From now on it claims only for free workers. */
  stopClaimingAhead(): void {
    void this.#dispatcher?.ahead?.suspend()
  }

  configure(mode: Mode, maxWorkers: number): void {
    this.#mode = mode
    this.#maxWorkers = maxWorkers
    this.#dispatcher?.configure(mode, maxWorkers)
  }

  async emptied(signal: AbortSignal | undefined, delayed: boolean): Promise<void> {
    const until = async (condition: () => boolean): Promise<void> => {
      while (!this.#closed && !condition()) await this.#changed.wait({ signal })
      if (this.#closed) throw closedError(this.#reporter.name)
    }
    const settled = (): boolean => this.#pusher.drained && this.#quiet
    for (let blockedBefore = 0; ; ) {
      // Only a claim makes the records that have fallen due wait.
      const claimed = delayed ? undefined : this.#dispatcher?.claimAfresh()
      await until(() => settled() && (claimed?.() ?? true))
      const hints = this.#idleHints
      const additions = this.additions
      const counts = await abortable(this.records.counts(), signal)
      const { blocked = 0 } = counts
      const empty = delayed ? isEmpty(counts) && blocked === 0 : isEmpty({ ...counts, delayed: 0 })
      if (!empty) {
        blockedBefore = 0
        await until(() => hints !== this.#idleHints)
      } else if (blocked > 0 && blocked !== blockedBefore) {
        // Those that can move are due. We are through once a try has moved none.
        blockedBefore = blocked
        await abortable((this.#services as EngineServices).unblock(), signal)
      } else if (settled() && additions === this.additions) break
    }
    // The last outcomes are stored, but their answer, and so their `finish`, may be yet to come.
    if (this.#workers) await abortable(this.#workers.outbox.settled(), signal)
  }

  async finished(): Promise<void> {
    while (!this.#quiet) await this.#changed.wait()
  }

  abandon(reason: unknown): void {
    this.#dispatcher?.abandon(reason)
  }

  async close(lastCall?: () => Promise<void>): Promise<void> {
    this.#closed = true
    this.#changed.notifyAll()
    this.#stopWatching?.()
    this.#unregister?.()
    this.#pusher.close()
    // A claim that is still in flight will put back what it gets.
    await this.finished()
    const settled = this.#workers?.close()
    while (!this.#pusher.drained) await this.#changed.wait()
    await settled
    await Promise.all([lastCall?.(), this.#services?.close()])
    const letGo = (): Promise<void> => this.records.close().catch(this.#reporter.report)
    // A handler that outlasts the shutdown still has a place to give back when it ends.
    const placesFreed = this.#workers?.placesFreed
    if (placesFreed) void placesFreed.then(letGo)
    else await letGo()
    this.#keepAlive?.close()
  }

  get #quiet(): boolean {
    return this.#dispatcher?.quiet ?? true
  }

  #onAdded(): void {
    this.additions++
    // A store need only hint at the first item, and a lingering batch wants to know of each.
    if (this.#lingers) this.#dispatcher?.wake()
  }

  /** If the store is down, the next claim reports that, and its answer tells as much as this. */
  async #readControls(): Promise<void> {
    const state = await this.records.fleet().catch(() => undefined)
    if (!state) return
    Object.assign(this.#controls, controlsOf(state))
    this.#dispatcher?.followControls()
  }

  #onHint(hint: DriverHint): void {
    if (hint === 'controls' || hint === 'cancel' || hint === 'reset')
      this.#dispatcher?.ahead?.recall()
    if (hint === 'controls') void this.#readControls()
    if (hint === 'cancel') this.#workers?.leases.checkForCancels()
    if (hint === 'work') this.#dispatcher?.wake()
    if (hint !== 'idle') return
    this.#idleHints++
    this.#changed.notifyAll()
    if (!this.#keepAlive) void this.#dispatcher?.checkIdle()
  }
}

/**
 * A batch queue hides its round trips in its batches, and a claim frees an item's unique key. Under
 * a `rate` or a manager's `workers`, how long a job would be held does not follow from the handler.
 */
function suitsClaimsAhead({ driver, config, sharedWorkers }: StoredEngineParts): boolean {
  if (!driver.jobs || config.rate || config.linger > 0 || sharedWorkers) return false
  return mayRunAhead({ failures: 0 }, config.maxAttempts)
}
