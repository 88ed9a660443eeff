import { abortable, Condition } from '@pool/core/extend'
import type { SharedPool } from '@pool/virtual'
import { closedError } from '../../base/closed-error.js'
import { warnOnce } from '../../base/warn.js'
import { isOnServer } from '../../drivers/common/on-server.js'
import type {
  AddedRecord,
  DriverHint,
  QueueDriver,
  Transaction,
} from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import { controlsOf, type KnownControls } from '../known-controls.js'
import type { Encode } from '../push/push-source.js'
import { Pusher } from '../push/pusher.js'
import type { Reporter } from '../reporter.js'
import { isEmpty, type Mode } from '../work/backlog.js'
import { Dispatcher } from '../work/dispatcher.js'
import { type CreateRun, Workers } from '../work/workers.js'
import type { Consumer, Engine, EngineServices, Pushing } from './engine.js'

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
  readonly companion?: EngineServices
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
  /** Its watch of a server keeps the process alive anyway, so it is spared a count each time it is idle. */
  readonly #isRemote: boolean
  readonly #pusher: Pusher
  readonly #workers: Workers | undefined
  readonly #dispatcher: Dispatcher | undefined
  readonly #stopWatching: (() => void) | undefined
  readonly #changed = new Condition()
  #mode: Mode = 'off'
  #maxWorkers: number
  #idleHints = 0
  #warnedOfNoGroup = false
  #closed = false

  constructor(parts: StoredEngineParts) {
    const { driver, builtInType, config, controls, reporter, createRun, sharedWorkers } = parts
    const notify = (): void => this.#changed.notifyAll()
    this.records = driver
    this.#services = parts.services ?? parts.companion
    this.#reporter = reporter
    this.#controls = controls
    this.#lingers = config.linger > 0
    this.#isRemote = isOnServer(builtInType)
    this.#maxWorkers = config.maxWorkers
    this.#pusher = new Pusher(driver, config, controls, reporter, {
      onOffer: (records) => {
        this.#checkGroups(records)
        if (builtInType) this.#dispatcher?.claimBehind(records)
      },
      onAdded: () => this.#onAdded(),
      onDrained: notify,
    })
    if (!createRun) return
    const workers = new Workers(driver, config, controls, reporter, createRun)
    const shared = sharedWorkers?.createVirtualPool({ share: config.share })
    this.#workers = workers
    this.#dispatcher = new Dispatcher(driver, workers, config, controls, shared, {
      onQuiet: notify,
      onOutage: reporter.report,
    })
    this.#stopWatching = driver.watch((hint) => this.#onHint(hint))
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

  pushMany(items: Iterable<unknown>, encode: Encode, signal?: AbortSignal): Promise<number> {
    return this.#pusher.push(items, true, encode, signal)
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
      { onOffer: (records) => this.#checkGroups(records), onAdded() {}, onDrained() {} },
    )
    return {
      push: (item, encode, signal) => pusher.push([item], false, encode, signal),
      pushMany: (items, encode, signal) => pusher.push(items, true, encode, signal),
    }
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
    if (this.#workers) await abortable(this.#workers.settled(), signal)
  }

  async finished(): Promise<void> {
    while (!this.#quiet) await this.#changed.wait()
  }

  abandon(reason: unknown): void {
    this.#workers?.abandon(reason)
  }

  async close(lastCall?: () => Promise<void>): Promise<void> {
    this.#closed = true
    this.#changed.notifyAll()
    this.#stopWatching?.()
    this.#pusher.close()
    // A claim that is still in flight will put back what it gets.
    await this.finished()
    const settled = this.#workers?.close()
    while (!this.#pusher.drained) await this.#changed.wait()
    await settled
    await Promise.all([lastCall?.(), this.#services?.close()])
    try {
      await this.records.close()
    } catch (error) {
      this.#reporter.report(error)
    }
  }

  get #quiet(): boolean {
    return this.#dispatcher?.quiet ?? true
  }

  #onAdded(): void {
    this.additions++
    // A store need only hint at the first item, and a lingering batch wants to know of each.
    if (this.#lingers) this.#dispatcher?.wake()
  }

  #checkGroups(records: readonly AddedRecord[]): void {
    if (!this.#controls.hasPerGroup || this.#warnedOfNoGroup) return
    if (records.every(({ group }) => group !== undefined)) return
    this.#warnedOfNoGroup = true
    warnOnce(
      `Queue "${this.#reporter.name}" has perGroup, and an item was pushed to it with no group. All such ` +
        'items share one group and its limits. Give the option group, to the queue or to the push.',
    )
  }

  /** If the store is down, the next claim reports that, and its answer tells as much as this. */
  async #readControls(): Promise<void> {
    const state = await this.records.fleet().catch(() => undefined)
    if (!state) return
    Object.assign(this.#controls, controlsOf(state))
    this.#dispatcher?.followControls()
  }

  #onHint(hint: DriverHint): void {
    if (hint === 'controls') void this.#readControls()
    if (hint === 'cancel') this.#workers?.checkForCancels()
    if (hint === 'work') this.#dispatcher?.wake()
    if (hint !== 'idle') return
    this.#idleHints++
    this.#changed.notifyAll()
    if (!this.#isRemote) void this.#dispatcher?.checkIdle()
  }
}
