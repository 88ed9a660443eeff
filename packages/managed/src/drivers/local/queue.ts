import { setImmediate as nextTurn } from 'node:timers/promises'
import type { DriverOperations } from '../common/handle.js'
import type { ControlChange, FleetState, GroupState } from '../contract/controls.js'
import type {
  AddedRecord,
  Admission,
  ClaimReply,
  DeadEntry,
  DriverCounts,
  DriverHint,
  DriverOpenOptions,
  DriverPage,
  Heartbeat,
  ListedRecord,
  PageRequest,
  Renewal,
  ScanRequest,
  Settlement,
  SettleReply,
} from '../contract/queue.js'
import type { AddOptions } from '../contract/records.js'
import type { Transfer } from '../contract/transfer.js'
import { admitAll } from './adding.js'
import { clear } from './backlog.js'
import { attachValues, batchesOf, Claim, outlook } from './claiming.js'
import { control } from './controlling.js'
import { eachDead, listDead } from './dead-list.js'
import type { Heartbeats } from './heartbeats.js'
import { LocalJobs } from './jobs/driver.js'
import { type Lease, type OwnedClaim, recordsOf } from './leases.js'
import { fleetState, listGroups, scan } from './listing.js'
import { positionOf } from './pages.js'
import { remove, revive } from './placing.js'
import type { Rules } from './rules.js'
import { Runner } from './runner.js'
import { Settling, takeBack } from './settling.js'
import { backlogOf, FOREVER } from './state.js'
import type { Transactions } from './storage.js'
import { localTransfer } from './transfer.js'

type IsAlive = (owner: string | undefined) => boolean

/** One queue in this process, in memory or in LevelDB. */
export class LocalQueue implements DriverOperations {
  readonly place: unknown
  readonly jobs: LocalJobs | undefined
  readonly transfer: Transfer
  readonly #runner: Runner
  readonly #heartbeats: Heartbeats
  #owned = false
  /** How many calls are taking a change of the options to every group. */
  #reindexing = 0

  constructor(transactions: Transactions, heartbeats: Heartbeats, jobs: boolean) {
    // The queues of one store have these in common, and no others do.
    this.place = heartbeats
    this.#runner = new Runner(transactions)
    this.#heartbeats = heartbeats
    this.jobs = jobs ? new LocalJobs(this.#runner) : undefined
    this.transfer = localTransfer(this.#runner)
  }

  /** The first open frees the leases of processes that have gone, and starts the others' time anew. */
  async open({ clock }: DriverOpenOptions, mayBeAlive: IsAlive = () => false): Promise<void> {
    this.#runner.clock = clock
    if (this.#owned) return
    await this.#runner.run((rules) => {
      for (const { token, owner, leaseTime } of rules.leases.byToken.values()) {
        // An endless time is stored as null.
        if (mayBeAlive(owner)) this.#runner.time.leases.start(token, leaseTime ?? FOREVER)
      }
      this.#takeBackExpired(rules)
    })
    this.#owned = true
  }

  /** Takes back the leases of the processes that have gone, without waiting for their time. */
  async freeOrphans(mayBeAlive: IsAlive): Promise<void> {
    // It is still being migrated, or has yet to be opened.
    if (!this.#runner.rules) return
    await this.#runner.run((rules) => {
      const orphans = [...rules.leases.byToken.values()].filter(({ owner }) => !mayBeAlive(owner))
      for (const { token } of orphans) this.#runner.time.leases.stop(token)
      if (orphans.length > 0) this.#takeBackExpired(rules)
    })
  }

  add(records: readonly AddedRecord[], { capacity, token }: AddOptions): Promise<Admission[]> {
    const addAll = (rules: Rules): Admission[] => {
      const results = admitAll(rules, records, capacity)
      if (rules.receipts.keep(token, results)) this.#tell('work')
      return results
    }
    return this.#runner.run(
      (rules) =>
        rules.receipts.find(token) ??
        this.#runner.promote(rules)?.then(() => addAll(rules)) ??
        addAll(rules),
      true,
    )
  }

  claim(request: OwnedClaim): Promise<ClaimReply> {
    return this.#runner.run(async (rules) => {
      const { state, leases, keys, scheduler, now } = rules
      const { time } = this.#runner
      const repeated = leases.byToken.get(request.token)
      if (!repeated) {
        if (rules.lists.nextDue <= now) await this.#runner.promote(rules)
        this.#takeBackExpired(rules)
      }
      // The call that changed the options has failed, or its process has ended.
      if (state.reindexFrom !== undefined && this.#reindexing === 0) await this.#reindexPart(rules)
      if (scheduler.isBehind) await scheduler.catchUp()
      const batches = repeated ? batchesOf(rules, repeated) : new Claim(rules, request).take()
      if (batches.length > 0) {
        time.leases.start(request.token, request.leaseTime)
        this.#tell('room')
      }
      if (state.jobs) await attachValues(rules, batches)
      if (keys.hasStrays) await keys.freeStrays()
      if (scheduler.isBehind) await scheduler.catchUp()
      const { startable, changesAt } = outlook(rules, request.batchSize)
      const isUnfinished = state.reindexFrom !== undefined && this.#reindexing === 0
      time.expect(changesAt)
      return {
        batches,
        startable: isUnfinished ? Math.max(1, startable) : startable,
        waiting: state.waiting,
        nextDue: time.leases.timeUntilFirst(leases.byToken.keys(), changesAt - now),
        now: now - state.skew,
        ...(time.isReal && { skew: state.skew }),
        ordered: state.options.perGroup?.ordered === true,
        maxWorkersEach: state.overrides?.maxWorkersEach,
      }
    })
  }

  async renew(token: string, leaseTime: number, excuse = false): Promise<Renewal> {
    const { time, rules } = this.#runner
    if (time.leases.isRunning(token)) {
      // At once, since a transaction may wait long behind others.
      time.leases.start(token, leaseTime)
      const lease = rules?.leases.byToken.get(token)
      if (lease && !excuse) return renewalOf(lease)
    }
    return this.#runner.run(({ leases }) => {
      const lease = leases.byToken.get(token)
      if (!lease) return { held: false }
      time.leases.start(token, leaseTime)
      if (excuse) {
        lease.excused = true
        leases.save(lease)
      }
      return renewalOf(lease)
    })
  }

  settle(token: string, outcomes: readonly Settlement[]): Promise<SettleReply> {
    return this.#runner.run((rules) => {
      const { state, leases } = rules
      const lease = leases.byToken.get(token)
      if (!lease) return { stale: outcomes.map(({ record }) => record.id) }
      const [backlog, workers] = [backlogOf(state), leases.workers]
      const reply = new Settling(rules, lease).settle(outcomes)
      if (lease.held === 0) this.#stopTimer(rules, token)
      const freed = leases.workers < workers || outcomes.some(({ refund }) => refund)
      if ((freed && state.waiting > 0 && mayBeHeld(rules, lease)) || backlogOf(state) > backlog) {
        this.#tell('work')
      }
      if (state.waiting + leases.active === 0) this.#tell('idle')
      return reply
    })
  }

  has(key: string): Promise<boolean> {
    return this.#runner.run(({ storage, keys }) => keys.isTaken(storage.keyFor(key)))
  }

  counts(): Promise<DriverCounts> {
    return this.#runner.run(({ state, leases, lists: { nextDue }, now }) => ({
      waiting: state.waiting,
      delayed: state.lists.delayed.count,
      active: leases.active,
      dead: state.lists.dead.count,
      blocked: state.jobs ? state.lists.blocked.count : undefined,
      nextDelayed: nextDue < Infinity ? Math.max(0, nextDue - now) : undefined,
    }))
  }

  clear(group?: string): Promise<number> {
    return this.#runner.run(async (rules) => {
      const cleared = await clear(rules, group)
      this.#tell('room', 'idle')
      // The record that the queue's rate waited for may have gone.
      if (rules.state.waiting > 0) this.#tell('work')
      return cleared
    }, true)
  }

  async scan(request: ScanRequest): Promise<DriverPage<ListedRecord>> {
    const from = positionOf(request.state, request.cursor)
    return this.#runner.run((rules) => scan(rules, request, from))
  }

  listDead(page: Parameters<typeof listDead>[1]): Promise<DeadEntry[]> {
    return this.#runner.run((rules) => listDead(rules, page))
  }

  retryDead(ids?: readonly string[]): Promise<number> {
    return this.#runner
      .run((rules) => eachDead(rules, ids, (record) => revive(rules, record, 'waiting')), true)
      .finally(() => this.#tell('work'))
  }

  clearDead(ids?: readonly string[]): Promise<number> {
    return this.#runner.run(
      (rules) =>
        eachDead(rules, ids, async (record) => {
          remove(rules, record, await rules.values.ownedBy(record))
          rules.ends.removed(record.id)
        }),
      true,
    )
  }

  async control(change: ControlChange): Promise<void> {
    this.#reindexing++
    try {
      let hasMore = await this.#runner.run((rules) => {
        if (control(rules, change)) this.#tell('controls', 'work', 'room')
        return this.#reindexPart(rules)
      }, true)
      while (hasMore) {
        await nextTurn()
        hasMore = await this.#runner.run((rules) => this.#reindexPart(rules))
      }
    } finally {
      this.#reindexing--
    }
  }

  fleet(): Promise<FleetState> {
    return this.#runner.run(async (rules) => {
      if (rules.scheduler.isBehind) await rules.scheduler.catchUp()
      return fleetState(rules)
    })
  }

  async groups(
    request: PageRequest & { only?: string | undefined },
  ): Promise<DriverPage<GroupState>> {
    const from = positionOf('groups', request.cursor)
    return this.#runner.run((rules) => listGroups(rules, request, from))
  }

  async heartbeat(process: string, report: string | undefined, lifetime: number): Promise<void> {
    this.#heartbeats.put(process, report, lifetime, this.#runner.clock?.())
  }

  async heartbeats(): Promise<Heartbeat[]> {
    return this.#heartbeats.list(this.#runner.clock?.())
  }

  watch(listener: (hint: DriverHint) => void): () => void {
    return this.#runner.watchers.add(listener)
  }

  #tell(...hints: DriverHint[]): void {
    this.#runner.watchers.tell(...hints)
  }

  async #reindexPart({ state, scheduler }: Rules): Promise<boolean> {
    if (state.reindexFrom === undefined) return false
    const hasMore = await scheduler.reindexPart()
    this.#tell('work')
    return hasMore
  }

  #takeBackExpired(rules: Rules): void {
    const { byToken } = rules.leases
    const timers = this.#runner.time.leases
    const tokens = timers.expired(byToken.keys())
    if (tokens.length === 0) return
    takeBack(
      rules,
      tokens.map((token) => byToken.get(token) as Lease),
    )
    for (const token of tokens) timers.stop(token)
    this.#tell('work')
    // Its last jobs may have been cancelled.
    if (rules.state.jobs) this.#tell('idle')
  }

  #stopTimer({ storage }: Rules, token: string): void {
    const timers = this.#runner.time.leases
    const leaseTime = timers.stop(token)
    // If this write fails, the lease is read again, and must not look like a former owner's.
    if (leaseTime) storage.undoOnFailure(() => timers.start(token, leaseTime))
  }
}

/** Whether the end of a batch of this lease can have let anything start. */
function mayBeHeld({ state, groups }: Rules, { batches }: Lease): boolean {
  const { fleet, perGroup } = state.options
  if (fleet || perGroup || state.overrides) return true
  return batches.some(({ group }) => groups.find(group).overrides)
}

function renewalOf(lease: Lease): Renewal {
  const cancelled = recordsOf(lease).filter(({ job }) => job?.cancel)
  if (cancelled.length === 0) return { held: true }
  const reasons = cancelled.map(({ job }) => job?.cancel)
  return { held: true, cancelled: cancelled.map(({ id }) => id), reasons }
}
