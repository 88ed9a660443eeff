// Makes one seeded history of calls on a driver and on the model, and compares every answer.
import { expect } from 'vitest'
import type { ControlChange, StoredLimits } from '../../src/drivers/contract/controls.js'
import type {
  AddedRecord,
  ClaimRequest,
  Driver,
  DriverPage,
  LeasedRecord,
  QueueDriver,
  RecordLabels,
  Settlement,
} from '../../src/drivers/contract/queue.js'
import { Dice } from './dice.js'
import { type Item, inGroup, Model } from './model.js'

export const GROUPS = ['', 'a', 'b', 'c c', 'é:"\n|']
export const ERROR = { name: 'Error', message: 'no' }

/** A claim as its holder remembers it, which may be long after the lease has gone. */
interface Held {
  readonly token: string
  readonly records: [Item, LeasedRecord][]
  /** How many changes of the controls came before it. */
  readonly changes: number
}

type Feature = 'groups' | 'controls' | 'priorities' | 'keys' | 'limits' | 'pauses' | 'order'

export class History {
  protected readonly model: Model = new Model()
  protected readonly jobs: boolean = false
  protected readonly dice: Dice
  readonly #driver: Driver
  readonly #name: string
  readonly #log: string[] = []
  protected readonly times = new Set<number>()
  /** Each history leaves some features out, or holds would be all that happened. */
  protected readonly uses: Record<Feature, boolean>
  protected queue!: QueueDriver
  protected held: Held[] = []
  protected serial = 0
  #changes = 0
  /** In some histories all limits are of one kind, which no other then hides. */
  readonly #onlyLimit: keyof StoredLimits | undefined

  constructor(driver: Driver, seed: number) {
    const dice = new Dice(seed)
    this.dice = dice
    this.#driver = driver
    this.#name = `${this.constructor.name}-${seed}`
    this.uses = {
      priorities: dice.oneIn(2),
      keys: dice.oneIn(3),
      limits: dice.oneIn(2),
      pauses: dice.oneIn(3),
      order: dice.oneIn(2),
      groups: !dice.oneIn(6),
      controls: !dice.oneIn(8),
    }
    this.#onlyLimit = (
      [undefined, 'rate', undefined, 'costRate', undefined, 'maxWorkers'] as const
    )[seed % 6]
  }

  /** `ownsLeases`: the store has one owner, so a new one knows that all leases are lost. */
  async run(steps: number, ownsLeases: boolean): Promise<void> {
    await this.open()
    try {
      const debounce =
        this.uses.keys && !this.jobs && this.dice.oneIn(2) ? { wait: 120, maxWait: 150 } : null
      await this.#change({ kind: 'options', options: { debounce } })
      const moves = [
        ...Array(5).fill(() => this.add()),
        ...Array(7).fill(() => this.claim()),
        ...Array(7).fill(() => this.settle()),
        ...Array(3).fill(() => this.pass()),
        ...Array(2).fill(() => this.#change(this.#someChange())),
        ...Array(2).fill(() => this.look()),
        ...Array(this.#onlyLimit === 'rate' ? 2 : 0).fill(() => this.#refundEarlier()),
        () => this.#renew(),
        () => (this.dice.oneIn(3) ? this.#settleTooLate() : this.settle()),
        () => (this.dice.oneIn(3) ? this.#crash(ownsLeases) : this.tidy()),
        ...this.moreMoves(),
      ]
      for (let step = 0; step < steps; step++) await this.dice.pick(moves)()
      await this.look()
    } catch (error) {
      error.message = `${error.message}\n${this.#name}, lately:\n${this.#log.slice(-25).join('\n')}`
      throw error
    } finally {
      await this.queue.close()
    }
  }

  protected moreMoves(): (() => Promise<void>)[] {
    return []
  }

  protected async open(): Promise<void> {
    this.queue = await this.#driver.open(this.#name, {
      unique: !this.jobs,
      jobs: this.jobs,
      clock: () => this.model.now,
    })
  }

  /** Compares what watchers have been told. */
  protected async hear(): Promise<void> {}

  protected note(call: string, details: unknown): void {
    this.#log.push(`${this.model.now % 1e8} ${call} ${JSON.stringify(details)}`)
  }

  /** A span that ends when no other does: the order of equal times is left to each driver. */
  protected span(longest: number): number {
    let span = 1 + this.dice.below(longest)
    while (this.times.has(this.model.now + span)) span++
    this.times.add(this.model.now + span)
    return span
  }

  protected token(): string {
    return `${this.#name}.${this.serial++}`
  }

  protected async pass(): Promise<void> {
    const { dice, model } = this
    // Faults hide at the very millisecond at which something ends, and at the one before.
    const pauses = [undefined, ...GROUPS].map((group) => model.scope(group).pausedUntil)
    const edge = Math.min(
      ...[...pauses, ...(dice.oneIn(2) ? this.times : [])].filter((time) => time > model.now),
    )
    const toEdge = edge < Infinity && dice.oneIn(2)
    const ms = toEdge ? edge - model.now - dice.below(2) : dice.pick([1, 10, 50, 99, 100, 150, 400])
    this.note('pass', ms)
    model.now += ms
    if (toEdge) await this.claim()
  }

  protected async add(): Promise<void> {
    const dice = this.dice
    const shared = dice.oneIn(2) ? { group: this.someLabels().group } : {}
    const capacity = dice.pick([Infinity, Infinity, 12])
    const { debounce } = this.model.options
    const keyed = this.uses.keys && !dice.oneIn(3)
    const records = Array.from({ length: keyed && debounce ? 1 : 1 + dice.below(6) }, () => {
      const record: AddedRecord = {
        body: `"${this.serial++}"`,
        key: keyed ? `k${dice.below(debounce ? 2 : 5)}` : undefined,
        keyedBy: this.someKeying(),
        ...this.someLabels(),
        ...shared,
        delay: !(keyed && debounce) && dice.oneIn(6) ? this.span(300) : undefined,
      }
      return record
    })
    if (keyed && debounce) {
      const ends = () => [debounce.wait, debounce.maxWait ?? 0].map((ms) => this.model.now + ms)
      while (ends().some((time) => this.times.has(time))) this.model.now++
      for (const time of ends()) this.times.add(time)
    }
    this.note('add', [capacity, records])
    const expected = records.map((record) => this.model.add(record, capacity))
    expect(await this.queue.add(records, { capacity, token: this.token() })).toEqual(expected)
  }

  protected someLabels(): RecordLabels {
    const { dice, uses } = this
    return {
      group: (uses.groups && dice.pick(GROUPS)) || undefined,
      priority: uses.priorities ? dice.pick([undefined, undefined, -3, 7]) : undefined,
      cost: dice.pick([undefined, undefined, undefined, 0, 2, 5, 9]),
      meta: dice.oneIn(4) ? `m|"${this.serial++}` : undefined,
    }
  }

  protected someKeying(): AddedRecord['keyedBy'] {
    if (!this.uses.keys) return undefined
    return this.dice.pick([undefined, this.jobs ? 'key' : 'item', 'key', 'key', 'key'] as const)
  }

  protected async claim(terms: Partial<ClaimRequest> = {}): Promise<void> {
    const dice = this.dice
    const model = this.model
    const request = {
      token: this.token(),
      leaseTime: this.span(1500),
      batches: dice.pick([1, 1, 2, 3, 8]),
      batchSize: dice.pick([1, 1, 2, 4]),
      max: dice.pick([Infinity, Infinity, Infinity, 3]),
      ahead: dice.oneIn(3),
      ...terms,
    }
    this.note('claim', request)
    const expected = model.claim(request)
    const reply = await this.queue.claim(request)
    const shown = ({
      body,
      group = '',
      priority = 0,
      cost = 1,
      meta,
      history,
      lost,
      excused = false,
    }: Item | LeasedRecord) => ({ body, group, priority, cost, meta, history, lost, excused })
    expect(reply.batches.map((one) => [!!one.tooCostly, one.records.map(shown)])).toEqual(
      expected.map((one) => [one.tooCostly, one.items.map(shown)]),
    )
    expect([reply.waiting, reply.ordered, reply.maxWorkersEach, reply.now]).toEqual([
      model.waiting().length,
      !!model.options.perGroup?.ordered,
      model.scope(undefined).overrides?.maxWorkersEach,
      model.now,
    ])
    if (this.#mayStart()) expect(reply.startable).toBeGreaterThan(0)
    else expect(reply.nextDue ?? Infinity).toBeLessThanOrEqual(this.#timeUntilChange())
    // Otherwise work that is held back would be polled for.
    if (expected.length === 0 && !this.#mayStart()) {
      expect([reply.startable, reply.nextDue === 0]).toEqual([0, false])
    }
    const records = reply.batches.flatMap((batch) => batch.records)
    const items = expected.flatMap((batch) => batch.items)
    if (items.length === 0) return
    this.held.push({
      token: request.token,
      records: items.map((item, at) => [
        item,
        dice.oneIn(4) ? structuredClone(records[at]) : records[at],
      ]),
      changes: this.#changes,
    })
    for (const [at, item] of items.entries()) await this.lookAtClaimed(item, records[at])
  }

  protected async lookAtClaimed(_item: Item, _record: LeasedRecord): Promise<void> {}

  #mayStart(): boolean {
    return this.model.next() !== undefined && this.model.heldBy(undefined) === undefined
  }

  /** When the mere passing of time next gives a claim something to do. */
  #timeUntilChange(): number {
    const model = this.model
    const { now } = model
    const times = [
      ...model.delayed.map((item) => item.readyAt),
      ...[...model.leases.values()].map((lease) => lease.deadline),
    ]
    for (const group of [undefined, ...GROUPS]) {
      const { pausedUntil, leased } = model.scope(group)
      const ends = [
        ...leased.rate.map(([at]) => at + 200),
        ...leased.costRate.map(([at]) => at + 300),
      ]
      for (const time of [pausedUntil, ...ends].filter((end) => end > now && end < Infinity)) {
        model.now = time
        if (this.#mayStart()) times.push(time)
        model.now = now
      }
    }
    return Math.min(...times) - now
  }

  /** The outcomes of a lease that has been taken back must change nothing. */
  async #settleTooLate(): Promise<void> {
    const held = this.held.at(-1)
    const lease = held && this.model.leases.get(held.token)
    if (!lease) return
    this.note('outlast', held.token)
    this.model.now = Math.max(this.model.now, lease.deadline)
    await this.claim()
    await this.settle(held)
  }

  /** Settles a claim after a later one, so that a refund to the wrong time shows when the first passes. */
  async #refundEarlier(): Promise<void> {
    await this.add()
    await this.claim({ max: 1, ahead: false })
    const earlier = this.held.at(-1)
    this.model.now += 100
    await this.claim({ ahead: false })
    if (earlier) await this.settle(earlier)
    this.model.now += 100
    await this.claim({ ahead: false })
  }

  protected async settle(chosen?: Held): Promise<void> {
    const dice = this.dice
    if (this.held.length === 0) return
    const held = chosen ?? dice.pick(this.held)
    const records = held.records.splice(0, dice.oneIn(2) ? 1 + dice.below(3) : Infinity)
    // A second outcome for a record is stale, even if its lease still holds others.
    if (dice.oneIn(6)) held.records.push(...records.slice(0, 1))
    if (held.records.length === 0) this.held = this.held.filter((one) => one !== held)
    const cancelled = this.cancelledOf(held.token)
    const outcomes = records.map(([item, record]): [Item, Settlement] => {
      const outcome = this.someOutcome(record)
      const ends = outcome.kind === 'done' || outcome.kind === 'cancel'
      const relabels = !ends && !cancelled.includes(record.id) && dice.oneIn(4)
      const labels = relabels ? this.#newLabels() : undefined
      // What a refund does to a rate that has changed is left to each driver.
      const refund = held.changes === this.#changes && dice.oneIn(outcome.kind === 'done' ? 8 : 2)
      return [item, { ...outcome, labels, refund }]
    })
    // Retries come first, since a driver places them first.
    const toFront = (one: Settlement) =>
      one.kind === 'release' || (one.kind === 'park' && !!one.holdsGroup)
    outcomes.sort(([, a], [, b]) => Number(toFront(a)) - Number(toFront(b)))
    const settlements = outcomes.map(([, outcome]) => outcome)
    this.note('settle', [
      held.token,
      settlements.map((one) => ({ ...one, record: one.record.body })),
    ])
    const stale = this.model.settle(held.token, outcomes)
    const reply = await this.queue.settle(held.token, settlements)
    const instead = (ids: readonly string[] = []) =>
      settlements.flatMap(({ kind, record: { id } }) =>
        kind !== 'cancel' && ids.includes(id) ? [id] : [],
      )
    expect(instead(reply.cancelled)).toEqual(instead(cancelled))
    expect(reply.stale.toSorted()).toEqual(
      records.flatMap(([item, { id }]) => (stale.includes(item) ? [id] : [])).sort(),
    )
    await this.lookAtSettled(settlements)
  }

  protected async lookAtSettled(_outcomes: readonly Settlement[]): Promise<void> {}

  #newLabels(): RecordLabels {
    const labels = this.someLabels()
    if (!this.dice.oneIn(5)) return labels
    return { ...labels, group: '', priority: 0, cost: 1 }
  }

  protected someOutcome(record: LeasedRecord): Settlement {
    const dice = this.dice
    const history = {
      attempts: record.history.attempts + 1,
      failures: dice.below(2),
      crashes: dice.oneIn(8) ? 1 : 0,
      maxBatch: dice.pick([0, 0, 0, 1, 2]),
    }
    if (!dice.oneIn(3)) return { kind: 'done', record }
    if (dice.oneIn(6)) return { kind: 'dead', record, history, error: ERROR }
    return {
      kind: dice.pick(['retry', 'release'] as const),
      record,
      history,
      delay: dice.oneIn(3) ? this.span(200) : 0,
      counted: dice.pick([undefined, 'retried', 'failed', 'released'] as const),
    }
  }

  async #renew(): Promise<void> {
    if (this.held.length === 0) return
    const { token } = this.dice.pick(this.held)
    const leaseTime = this.span(1500)
    const excuse = this.dice.oneIn(3)
    this.note('renew', [token, leaseTime, excuse])
    const { held, cancelled = [] } = await this.queue.renew(token, leaseTime, excuse)
    expect(held).toBe(this.model.renew(token, leaseTime, excuse))
    expect(cancelled.toSorted()).toEqual(this.cancelledOf(token).sort())
  }

  /** The ids of a lease's jobs that have been cancelled. */
  protected cancelledOf(_token: string): string[] {
    return []
  }

  /** The holder of every lease vanishes, and all that is known next must come from the store. */
  async #crash(ownsLeases: boolean): Promise<void> {
    // A new owner cannot know in which order the leases would have run out.
    if (ownsLeases && this.model.leases.size > 1) return
    this.note('crash', null)
    await this.hear()
    await this.queue.close()
    this.held = []
    if (ownsLeases) this.model.loseLeases()
    await this.open()
  }

  protected async tidy(): Promise<void> {
    const dice = this.dice
    const group = dice.oneIn(4) ? undefined : dice.pick(GROUPS.slice(1))
    const clears = dice.oneIn(2)
    this.note(clears ? 'clear' : 'retryDead', group)
    if (clears) expect(await this.queue.clear(group)).toBe(this.model.clear(group))
    else expect(await this.queue.retryDead()).toBe(this.model.retryDead())
  }

  async #change(change: ControlChange): Promise<void> {
    if (!this.uses.controls) return
    this.#changes++
    this.note('control', change)
    this.model.control(change)
    await this.queue.control(change)
  }

  #someChange(): ControlChange {
    const dice = this.dice
    const uses = this.uses
    const group = dice.oneIn(3) ? undefined : dice.pick(GROUPS.slice(1))
    if (uses.pauses && dice.oneIn(2)) {
      const kind = dice.pick(['pause', 'resume', 'resume', 'pauseFor', 'pauseFor'] as const)
      return kind === 'pauseFor' ? { kind, group, ms: 1 + dice.below(400) } : { kind, group }
    }
    if (dice.oneIn(2)) {
      const own = group ? { share: dice.pick([0.5, 2, 3]) } : { maxWorkersEach: 1 + dice.below(4) }
      const overrides = dice.oneIn(4) ? null : { ...this.#someLimits(group ? 1 : 3), ...own }
      return { kind: 'overrides', group, overrides }
    }
    const perGroup = {
      ...this.#someLimits(1),
      capacity: dice.pick([1000, 1000, 5]),
      ordered: uses.order && !dice.oneIn(4),
    }
    const fleet =
      uses.limits || dice.oneIn(4)
        ? { ...(!this.#onlyLimit && { maxWorkers: 100 }), ...this.#someLimits(3) }
        : null
    const unique = dice.pick([null, this.jobs ? 'key' : 'item', 'key'] as const)
    const debounce = dice.pick([{ wait: 120 }, { wait: 120, maxWait: 150 }])
    const options = {
      ...(dice.oneIn(4) ? {} : { perGroup: dice.oneIn(6) ? null : perGroup }),
      ...(dice.oneIn(2) ? {} : { fleet: dice.oneIn(3) ? null : fleet }),
      ...(uses.keys && !this.jobs && dice.oneIn(2)
        ? { debounce: dice.oneIn(4) ? null : debounce }
        : {}),
      ...(uses.keys && dice.oneIn(3) ? { unique } : {}),
    }
    return { kind: 'options', options, ifAbsent: dice.oneIn(5) }
  }

  /** The intervals never change: what a window holds after such a change is left to each driver. */
  #someLimits(scale: number): StoredLimits {
    const dice = this.dice
    if (!this.uses.limits && !this.#onlyLimit) return {}
    const sets = (limit: keyof StoredLimits) =>
      this.#onlyLimit ? limit === this.#onlyLimit && !dice.oneIn(3) : dice.oneIn(3)
    return {
      ...(sets('maxWorkers') && { maxWorkers: scale + dice.below(2) }),
      ...(sets('rate') && { rate: { limit: scale + dice.below(4), interval: 200 } }),
      ...(sets('costRate') && { costRate: { limit: 5 + scale * dice.below(4), interval: 300 } }),
    }
  }

  protected async look(): Promise<void> {
    const model = this.model
    const queue = this.queue
    const state = (group?: string) => ({
      overrides: model.scope(group).overrides,
      paused: model.scope(group).pausedUntil > model.now,
      pausedUntil: [model.scope(group).pausedUntil].find((at) => at > model.now && at < Infinity),
      waiting: model.waiting(group).length,
      delayed: model.countedDelayed(group).length,
      active: model.running(group).flat().length,
      heldBy: model.heldBy(group),
    })
    const groupState = (group: string) => ({
      ...state(group),
      blocked: model.countedBlocked(group).length,
      dead: inGroup(model.dead, group).length,
    })
    const known = (one, like: object = groupState('')) =>
      Object.fromEntries(Object.keys(like).map((key) => [key, one[key]]))
    const group = this.dice.pick(GROUPS)
    this.note('look', group)
    const { waiting, delayed, active } = state()
    const { nextDelayed = Infinity, blocked = 0, ...counts } = await queue.counts()
    expect(counts).toMatchObject({ waiting, delayed, active, dead: model.dead.length })
    expect(blocked).toBe(model.countedBlocked().length)
    const firstDue = Math.min(...model.delayed.map((item) => item.readyAt))
    expect(nextDelayed).toBeLessThanOrEqual(Math.max(0, firstDue - model.now))
    const fleet = await queue.fleet()
    expect([known(fleet, state()), fleet.options, fleet.outcomes]).toEqual([
      state(),
      model.options,
      model.outcomes,
    ])
    expect(fleet.parked).toBe(model.delayed.filter((item) => item.parked).length)
    const { entries } = await queue.groups({ limit: 1, only: group })
    expect(entries.map((one) => known(one))).toEqual([groupState(group)])
    const listed = await everyPage((cursor) => queue.groups({ limit: 2, cursor }))
    const inUse = (name: string) => Object.values(groupState(name)).some(Boolean)
    expect(Object.fromEntries(listed.map((one) => [one.group, known(one)]))).toEqual(
      Object.fromEntries(GROUPS.filter(inUse).map((name) => [name, groupState(name)])),
    )
    const bodies = (items: { body: string }[]) => items.map((item) => item.body)
    const scan = async (state: 'waiting' | 'delayed' | 'active', group?: string) =>
      bodies(await everyPage((cursor) => queue.scan({ state, group, limit: 7, cursor })))
    const byTime = model.countedDelayed().toSorted((a, b) => a.readyAt - b.readyAt)
    expect(await scan('waiting', group)).toEqual(bodies(model.waiting(group)))
    expect((await scan('waiting')).sort()).toEqual(bodies(model.waiting()).sort())
    expect(await scan('delayed')).toEqual(bodies(byTime))
    expect(await scan('delayed', group)).toEqual(
      bodies(byTime.filter((one) => one.group === group)),
    )
    expect((await scan('active', group)).sort()).toEqual(bodies(model.running(group).flat()).sort())
    const dead = ({ body, group = '' }: { body: string; group?: string | undefined }) => [
      body,
      group,
    ]
    expect((await queue.listDead({ offset: 0, limit: Infinity })).map(dead)).toEqual(
      model.dead.map(dead),
    )
    const offset = this.dice.below(2)
    expect((await queue.listDead({ offset, limit: 2, group })).map(dead)).toEqual(
      inGroup(model.dead, group)
        .slice(offset, offset + 2)
        .map(dead),
    )
    await this.hear()
    const key = `k${this.dice.below(5)}`
    expect(await queue.has(key)).toBe(model.queued().some((item) => item.key === key))
  }
}

export async function everyPage<T>(
  read: (cursor?: string) => Promise<DriverPage<T>>,
): Promise<T[]> {
  const entries: T[] = []
  let cursor: string | undefined
  do {
    const page = await read(cursor)
    entries.push(...page.entries)
    cursor = page.cursor
  } while (cursor !== undefined)
  return entries
}
