import assert from 'node:assert/strict'
import type {
  ClaimReply,
  ClaimRequest,
  LeasedBatch,
  Renewal,
  Settlement,
  SettleReply,
} from '../drivers/contract/queue.js'
import { ClaimPlanner } from './claim-planner.js'
import type { Claim, ClaimedRecord, Outcome, QueueStore } from './store.js'

/** One of the store's leases. */
interface StoreLease {
  readonly token: string
  readonly leaseTime: number
  /** Its records that have not been given an outcome yet. */
  readonly unsettled: Set<ClaimedRecord>
  /** Its records whose outcome the store has not answered yet. */
  readonly unanswered: Set<ClaimedRecord>
  /** When the latest call that the store confirmed it by was made. */
  confirmedAt: number
}

/** A driver's claims on a `Store`. Each is one or more of the store's, made in one tick. */
export class StoreLeases {
  readonly #store: QueueStore
  readonly #planner = new ClaimPlanner()
  /** The store's leases behind each of the driver's, in queue order. */
  readonly #leases = new Map<string, StoreLease[]>()
  readonly #leaseOf = new WeakMap<ClaimedRecord, StoreLease>()
  /** The sizes of claims that failed. They may have taken effect, so a repeat must make them all. */
  readonly #unanswered = new Map<string, number[]>()

  constructor(store: QueueStore) {
    this.#store = store
  }

  async claim(request: ClaimRequest): Promise<ClaimReply> {
    const { token, leaseTime, batchSize } = request
    const sizes = this.#unanswered.get(token)?.map(() => 1) ?? this.#planner.plan(request)
    const tokens = sizes.map((_, at) => (at === 0 ? token : `${token}:${at}`))
    const confirmedAt = performance.now()
    this.#unanswered.set(token, sizes)
    const claims = await Promise.all(
      sizes.map((max, at) => this.#store.claim({ max, leaseTime, token: tokens[at] as string })),
    )
    this.#unanswered.delete(token)
    const expectedSize = this.#planner.learn(claims, sizes, batchSize)
    const leases: StoreLease[] = []
    const batches: LeasedBatch[] = []
    for (const [at, { records }] of claims.entries()) {
      if (records.length === 0) continue
      const held = { unsettled: new Set(records), unanswered: new Set(records) }
      const lease = { token: tokens[at] as string, leaseTime, confirmedAt, ...held }
      leases.push(lease)
      for (const record of records) this.#leaseOf.set(record, lease)
      for (let from = 0; from < records.length; from += batchSize) {
        batches.push({ records: records.slice(from, from + batchSize) })
      }
    }
    if (leases.length > 0) this.#leases.set(token, leases)
    const { waiting, nextDue } = claims.at(-1) as Claim
    const startable = waiting > 0 ? Math.max(1, Math.ceil(waiting / expectedSize)) : 0
    const now = Date.now()
    return { batches, startable, waiting, nextDue, now, ordered: false, maxWorkersEach: undefined }
  }

  async renew(token: string, leaseTime: number): Promise<Renewal> {
    const leases = this.#leases.get(token)?.filter(({ unanswered }) => unanswered.size > 0) ?? []
    // One whose last outcomes are on their way may be gone because they have arrived.
    const held = await Promise.all(
      leases.map(async (one) => (await this.#renew(one, leaseTime)) || one.unsettled.size === 0),
    )
    return { held: held.length > 0 && held.every(Boolean) }
  }

  async settle(token: string, settlements: readonly Settlement[]): Promise<SettleReply> {
    const leases = this.#leases.get(token) ?? []
    const outcomes = new Map<StoreLease | undefined, Outcome[]>()
    for (const settlement of settlements) {
      const lease = this.#leaseOf.get(settlement.record)
      const earlier = outcomes.get(lease)
      if (earlier) earlier.push(outcomeOf(settlement))
      else outcomes.set(lease, [outcomeOf(settlement)])
    }
    // The releases of each call go ahead of all that wait, so the last go first.
    const calls = [...outcomes].reverse()
    const stored = await Promise.all(calls.map(([lease, own]) => lease && this.#settle(lease, own)))
    for (const { record } of settlements) this.#leaseOf.get(record)?.unanswered.delete(record)
    if (leases.every(({ unanswered }) => unanswered.size === 0)) this.#leases.delete(token)
    const stale = calls.flatMap(([, own], at) => (stored[at] ? [] : own))
    return { stale: stale.map(({ record }) => record.id) }
  }

  async #renew(lease: StoreLease, leaseTime: number): Promise<boolean> {
    const askedAt = performance.now()
    const held = await this.#store.renew(lease.token, leaseTime)
    if (held) lease.confirmedAt = Math.max(lease.confirmedAt, askedAt)
    return held
  }

  /**
   * A store ignores the outcomes of a lease that is gone, and does not say so. But no one can have
   * taken a lease that has not run out, and of one that soon will, a renewal just ahead tells.
   */
  async #settle(lease: StoreLease, outcomes: readonly Outcome[]): Promise<boolean> {
    const { token, leaseTime } = lease
    const age = (): number => performance.now() - lease.confirmedAt
    const check = age() > leaseTime / 2 && this.#renew(lease, leaseTime).catch(() => undefined)
    for (const { record } of outcomes) lease.unsettled.delete(record)
    await this.#store.settle(token, outcomes)
    if (check && (await check) === false) return false
    return age() <= leaseTime
  }
}

/** With no more in it than a `Store` has been promised. */
function outcomeOf(settlement: Settlement): Outcome {
  if (settlement.kind === 'done') return { kind: 'done', record: settlement.record }
  const { record, history } = settlement
  if (settlement.kind === 'dead') {
    const { code: _code, cause: _cause, errors: _errors, ...error } = settlement.error
    return { kind: 'dead', record, history, error }
  }
  if (settlement.kind === 'release') return { kind: 'release', record, history }
  if (settlement.kind !== 'retry') assert.fail(`Only a job can ${settlement.kind}`)
  return { kind: 'retry', record, history, delay: settlement.delay ?? 0 }
}
