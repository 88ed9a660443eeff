import type { StoredLimits, StoredRate } from '../contract/controls.js'
import type { RateWindow, Scope } from './state.js'

/** A window has about this many entries at most. Each counts from its latest lease. */
const WINDOW_ENTRIES = 1000

const BY_RATE = 1
const BY_COST = 2

/** The limits that hold for the whole queue or for a group, and what has been used of its rates. */
export class Limits {
  readonly maxWorkers: number
  /** The most that one record may cost. */
  readonly maxCost: number
  readonly #scope: Scope
  readonly #rate: StoredRate | undefined
  readonly #costRate: StoredRate | undefined

  constructor(scope: Scope, options: StoredLimits | undefined) {
    const { overrides } = scope
    this.#scope = scope
    this.#rate = overrides?.rate ?? options?.rate
    this.#costRate = overrides?.costRate ?? options?.costRate
    this.maxWorkers = overrides?.maxWorkers ?? options?.maxWorkers ?? Infinity
    this.maxCost = this.#costRate?.limit ?? Infinity
  }

  /** Whether any is set, however high. */
  get applies(): boolean {
    return this.maxWorkers < Infinity || this.#rate !== undefined || this.#costRate !== undefined
  }

  /** How many records the rate allows now. */
  itemsLeft(now: number): number {
    return roomIn(this.#scope.rate, this.#rate, now)
  }

  costLeft(now: number): number {
    return roomIn(this.#scope.costRate, this.#costRate, now)
  }

  /** When both rates allow a record of this cost: `now`, or later. */
  allowsAt(cost: number, now: number): number {
    const { rate, costRate } = this.#scope
    return Math.max(
      timeOfRoom(rate, this.#rate, 1, now),
      timeOfRoom(costRate, this.#costRate, cost, now),
    )
  }

  /** Says which rates counted them, as bits. */
  count(items: number, cost: number, now: number): number {
    const scope = this.#scope
    if (this.#rate) scope.rate = record(scope.rate, this.#rate, items, now)
    if (this.#costRate && cost > 0)
      scope.costRate = record(scope.costRate, this.#costRate, cost, now)
    return (this.#rate ? BY_RATE : 0) | (this.#costRate ? BY_COST : 0)
  }

  /** Drops the windows that have passed, and says when the others will have. 0 if there are none. */
  expire(now: number): number {
    const scope = this.#scope
    const [items, cost] = [endOf(scope.rate, this.#rate), endOf(scope.costRate, this.#costRate)]
    if (scope.rate && items <= now) scope.rate = undefined
    if (scope.costRate && cost <= now) scope.costRate = undefined
    return scope.rate || scope.costRate ? Math.max(items, cost) : 0
  }
}

/** Gives one record back to the rates that `counted` it at that time. */
export function refund(scope: Scope, counted: number, cost: number, at: number): void {
  if (counted & BY_RATE) subtract(scope.rate, 1, at)
  if (counted & BY_COST) subtract(scope.costRate, cost, at)
}

function subtract(window: RateWindow | undefined, amount: number, at: number): void {
  const entry = window?.leased.find(([time]) => time >= at)
  // One that is later than its slice has counted other leases, and the right one has passed.
  if (!window || !entry || entry[0] - at > window.interval / WINDOW_ENTRIES) return
  entry[1] = Math.max(0, entry[1] - amount)
}

function endOf(window: RateWindow | undefined, rate: StoredRate | undefined): number {
  return window ? (window.leased.at(-1)?.[0] ?? 0) + (rate ?? window).interval : 0
}

function roomIn(window: RateWindow | undefined, rate: StoredRate | undefined, now: number): number {
  if (!rate) return Infinity
  let room = rate.limit
  for (const entry of window?.leased ?? []) if (entry[0] + rate.interval > now) room -= entry[1]
  return room
}

function timeOfRoom(
  window: RateWindow | undefined,
  rate: StoredRate | undefined,
  amount: number,
  now: number,
): number {
  if (!window || !rate) return now
  // From the newest back: the first entry that leaves no room is the last that has to pass.
  let room = rate.limit
  for (let index = window.leased.length - 1; index >= 0; index--) {
    const entry = window.leased[index] as [number, number]
    if (entry[0] + rate.interval <= now) break
    room -= entry[1]
    if (room < amount) return Math.ceil(entry[0] + rate.interval)
  }
  return now
}

function record(
  window: RateWindow | undefined,
  { interval }: StoredRate,
  amount: number,
  now: number,
): RateWindow {
  const leased = window?.leased ?? []
  while (leased[0] && leased[0][0] + interval <= now) leased.shift()
  const last = leased.at(-1)
  const slice = interval / WINDOW_ENTRIES
  if (last && Math.floor(last[0] / slice) >= Math.floor(now / slice)) {
    leased[leased.length - 1] = [Math.max(last[0], now), last[1] + amount]
  } else leased.push([now, amount])
  return { interval, leased }
}
