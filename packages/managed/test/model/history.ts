// Makes one seeded history of calls on a driver and on the model, and compares every answer.
import { expect } from 'vitest'
import type { ControlChange, StoredLimits } from '../../src/drivers/contract/controls.js'
import type {
  AddedRecord,
  Driver,
  DriverPage,
  LeasedRecord,
  QueueDriver,
  Settlement,
} from '../../src/drivers/contract/queue.js'
import { Dice } from './dice.js'
import { type Item, Model } from './model.js'

export const GROUPS = ['', 'a', 'b', 'c c', 'é:"\n|']
export const ERROR = { name: 'Error', message: 'no' }

/** A claim as its holder remembers it, which may be long after the lease has gone. */
interface Held {
  readonly token: string
  readonly records: [Item, LeasedRecord][]
}

export class History {
  protected readonly model: Model = new Model()
  protected readonly jobs: boolean = false
  protected readonly dice: Dice
  readonly #driver: Driver
  readonly #name: string
  readonly #log: string[] = []
  protected readonly times = new Set<number>()
  /** Each history leaves some features out, or holds would be all that happened. */
  protected readonly uses: Record<'priorities' | 'keys' | 'limits' | 'pauses' | 'order', boolean>
  protected queue!: QueueDriver
  protected held: Held[] = []
  protected serial = 0

  constructor(driver: Driver, seed: number) {
    const dice = new Dice(seed)
    this.dice = dice
    this.#driver = driver
    this.#name = `${this.constructor.name}-${seed}`
    this.uses = {
      priorities: dice.oneIn(2),
      keys: dice.oneIn(3),
      limits: !dice.oneIn(3),
      pauses: dice.oneIn(3),
      order: dice.oneIn(2),
    }
  }

  /** `ownsLeases`: the store has one owner, so a new one knows that all leases are lost. */
  async run(steps: number, ownsLeases: boolean): Promise<void> {
    await this.#open()
    try {
      // The turns of format 2 begin here.
      const debounce = this.uses.keys && this.dice.oneIn(2) ? { wait: 120, maxWait: 150 } : null
      await this.#change({ kind: 'options', options: { perGroup: { capacity: 1000 }, debounce } })
      const moves = [
        ...Array(5).fill(() => this.add()),
        ...Array(7).fill(() => this.claim()),
        ...Array(7).fill(() => this.settle()),
        ...Array(3).fill(() => this.pass()),
        ...Array(2).fill(() => this.#change(this.#someChange())),
        ...Array(2).fill(() => this.look()),
        () => this.#renew(),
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

  async #open(): Promise<void> {
    this.queue = await this.#driver.open(this.#name, {
      unique: !this.jobs,
      jobs: this.jobs,
      clock: () => this.model.now,
    })
  }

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
    const group = dice.oneIn(2) ? dice.pick(GROUPS) : undefined
    const capacity = dice.pick([Infinity, Infinity, 12])
    const { debounce } = this.model.options
    const keyed = this.uses.keys && !dice.oneIn(3)
    const records = Array.from({ length: keyed && debounce ? 1 : 1 + dice.below(6) }, () => {
      const record: AddedRecord = {
        body: `"${this.serial++}"`,
        key: keyed ? `k${dice.below(debounce ? 2 : 5)}` : undefined,
        group: (group ?? dice.pick(GROUPS)) || undefined,
        priority: this.uses.priorities ? dice.pick([undefined, undefined, -3, 7]) : undefined,
        cost: dice.pick([undefined, undefined, undefined, 0, 2, 5, 9]),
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

  protected async claim(): Promise<void> {
    const dice = this.dice
    const model = this.model
    const request = {
      token: this.token(),
      leaseTime: this.span(1500),
      batches: dice.pick([1, 1, 2, 3, 8]),
      batchSize: dice.pick([1, 1, 2, 4]),
      max: dice.pick([Infinity, Infinity, Infinity, 3]),
    }
    this.note('claim', request)
    const expected = model.claim(request)
    const reply = await this.queue.claim(request)
    const shown = ({
      body,
      group = '',
      priority = 0,
      cost = 1,
      history,
      lost,
    }: Item | LeasedRecord) => ({ body, group, priority, cost, history, lost })
    expect(reply.batches.map((one) => [!!one.tooCostly, one.records.map(shown)])).toEqual(
      expected.map((one) => [one.tooCostly, one.items.map(shown)]),
    )
    expect([reply.waiting, reply.ordered, reply.maxWorkersEach]).toEqual([
      model.waiting().length,
      !!model.options.perGroup?.ordered,
      model.scope(undefined).overrides?.maxWorkersEach,
    ])
    if (this.#mayStart()) expect(reply.startable).toBeGreaterThan(0)
    else expect(reply.nextDue ?? Infinity).toBeLessThanOrEqual(this.#timeUntilChange())
    // Otherwise work that is held back would be polled for.
    if (expected.length === 0) expect([reply.startable, reply.nextDue === 0]).toEqual([0, false])
    const records = reply.batches.flatMap((batch) => batch.records)
    const items = expected.flatMap((batch) => batch.items)
    if (items.length === 0) return
    this.held.push({ token: request.token, records: items.map((item, at) => [item, records[at]]) })
  }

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

  protected async settle(): Promise<void> {
    const dice = this.dice
    if (this.held.length === 0) return
    const held = dice.pick(this.held)
    const records = held.records.splice(0, dice.oneIn(3) ? 1 + dice.below(3) : Infinity)
    if (held.records.length === 0) this.held.splice(this.held.indexOf(held), 1)
    // Retries come first, since a driver places them first.
    const outcomes = records
      .map(([item, record]): [Item, Settlement] => [item, this.someOutcome(record)])
      .sort(([, a], [, b]) => Number(a.kind === 'release') - Number(b.kind === 'release'))
    const settlements = outcomes.map(([, outcome]) => outcome)
    this.note('settle', [
      held.token,
      settlements.map((one) => ({ ...one, record: one.record.body })),
    ])
    const cancelled = this.cancelledOf(held.token)
    const stale = this.model.settle(held.token, outcomes)
    const reply = await this.queue.settle(held.token, settlements)
    expect(reply.cancelled?.toSorted() ?? []).toEqual(
      records
        .flatMap(([item, { id }]) => (cancelled.includes(id) && !stale.includes(item) ? [id] : []))
        .sort(),
    )
    expect(reply.stale.toSorted()).toEqual(
      records.flatMap(([item, { id }]) => (stale.includes(item) ? [id] : [])).sort(),
    )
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
    this.note('renew', [token, leaseTime])
    const { held, cancelled = [] } = await this.queue.renew(token, leaseTime)
    expect(held).toBe(this.model.renew(token, leaseTime))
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
    await this.queue.close()
    this.held = []
    if (ownsLeases) this.model.loseLeases()
    await this.#open()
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
    const fleet = { maxWorkers: 100, ...this.#someLimits(3) }
    const debounce = dice.pick([{ wait: 120 }, { wait: 120, maxWait: 150 }])
    const options = {
      ...(dice.oneIn(4) ? {} : { perGroup: dice.oneIn(6) ? null : perGroup }),
      ...(dice.oneIn(2) ? {} : { fleet: dice.oneIn(3) ? null : fleet }),
      ...(uses.keys && dice.oneIn(2) ? { debounce: dice.oneIn(4) ? null : debounce } : {}),
    }
    return { kind: 'options', options }
  }

  /** The intervals never change: what a window holds after such a change is left to each driver. */
  #someLimits(scale: number): StoredLimits {
    const dice = this.dice
    if (!this.uses.limits) return {}
    return {
      ...(dice.oneIn(3) && { maxWorkers: scale + dice.below(2) }),
      ...(dice.oneIn(3) && { rate: { limit: scale + dice.below(4), interval: 200 } }),
      ...(dice.oneIn(3) && { costRate: { limit: 5 + scale * dice.below(4), interval: 300 } }),
    }
  }

  protected async look(): Promise<void> {
    const model = this.model
    const queue = this.queue
    const state = (group?: string) => ({
      overrides: model.scope(group).overrides,
      paused: model.scope(group).pausedUntil > model.now,
      waiting: model.waiting(group).length,
      delayed: model.queued(group).length - model.waiting(group).length,
      active: model.running(group).flat().length,
      heldBy: model.heldBy(group),
    })
    const known = (one) => Object.fromEntries(Object.keys(state()).map((key) => [key, one[key]]))
    const group = this.dice.pick(GROUPS)
    this.note('look', group)
    const { waiting, delayed, active } = state()
    expect(await queue.counts()).toMatchObject({
      waiting,
      delayed,
      active,
      dead: model.dead.length,
    })
    const fleet = await queue.fleet()
    expect([known(fleet), fleet.options, fleet.outcomes]).toEqual([
      state(),
      model.options,
      model.outcomes,
    ])
    expect((await queue.groups({ limit: 1, only: group })).entries.map(known)).toEqual([
      state(group),
    ])
    const listed = await everyPage((cursor) => queue.groups({ limit: 2, cursor }))
    const inUse = (name: string) => Object.values(state(name)).some(Boolean)
    expect(Object.fromEntries(listed.map((one) => [one.group, known(one)]))).toEqual(
      Object.fromEntries(GROUPS.filter(inUse).map((name) => [name, state(name)])),
    )
    const bodies = (items: { body: string }[]) => items.map((item) => item.body)
    const scan = async (state: 'waiting' | 'delayed' | 'active', group?: string) =>
      bodies(await everyPage((cursor) => queue.scan({ state, group, limit: 7, cursor })))
    const byTime = model.delayed.toSorted((a, b) => a.readyAt - b.readyAt)
    expect(await scan('waiting', group)).toEqual(bodies(model.waiting(group)))
    expect((await scan('waiting')).sort()).toEqual(bodies(model.waiting()).sort())
    expect(await scan('delayed')).toEqual(bodies(byTime))
    expect(await scan('delayed', group)).toEqual(
      bodies(byTime.filter((one) => one.group === group)),
    )
    expect((await scan('active', group)).sort()).toEqual(bodies(model.running(group).flat()).sort())
    expect(bodies(await queue.listDead({ offset: 0, limit: Infinity }))).toEqual(bodies(model.dead))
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
