import type { DriverOperations } from '../common/handle.js'
import { BLANK_HISTORY } from '../common/records.js'
import { Watchers } from '../common/watchers.js'
import type { ControlChange, FleetState, GroupState } from '../contract/controls.js'
import type {
  AddedRecord,
  Admission,
  ClaimReply,
  ClaimRequest,
  DeadEntry,
  DriverCounts,
  DriverHint,
  DriverOpenOptions,
  DriverPage,
  Heartbeat,
  LeasedBatch,
  ListedRecord,
  PageRequest,
  Renewal,
  ScanRequest,
  Settlement,
  SettleReply,
} from '../contract/queue.js'
import type { AddOptions } from '../contract/records.js'
import { admit } from './adding.js'
import { batchesOf, Claim, outlook } from './claiming.js'
import { control } from './controlling.js'
import type { Heartbeats } from './heartbeats.js'
import { LocalJobs } from './jobs/driver.js'
import type { Lease } from './lease.js'
import { countActive, fleetState, listGroups, scan } from './listing.js'
import { positionOf } from './pages.js'
import { Receipts } from './receipts.js'
import { Rules } from './rules.js'
import { settle, takeBack } from './settling.js'
import { type QueueHome, restamped, type Storage } from './storage.js'
import { MIN_SKEW, realTime, replayedTime, type Time } from './time.js'

/**
 * One queue in this process, in memory or in LevelDB. Each call is a job of its home. A hint may go
 * out before its change is stored: whatever a watcher does about it is a later job.
 */
export class LocalQueue implements DriverOperations {
  readonly place: unknown
  readonly jobs: LocalJobs | undefined
  readonly #home: QueueHome
  readonly #heartbeats: Heartbeats
  readonly #receipts = new Receipts()
  readonly #watchers = new Watchers()
  #rules: Rules | undefined
  /** Set by the first job, which knows the time that was stored. */
  #time!: Time
  #clock: (() => number) | undefined
  #claims = 0
  #owned = false

  constructor(home: QueueHome, heartbeats: Heartbeats, jobs: boolean) {
    this.jobs = jobs
      ? new LocalJobs({
          run: (work) => this.#run(work),
          promote: (rules, now) => this.#promote(rules, now),
          tell: (...hints) => this.#watchers.tell(...hints),
          time: () => this.#time,
        })
      : undefined
    this.place = home.place
    this.#home = home
    this.#heartbeats = heartbeats
  }

  /** The first open frees the leases of the former owner. */
  async open({ clock }: DriverOpenOptions): Promise<void> {
    this.#clock = clock
    if (this.#owned) return
    await this.#run((rules, now) => this.#takeBack(rules, this.#expired(rules), now))
    this.#owned = true
  }

  add(records: readonly AddedRecord[], { capacity, token }: AddOptions): Promise<Admission[]> {
    const addAll = (rules: Rules, now: number): Admission[] => {
      const results = records.map((record) => admit(rules, record, capacity, now))
      if (this.#receipts.keep(token, results)) {
        rules.storage.undoOnFailure(() => this.#receipts.forget(token))
        this.#watchers.tell('work')
      }
      return results
    }
    return this.#run((rules, now) => {
      const repeated = this.#receipts.find(token)
      if (repeated) return repeated
      if (rules.groups.plain || rules.backlog.nextDue > now) return addAll(rules, now)
      return this.#promote(rules, now).then(() => addAll(rules, now))
    })
  }

  claim(request: ClaimRequest): Promise<ClaimReply> {
    return this.#run(async (rules, now) => {
      const { storage, state, keys, scheduler, backlog } = rules
      const repeated = storage.leases.get(request.token)
      if (!repeated) {
        if (backlog.nextDue <= now) await this.#promote(rules, now)
        const expired = this.#expired(rules)
        if (expired.length > 0) await this.#takeBack(rules, expired, now)
      }
      if (scheduler.isBehind(now)) await scheduler.catchUp(now)
      const batches = repeated ? batchesOf(rules, repeated, now) : this.#lease(rules, request, now)
      if (batches.length > 0) this.#time.leases.start(request.token, request.leaseTime)
      if (keys.hasStrays) await keys.freeStrays()
      if (scheduler.isBehind(now)) await scheduler.catchUp(now)
      const { startable, changesAt } = outlook(rules, request.batchSize, now)
      this.#time.expect(changesAt)
      return {
        batches,
        startable,
        waiting: state.waiting,
        nextDue: this.#time.leases.timeUntilFirst(storage.leases.keys(), changesAt - now),
        ordered: state.options.perGroup?.ordered === true,
        maxWorkersEach: state.overrides?.maxWorkersEach,
      }
    })
  }

  renew(token: string, leaseTime: number): Promise<Renewal> {
    const { leases } = this.#time
    // At once too, since the job may wait long behind others.
    if (leases.isRunning(token)) leases.start(token, leaseTime)
    return this.#run(({ storage, jobs }) => {
      const held = storage.leases.has(token)
      if (held) leases.start(token, leaseTime)
      if (!jobs) return { held }
      const holds = (id: string): boolean => jobs.active.get(id)?.lease.token === token
      const cancelled = [...jobs.cancelling].filter(holds)
      if (cancelled.length === 0) return { held, cancelled }
      return { held, cancelled, reasons: cancelled.map((id) => jobs.tables.jobs.get(id)?.cancel) }
    })
  }

  settle(token: string, outcomes: readonly Settlement[]): Promise<SettleReply> {
    return this.#run((rules, now) => {
      const { storage, state, groups, backlog } = rules
      const lease = storage.leases.get(token)
      if (!lease) return { stale: outcomes.map(({ record }) => record.id) }
      const [size, workers] = [backlog.size, groups.workers]
      const reply = settle(rules, lease, outcomes, now, this.#time.wall)
      if (lease.size === 0) this.#stopTimer(storage, token)
      const freed = !groups.plain && state.waiting > 0 && groups.workers < workers
      if (freed || backlog.size > size) this.#watchers.tell('work')
      if (state.waiting + storage.leases.size === 0) this.#watchers.tell('idle')
      return reply
    })
  }

  has(key: string): Promise<boolean> {
    return this.#run(({ storage, keys }) => keys.isTaken(storage.keyFor(key)))
  }

  counts(): Promise<DriverCounts> {
    return this.#run((rules, now) => {
      const { waiting, delayed, dead } = rules.state
      const nextDelayed = delayed.count > 0 ? Math.max(0, rules.backlog.nextDue - now) : undefined
      const active = countActive(rules)
      const blocked = rules.jobs?.state.blocked.count
      return { waiting, delayed: delayed.count, active, dead: dead.count, nextDelayed, blocked }
    })
  }

  clear(group?: string): Promise<number> {
    return this.#run(async ({ state, backlog }, now) => {
      const cleared = await backlog.clear(group, now)
      this.#watchers.tell('room', 'idle')
      // The record that the queue's rate waited for may have gone.
      if (state.waiting > 0) this.#watchers.tell('work')
      return cleared
    })
  }

  async scan(request: ScanRequest): Promise<DriverPage<ListedRecord>> {
    const from = positionOf(request.state, request.cursor)
    return this.#run((rules) => scan(rules, request, from, this.#time.skew))
  }

  listDead({ offset, limit }: { offset: number; limit: number }): Promise<DeadEntry[]> {
    return this.#run(({ dead }) => dead.page(offset, limit))
  }

  retryDead(ids?: readonly string[]): Promise<number> {
    return this.#run(({ dead, backlog, scheduler }, now) =>
      dead.each(ids, (key, record) => {
        dead.remove(key)
        backlog.enqueue(restamped(record, now, BLANK_HISTORY), now)
        return scheduler.checkpoint(now)
      }),
    ).finally(() => this.#watchers.tell('work'))
  }

  clearDead(ids?: readonly string[]): Promise<number> {
    return this.#run(({ dead, storage, jobs }) =>
      dead.each(ids, async (key, { id }) => {
        await jobs?.removeValues(id)
        jobs?.remove(id)
        dead.remove(key)
        await storage.checkpoint()
      }),
    )
  }

  control(change: ControlChange): Promise<void> {
    return this.#run(async (rules, now) => {
      if (await control(rules, change, now)) this.#watchers.tell('controls', 'work', 'room')
    })
  }

  fleet(): Promise<FleetState> {
    return this.#run(async (rules, now) => {
      if (rules.scheduler.isBehind(now)) await rules.scheduler.catchUp(now)
      return fleetState(rules, now)
    })
  }

  async groups(
    request: PageRequest & { only?: string | undefined },
  ): Promise<DriverPage<GroupState>> {
    const from = positionOf('groups', request.cursor)
    return this.#run((rules, now) => listGroups(rules, request, from, now, this.#time.skew))
  }

  async heartbeat(process: string, report: string | undefined, lifetime: number): Promise<void> {
    this.#heartbeats.put(process, report, lifetime, this.#clock?.())
  }

  async heartbeats(): Promise<Heartbeat[]> {
    return this.#heartbeats.list(this.#clock?.())
  }

  watch(listener: (hint: DriverHint) => void): () => void {
    return this.#watchers.add(listener)
  }

  #run<R>(work: (rules: Rules, now: number) => R | Promise<R>): Promise<R> {
    return this.#home.run((storage) => {
      const rules = this.#rules?.storage === storage ? this.#rules : this.#load(storage)
      const now = this.#time.now()
      const result = work(rules, now)
      if (!(result instanceof Promise)) return this.#finish(rules, now, result)
      return result.then((value) => this.#finish(rules, now, value))
    })
  }

  #load(storage: Storage): Rules {
    const { skew, time } = storage.state
    this.#time ??= this.#clock
      ? replayedTime(() => this.#clock?.() ?? Date.now())
      : realTime(skew, time)
    for (const { order } of storage.leases.values())
      this.#claims = Math.max(this.#claims, order + 1)
    if (this.#rules) this.jobs?.publishUnknown()
    this.#rules = new Rules(storage)
    return this.#rules
  }

  #finish<R>(rules: Rules, now: number, result: R): R {
    const { scheduler, backlog, jobs } = rules
    if (jobs) this.jobs?.publish(jobs)
    scheduler.reindex(now)
    this.#time.expect(backlog.nextDue)
    this.#recordTime(rules, now)
    return result
  }

  /** Leaves in the state what the next owner's clock goes on from. */
  #recordTime({ storage, state, groups }: Rules, now: number): void {
    // A queue in format 1 with no delayed record stores no time that matters.
    if (groups.plain && state.delayed.count === 0) {
      state.skew = undefined
      state.time = undefined
      return
    }
    const { skew } = this.#time
    // Even a read stores a step, or the next owner would take it for time between the runs.
    if (Math.abs(skew - (state.skew ?? 0)) >= MIN_SKEW) storage.stateChanged()
    state.skew = skew || undefined
    state.time = now
  }

  async #promote({ state, backlog, scheduler }: Rules, now: number): Promise<void> {
    const { waiting } = state
    await backlog.promote(now)
    scheduler.reindex(now)
    if (state.waiting > waiting) this.#watchers.tell('work')
  }

  #lease(rules: Rules, request: ClaimRequest, now: number): LeasedBatch[] {
    const claim = new Claim(rules, request, now)
    claim.fill()
    claim.lease(this.#claims++)
    if (claim.batches.length > 0) this.#watchers.tell('room')
    return claim.batches
  }

  #expired({ storage: { leases } }: Rules): Lease[] {
    return this.#time.leases.expired(leases.keys()).map((token) => leases.get(token) as Lease)
  }

  async #takeBack(rules: Rules, expired: readonly Lease[], now: number): Promise<void> {
    if (expired.length === 0) return
    await takeBack(rules, expired, now)
    for (const { token } of expired) this.#time.leases.stop(token)
    this.#watchers.tell('work')
    // Its last jobs may have been cancelled.
    if (rules.jobs) this.#watchers.tell('idle')
  }

  #stopTimer(storage: Storage, token: string): void {
    const { leases } = this.#time
    const leaseTime = leases.stop(token)
    // If this write fails, the lease is read again, and must not look like a former owner's.
    if (leaseTime) storage.undoOnFailure(() => leases.start(token, leaseTime))
  }
}
