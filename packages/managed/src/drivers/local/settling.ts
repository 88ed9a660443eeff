import { wholeTime } from '../common/records.js'
import type { ErrorRecord, Settlement, SettleReply } from '../contract/queue.js'
import type { HeldRecord } from './claiming.js'
import type { Batch, Lease } from './leases.js'
import { refund } from './limits.js'
import { end, joinList, putBack, schedule } from './placing.js'
import type { StoredRecord } from './record.js'
import type { Rules } from './rules.js'
import { FOREVER } from './state.js'

type Return = Extract<Settlement, { kind: 'retry' | 'release' | 'park' }>

/** Stores the outcomes of one call. */
export class Settling {
  readonly #rules: Rules
  readonly #lease: Lease
  readonly #cancelled: string[] = []
  /** Those that go to the front of their lanes now, and those that will when they are due. */
  readonly #released: StoredRecord[] = []
  readonly #awaited: StoredRecord[] = []
  #error: ErrorRecord | undefined

  constructor(rules: Rules, lease: Lease) {
    this.#rules = rules
    this.#lease = lease
  }

  /** Says which were not stored as they were given. */
  settle(outcomes: readonly Settlement[]): SettleReply {
    const rules = this.#rules
    const lease = this.#lease
    const stale: string[] = []
    for (const outcome of outcomes) {
      const { id, token, batch: number, index } = outcome.record as HeldRecord
      const batch = token === lease.token ? lease.batches[number] : undefined
      if (batch?.records[index]) this.#store(outcome, batch, index)
      else stale.push(id)
    }
    // Of those that are due together the last must go to the front first.
    for (const record of this.#awaited.reverse()) joinList(rules, record, listOf(record))
    if (this.#released.length > 0) putBack(rules, this.#released)
    if (this.#error) noteError(rules, this.#error)
    if (stale.length < outcomes.length) rules.leases.save(lease)
    return { stale, cancelled: this.#cancelled }
  }

  #store(outcome: Settlement, batch: Batch, index: number): void {
    const rules = this.#rules
    const { state, leases, values } = rules
    const record = batch.records[index] as StoredRecord
    const { job } = record
    const isWoken = outcome.kind === 'park' && !values.readAs(outcome.expect ?? [])
    if (outcome.put) for (const value of outcome.put) values.put(value)
    if (outcome.refund) this.#refund(batch, record)
    leases.release(this.#lease, batch, index)
    if (outcome.kind !== 'done') record.history = outcome.history
    else if (job) record.history = { ...record.history, attempts: record.history.attempts + 1 }
    if (job?.cancel || outcome.kind === 'cancel') {
      if (outcome.kind !== 'cancel') this.#cancelled.push(record.id)
      state.outcomes.released++
      end(rules, record, 'cancelled', job?.cancel ?? (outcome as { error: ErrorRecord }).error)
    } else if (outcome.kind === 'done') {
      if (job) job.result = outcome.result
      state.outcomes.done++
      end(rules, record, 'done', undefined)
    } else {
      this.#error = outcome.error ?? this.#error
      relabel(record, outcome)
      if (outcome.kind === 'dead') {
        state.outcomes.dead++
        end(rules, record, 'dead', outcome.error)
      } else this.#comeAgain(record, outcome as Return, isWoken)
    }
  }

  #comeAgain(record: StoredRecord, outcome: Return, isWoken: boolean): void {
    const rules = this.#rules
    const { state, keys, now } = rules
    const parks = outcome.kind === 'park'
    const total = parks ? 'parked' : outcome.counted
    if (total) state.outcomes[total]++
    if (record.job) {
      record.error = outcome.error ?? record.error
      if (parks) record.job.resumable = true
    }
    const due = parks && outcome.delay === undefined ? FOREVER : now + wholeTime(outcome.delay)
    record.time = isWoken ? now : due
    record.lost = 0
    record.excused = false
    record.parked = parks
    record.awaited = parks ? outcome.holdsGroup === true : outcome.kind === 'release'
    record.state = parks && (outcome.state === 'blocked' || due === FOREVER) ? 'blocked' : 'delayed'
    if (record.awaited && record.time === now) {
      this.#released.push(record)
      return
    }
    keys.take(record)
    if (record.time === now) schedule(rules, record, now)
    else if (record.awaited) this.#awaited.push(record)
    else joinList(rules, record, listOf(record))
  }

  #refund({ group, counted }: Batch, { cost = 1 }: StoredRecord): void {
    const { state, groups } = this.#rules
    refund(state, counted[0], cost, this.#lease.claimedAt)
    refund(groups.edit(group), counted[1], cost, this.#lease.claimedAt)
  }
}

/** Moves the records of leases that ran out to the front of their lanes, in the order given. */
export function takeBack(rules: Rules, expired: readonly Lease[]): void {
  const { state, leases } = rules
  const returned: StoredRecord[] = []
  for (const lease of expired) {
    const { held, excused } = lease
    for (const batch of lease.batches) {
      for (const [index, record] of batch.records.entries()) {
        if (!record) continue
        leases.release(lease, batch, index)
        if (record.lost === 0) Object.assign(record, { lost: held, excused })
        if (record.job?.cancel) {
          state.outcomes.released++
          end(rules, record, 'cancelled', record.job.cancel)
        } else returned.push(record)
      }
    }
    leases.save(lease)
  }
  putBack(rules, returned)
  rules.scheduler.reindex()
}

/** Keeps an error as the queue's latest. */
export function noteError({ storage, state, now }: Rules, error: ErrorRecord): void {
  storage.lastError = { json: JSON.stringify(error), at: now - state.skew }
}

function relabel(record: StoredRecord, { labels }: Settlement): void {
  if (!labels) return
  record.group = labels.group ?? record.group
  record.priority = labels.priority ?? record.priority
  record.cost = labels.cost ?? record.cost
  record.meta = labels.meta ?? record.meta
}

function listOf({ state }: StoredRecord): 'blocked' | 'delayed' {
  return state === 'blocked' ? 'blocked' : 'delayed'
}
