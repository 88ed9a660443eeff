import { MessageChannel, type MessagePort } from 'node:worker_threads'
import { abortable, Condition } from '@pool/core/extend'
import type { SharedPool } from '@pool/virtual'
import { closedError } from '../../base/closed-error.js'
import { hintsAt } from '../../drivers/common/watchers.js'
import type {
  DriverCounts,
  DriverHint,
  QueueDriver,
  Transaction,
} from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import { batchSizeOf, controlsOf, type KnownControls } from '../known-controls.js'
import { mayRunAhead } from '../policy/ahead.js'
import type { OnDuplicate } from '../push/admissions.js'
import { ImmediatePusher } from '../push/immediate-pusher.js'
import type { Encode } from '../push/push-source.js'
import { Pusher } from '../push/pusher.js'
import type { Reporter } from '../reporter.js'
import { isEmpty, type Mode } from '../work/backlog.js'
import { CLEARS } from '../work/clears.js'
import { Dispatcher } from '../work/dispatcher.js'
import { registerHolder } from '../work/recall.js'
import type { RecentSummary } from '../work/recent-batches.js'
import type { CreateRun, WorkHooks } from '../work/run.js'
import { Workers } from '../work/workers.js'

/** The types of store on which other processes can add work. */
const SHARED_STORES: readonly unknown[] = ['level', 'redis', 'postgres']

/** The way in for items. */
export type Pushing = Pick<Engine, 'push' | 'pushMany'>

/** A queue with a handler in this process, as its heartbeat describes it. */
export interface Consumer {
  readonly name: string
  readonly driver: QueueDriver
  /** The type of its store. */
  readonly type: string
  /** The option `heartbeat`. */
  readonly isPublished: boolean
  status(): {
    maxWorkers: number
    activeWorkers: number
    longestBatchTime: number
    paused: boolean
    sharedWorkers?: number | undefined
    timeout?: number | undefined
    suspects?: number | undefined
    rateUsedUp?: true | undefined
    recent?: RecentSummary | undefined
  }
}

/** What runs beside an engine on its driver, such as a job queue's dependencies and schedules. */
export interface EngineServices {
  readonly hooks: WorkHooks
  /** Moves the blocked jobs whose dependencies have ended. */
  unblock(): Promise<void>
  /** Is awaited once the last outcome is stored, before the driver closes. Never rejects. */
  close(): Promise<void>
}

/** What an {@link Engine} is made of. */
export interface EngineParts {
  readonly driver: QueueDriver
  /** Whether its type is `immediate`. Its store is then in memory. */
  readonly isImmediate: boolean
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

/**
 * A queue in this process. Items flow one way: pusher, store, dispatcher, workers, store.
 *
 * Nothing holds an `immediate` queue back. Its jobs start at once, paused or not, and also for the
 * handlers of a shutdown. Its batches are never retried, so their pusher runs them and stores nothing.
 */
export class Engine {
  readonly records: QueueDriver
  /** Present if it has a handler, and a built-in store. */
  readonly consumer: Consumer | undefined
  /** Grows whenever items are added. */
  additions = 0
  readonly #isImmediate: boolean
  readonly #services: EngineServices | undefined
  readonly #reporter: Reporter
  readonly #controls: KnownControls
  readonly #lingers: boolean
  /** Keeps the process of an idle worker alive, if other processes can give it work. */
  readonly #keepAlive: MessagePort | undefined
  readonly #pusher: Pusher | ImmediatePusher
  readonly #workers: Workers | undefined
  readonly #dispatcher: Dispatcher | undefined
  readonly #stopWatching: (() => void) | undefined
  readonly #unregister: (() => void) | undefined
  readonly #changed = new Condition()
  #mode: Mode = 'off'
  #maxWorkers: number
  #idleHints = 0
  #isAbandoned = false
  #closed = false

  constructor(parts: EngineParts) {
    const { driver, builtInType, config, controls, reporter, createRun, sharedWorkers } = parts
    const notify = (): void => this.#changed.notifyAll()
    this.records = driver
    this.#isImmediate = parts.isImmediate
    this.#services = parts.services
    this.#reporter = reporter
    this.#controls = controls
    this.#lingers = config.linger > 0
    this.#maxWorkers = config.maxWorkers
    if (parts.isImmediate && !driver.jobs) {
      const batchSize = batchSizeOf(config, config.perGroup?.ordered === true)
      const observer = { onAdded: () => this.additions++, onChange: notify }
      this.#pusher = new ImmediatePusher(batchSize, reporter, createRun, observer)
      return
    }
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

  /** For the fleet's controls. None holds under `immediate`, so there are none to show or to set. */
  get driver(): QueueDriver | undefined {
    return this.#isImmediate ? undefined : this.records
  }

  /** What the operator has set in place of `maxWorkers`. */
  get maxWorkersEach(): number | undefined {
    return this.#dispatcher && this.#controls.maxWorkersEach
  }

  /** Workers that hold a slot. */
  get workers(): number {
    return this.running + (this.#dispatcher?.idleSlots ?? 0)
  }

  /** Batches in the handler. */
  get running(): number {
    return (this.#workers ?? this.#immediate)?.running ?? 0
  }

  async counts(): Promise<DriverCounts> {
    const counts = await this.records.counts()
    return this.#immediate ? { ...counts, active: this.running } : counts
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

  /** The way of pushes through a transaction, if the store can join one. */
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

  /** Says how to work from now on. */
  configure(mode: Mode, maxWorkers: number): void {
    const isUnlimited = this.#isImmediate && !this.#isAbandoned && !this.#closed
    this.#mode = isUnlimited ? 'eager' : mode
    this.#maxWorkers = isUnlimited ? Infinity : maxWorkers
    this.#dispatcher?.configure(this.#mode, this.#maxWorkers)
  }

  /** Resolves once nothing is waiting, active or, if `delayed`, delayed. Rejects once it is closed. */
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

  /** Resolves once no batch runs in this process. */
  async finished(): Promise<void> {
    while (!this.#quiet) await this.#changed.wait()
  }

  /** Aborts the running batches, and puts their items back. */
  abandon(reason: unknown): void {
    this.#isAbandoned = true
    this.configure('off', this.#maxWorkers)
    this.#dispatcher?.abandon(reason)
    this.#immediate?.abandon(reason)
  }

  /** Stores what is on its way, awaits `lastCall`, and lets go of the store. Never rejects. */
  async close(lastCall?: () => Promise<void>): Promise<void> {
    this.#closed = true
    this.configure('off', this.#maxWorkers)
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

  get #immediate(): ImmediatePusher | undefined {
    return this.#pusher instanceof ImmediatePusher ? this.#pusher : undefined
  }

  get #quiet(): boolean {
    return this.#dispatcher?.quiet ?? this.running === 0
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
    if (hintsAt(hint, CLEARS)) void this.#dispatcher?.ahead?.followClear()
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
function suitsClaimsAhead({ driver, config, sharedWorkers }: EngineParts): boolean {
  if (!driver.jobs || config.rate || config.linger > 0 || sharedWorkers) return false
  return mayRunAhead({ failures: 0 }, config.maxAttempts)
}
