// The rules of a queue, as plainly as they can be written: who is next, limits, order, pause and
// debounce. It scans where a driver keeps an index. Every driver must give the same answers.
import type {
  ControlChange,
  Hold,
  Overrides,
  StoredLimits,
  StoredOptions,
} from '../../src/drivers/contract/controls.js'
import type {
  AddedRecord,
  Admission,
  ClaimRequest,
  Settlement,
} from '../../src/drivers/contract/queue.js'
import type { History } from '../../src/index.js'

export interface Item {
  body: string
  cost: number
  meta: string | undefined
  readonly key: string | undefined
  group: string
  priority: number
  history: History
  lost: number
  /** The lease that lost it was excused. */
  excused?: boolean
  /** Infinity for a job that only a write wakes. */
  readyAt: number
  /** When it was added, while later pushes of its key replace it. */
  debouncedAt?: number | undefined
  /** It is delayed, and its group waits for it. */
  holdsGroup?: boolean
  /** It is among the delayed as a parked job, and counts as this. */
  parked?: 'blocked' | 'delayed' | undefined
  /** What its latest claim counted in the rates. */
  charges?: Charge[]
}

/** When a rate counted something, and how much. */
type Charge = [at: number, amount: number]

interface Lease {
  deadline: number
  excused: boolean
  readonly batches: Item[][]
}

interface Lane {
  readonly group: string
  readonly priority: number
  readonly items: Item[]
  /** When it is next, by its priority's virtual clock. `serial` breaks ties. */
  turn: number
  serial: number
}

/** The whole queue, or a group. */
class Scope {
  overrides: Overrides | undefined
  pausedUntil = 0
  readonly leased = { rate: [] as Charge[], costRate: [] as Charge[] }
}

export const BLANK: History = { attempts: 0, failures: 0, crashes: 0, maxBatch: 0 }
const RATES = ['rate', 'costRate'] as const
const amount = (rate: string, item: Item) => (rate === 'rate' ? 1 : item.cost)

function totalOf(outcome: Settlement): keyof Model['outcomes'] | undefined {
  if (outcome.kind === 'retry' || outcome.kind === 'release') return outcome.counted
  return ({ done: 'done', dead: 'dead', cancel: 'released', park: 'parked' } as const)[outcome.kind]
}

export function inGroup(items: Item[], group: string | undefined): Item[] {
  return items.filter((item) => group === undefined || item.group === group)
}

export class Model {
  now = 1_800_000_000_000
  options: StoredOptions = {}
  lanes: Lane[] = []
  delayed: Item[] = []
  dead: Item[] = []
  readonly leases = new Map<string, Lease>()
  readonly outcomes = { done: 0, retried: 0, failed: 0, dead: 0, released: 0, parked: 0 }
  readonly #scopes = new Map<string | undefined, Scope>()
  readonly #clocks = new Map<number, number>()
  #serial = 0

  add(record: AddedRecord, capacity: number): Admission {
    const { body, meta, key, group = '', priority = 0, cost = 1, delay = 0 } = record
    const { perGroup, debounce } = this.options
    this.promote()
    const refusal = this.refusal(record)
    if (refusal) return refusal
    const twins = key === undefined ? [] : this.queued().filter((item) => item.key === key)
    const debounced = debounce && key !== undefined
    const dueAt = (first: number) => {
      if (!debounced) return this.now + delay
      const quiet = Math.min(this.now + debounce.wait, first + (debounce.maxWait ?? Infinity))
      return Math.max(this.now + delay, quiet)
    }
    const earlier = debounced && twins.find((item) => item.debouncedAt !== undefined)
    if (earlier) {
      Object.assign(earlier, { body, cost, meta })
      if (this.delayed.includes(earlier)) earlier.readyAt = dueAt(earlier.debouncedAt as number)
      return 'replaced'
    }
    if (!debounced && twins.length > 0) return 'duplicate'
    if (this.size() >= capacity) return 'full'
    if (this.size(group) >= (perGroup?.capacity ?? Infinity)) return 'groupFull'
    const item = { body, cost, meta, key, group, priority, history: BLANK, lost: 0, readyAt: 0 }
    this.enqueue({ ...item, debouncedAt: debounced ? this.now : undefined }, dueAt(this.now))
    return 'added'
  }

  claim({ token, leaseTime, batches: most, batchSize, max, ahead = false }: ClaimRequest) {
    this.promote()
    this.#takeBack()
    const batches: Item[][] = []
    const tooCostly: boolean[] = []
    this.leases.set(token, { deadline: this.now + leaseTime, excused: ahead, batches })
    while (batches.length < most && batches.flat().length < max) {
      const lane = this.next()
      if (!lane || this.heldBy(undefined)) break
      if (ahead && !this.#mayClaimAhead(lane.items[0])) break
      for (const item of lane.items) item.charges = []
      const { crashes, maxBatch } = lane.items[0].history
      const alone = crashes > 0 && maxBatch > 0
      if (alone && batches.length > 0) break
      tooCostly.push(this.#tooCostly(lane.items[0]))
      const size = Math.min(batchSize, maxBatch || Infinity, max - batches.flat().length)
      batches.push(tooCostly.at(-1) ? lane.items.splice(0, 1) : this.#fill(lane, size))
      this.#clocks.set(lane.priority, Math.max(this.#clocks.get(lane.priority) ?? 0, lane.turn))
      Object.assign(lane, this.#nextTurn(lane))
      this.lanes = this.lanes.filter(({ items }) => items.length > 0)
      if (alone) break
    }
    for (const item of batches.flat()) item.debouncedAt = undefined
    if (batches.length === 0) this.leases.delete(token)
    return batches.map((items, at) => ({ items: [...items], tooCostly: tooCostly[at] }))
  }

  renew(token: string, leaseTime: number, excuse = false): boolean {
    const lease = this.leases.get(token)
    if (lease) lease.deadline = this.now + leaseTime
    if (lease && excuse) lease.excused = true
    return lease !== undefined
  }

  /** Gives the items that the lease no longer held. */
  settle(token: string, outcomes: [Item, Settlement][]): Item[] {
    const batches = this.leases.get(token)?.batches ?? []
    const stale: Item[] = []
    const released: Item[] = []
    for (const [item, outcome] of outcomes) {
      const batch = batches.find((items) => items.includes(item))
      if (!batch) {
        stale.push(item)
        continue
      }
      batch.splice(batch.indexOf(item), 1)
      if (outcome.refund) for (const charge of item.charges ?? []) charge[1] = 0
      const total = totalOf(outcome)
      if (total) this.outcomes[total]++
      Object.assign(item, { lost: 0, excused: false })
      if (outcome.kind === 'done') continue
      item.history = outcome.history
      if (outcome.kind === 'cancel') continue
      const { group = item.group, priority = item.priority } = outcome.labels ?? {}
      const { cost = item.cost, meta = item.meta } = outcome.labels ?? {}
      Object.assign(item, { group, priority, cost, meta })
      if (outcome.kind === 'dead') {
        this.dead.push(item)
        continue
      }
      const parks = outcome.kind === 'park'
      const delay = ('delay' in outcome ? outcome.delay : undefined) ?? (parks ? Infinity : 0)
      const toFront = parks ? !!outcome.holdsGroup : outcome.kind === 'release'
      if (delay === 0 && toFront) released.push(item)
      else {
        item.holdsGroup = toFront
        item.parked = parks && delay > 0 ? outcome.state : undefined
        this.enqueue(item, this.now + delay)
      }
    }
    this.#prepend(released)
    if (batches.flat().length === 0) this.leases.delete(token)
    return stale
  }

  /** What the new owner of a directory does first. */
  loseLeases(): void {
    for (const lease of this.leases.values()) lease.deadline = 0
    this.#takeBack()
  }

  clear(group?: string): number {
    const cleared = this.queued(group).length
    const stays = (one: { group: string }) => group !== undefined && one.group !== group
    this.lanes = this.lanes.filter(stays)
    this.delayed = this.delayed.filter(stays)
    return cleared
  }

  retryDead(): number {
    const revived = this.dead.splice(0)
    for (const item of revived) this.enqueue(Object.assign(item, { history: BLANK }), this.now)
    return revived.length
  }

  control(change: ControlChange): void {
    if (change.kind === 'options') {
      const options = Object.entries({
        ...this.options,
        ...change.options,
        ...(change.ifAbsent && this.options),
      })
      this.options = Object.fromEntries(options.filter(([, option]) => option))
      return
    }
    const scope = this.scope(change.group)
    if (change.kind === 'overrides') scope.overrides = change.overrides ?? undefined
    else if (change.kind === 'pauseFor') {
      scope.pausedUntil = Math.max(scope.pausedUntil, this.now + change.ms)
    } else scope.pausedUntil = change.kind === 'pause' ? Infinity : 0
  }

  /** The lane whose turn it is, of the groups that nothing of their own holds. */
  next(): Lane | undefined {
    const load = ({ group }: Lane) => this.running(group).length / this.#share(group)
    return this.lanes
      .filter((lane) => lane === this.#topLane(lane.group) && !this.heldBy(lane.group))
      .sort(
        (a, b) =>
          b.priority - a.priority || load(a) - load(b) || a.turn - b.turn || a.serial - b.serial,
      )[0]
  }

  /** What of its own holds a group, or with none the whole queue. */
  heldBy(group: string | undefined): Hold | undefined {
    if (this.waiting(group).length === 0) return undefined
    const head = (group === undefined ? this.next() : this.#topLane(group))?.items[0]
    const workers = this.running(group).length
    if (this.scope(group).pausedUntil > this.now) return 'pause'
    if (head && !this.#tooCostly(head) && !this.#fits(group, head)) return 'rate'
    if (workers >= (this.#limits(group).maxWorkers ?? Infinity)) return 'maxWorkers'
    if (group === undefined) return undefined
    const retrying = this.delayed.some((item) => item.holdsGroup && item.group === group)
    return retrying || (this.options.perGroup?.ordered && workers > 0) ? 'order' : undefined
  }

  scope(group: string | undefined): Scope {
    if (!this.#scopes.has(group)) this.#scopes.set(group, new Scope())
    return this.#scopes.get(group) as Scope
  }

  waiting(group?: string): Item[] {
    const lanes = this.lanes.toSorted((a, b) => b.priority - a.priority)
    return lanes.flatMap((lane) => (group === undefined || lane.group === group ? lane.items : []))
  }

  /** Those that are not yet in their lanes and count as delayed, due or not. */
  countedDelayed(group?: string): Item[] {
    return inGroup(this.delayed, group).filter((item) => item.parked !== 'blocked')
  }

  countedBlocked(group?: string): Item[] {
    return inGroup(this.delayed, group).filter((item) => item.parked === 'blocked')
  }

  /** The waiting, the delayed and the parked. */
  queued(group?: string): Item[] {
    return [...this.waiting(group), ...inGroup(this.delayed, group)]
  }

  /** What counts toward a capacity. */
  size(group?: string): number {
    return this.queued(group).filter((item) => !item.parked).length
  }

  /** The batches under leases. */
  running(group?: string): Item[][] {
    return [...this.leases.values()]
      .flatMap((lease) => lease.batches)
      .filter(([item]) => item && (group === undefined || item.group === group))
  }

  protected refusal({ priority, keyedBy }: AddedRecord): Admission | undefined {
    const { perGroup, unique } = this.options
    if (priority && perGroup?.ordered) return 'unordered'
    return unique && keyedBy !== 'key' && keyedBy !== unique ? 'keyless' : undefined
  }

  #mayClaimAhead({ group, history, lost }: Item): boolean {
    const limited = [undefined, group].some((one) => {
      const { maxWorkers, rate, costRate } = this.#limits(one)
      return maxWorkers !== undefined || rate !== undefined || costRate !== undefined
    })
    return !limited && !this.options.perGroup?.ordered && history.maxBatch === 0 && lost === 0
  }

  #limits(group: string | undefined): StoredLimits {
    const options = group === undefined ? this.options.fleet : this.options.perGroup
    return { ...options, ...this.scope(group).overrides }
  }

  #share(group: string): number {
    return this.scope(group).overrides?.share ?? 1
  }

  #topLane(group: string): Lane | undefined {
    return this.lanes
      .filter((lane) => lane.group === group)
      .sort((a, b) => b.priority - a.priority)[0]
  }

  #tooCostly({ group, cost }: Item): boolean {
    return [undefined, group].some((one) => cost > (this.#limits(one).costRate?.limit ?? Infinity))
  }

  #fits(group: string | undefined, item: Item): boolean {
    return RATES.every((name) => {
      const rate = this.#limits(group)[name]
      if (!rate) return true
      const recent = this.scope(group).leased[name].filter(([at]) => at + rate.interval > this.now)
      return recent.reduce((sum, [, used]) => sum + used, amount(name, item)) <= rate.limit
    })
  }

  #fill(lane: Lane, size: number): Item[] {
    const batch: Item[] = []
    const scopes = [undefined, lane.group]
    for (const item of lane.items.slice(0, size)) {
      if (item.history.maxBatch !== lane.items[0].history.maxBatch) break
      if (!scopes.every((group) => this.#fits(group, item))) break
      batch.push(item)
      for (const group of scopes) {
        for (const name of RATES.filter((rate) => this.#limits(group)[rate])) {
          const charge: Charge = [this.now, amount(name, item)]
          this.scope(group).leased[name].push(charge)
          item.charges?.push(charge)
        }
      }
    }
    return lane.items.splice(0, batch.length)
  }

  /** A new lane starts a stride past the clock too, or newcomers would starve a backlog. */
  #nextTurn({ group, priority }: Pick<Lane, 'group' | 'priority'>) {
    return {
      turn: (this.#clocks.get(priority) ?? 0) + 1 / this.#share(group),
      serial: this.#serial++,
    }
  }

  /** Those of a lost lease's items that wait again. */
  protected survivors(items: Item[]): Item[] {
    return items
  }

  #laneOf({ group, priority }: Item): Lane {
    let lane = this.lanes.find((one) => one.group === group && one.priority === priority)
    if (!lane) {
      lane = { group, priority, items: [], ...this.#nextTurn({ group, priority }) }
      this.lanes.push(lane)
    }
    return lane
  }

  protected enqueue(item: Item, readyAt: number): void {
    item.readyAt = readyAt
    if (readyAt > this.now) this.delayed.push(item)
    else this.#laneOf(item).items.push(item)
  }

  #prepend(items: Item[]): void {
    const lanes = items.map((item) => this.#laneOf(item))
    for (let at = items.length - 1; at >= 0; at--) lanes[at].items.unshift(items[at])
  }

  protected promote(): void {
    const due = this.delayed.filter((item) => item.readyAt <= this.now)
    this.delayed = this.delayed.filter((item) => !due.includes(item))
    for (const item of due.sort((a, b) => a.readyAt - b.readyAt)) this.joinLane(item)
  }

  /** Ends the wait of one that has been taken from the delayed. */
  protected joinLane(item: Item): void {
    this.#laneOf(item).items[item.holdsGroup ? 'unshift' : 'push'](item)
    Object.assign(item, { holdsGroup: false, parked: undefined })
  }

  #takeBack(): void {
    const expired = [...this.leases].filter(([, { deadline }]) => deadline <= this.now)
    expired.sort(([, a], [, b]) => a.deadline - b.deadline)
    for (const [token, { batches, excused }] of expired) {
      this.leases.delete(token)
      for (const item of batches.flat().filter(({ lost }) => lost === 0)) {
        Object.assign(item, { lost: batches.flat().length, excused })
      }
    }
    this.#prepend(this.survivors(expired.flatMap(([, { batches }]) => batches.flat())))
  }
}
