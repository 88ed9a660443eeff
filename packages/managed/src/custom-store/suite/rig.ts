import assert from 'node:assert/strict'
import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type {
  AddResult,
  Claim,
  ClaimedRecord,
  Counts,
  History,
  NewRecord,
  Outcome,
  QueueStore,
  Store,
} from '../store.js'

/** Tests by name. Each gets a new, empty queue, and the rig that opened it. */
export type Cases = Record<string, (queue: QueueStore, rig: Rig) => Promise<void>>

/** Longer than any test runs. */
export const HOUR = 3_600_000

export const BLANK: History = { attempts: 0, failures: 0, crashes: 0, maxBatch: 0 }

/** Opens queues for one test, and closes them after it. */
export class Rig {
  readonly name = `suite-${randomUUID()}`
  readonly store: Store
  readonly #opened: QueueStore[] = []

  constructor(store: Store) {
    this.store = store
  }

  /** Without a suffix, it is another handle on the test's own queue. */
  async open(suffix = '', unique = false): Promise<QueueStore> {
    const queue = await this.store.open(this.name + suffix, { unique })
    this.#opened.push(queue)
    return queue
  }

  async close(): Promise<void> {
    await Promise.all(this.#opened.map((queue) => queue.close()))
  }
}

/** A claim, with its token and the bodies of its records. */
export interface Lease extends Claim {
  readonly token: string
  readonly bodies: string[]
}

export function add(
  queue: QueueStore,
  records: readonly (string | NewRecord)[],
  { capacity = Infinity, token = randomUUID() as string } = {},
): Promise<AddResult[]> {
  const full = records.map((record) => (typeof record === 'string' ? { body: record } : record))
  return queue.add(full, { capacity, token })
}

export async function claim(
  queue: QueueStore,
  { max = 100, leaseTime = HOUR, token = randomUUID() as string } = {},
): Promise<Lease> {
  const result = await queue.claim({ max, leaseTime, token })
  return { ...result, token, bodies: result.records.map((record) => record.body) }
}

/** Claims until it gets something, as after a delay or a lease has run out. */
export async function claimWhenDue(queue: QueueStore, options = {}): Promise<Lease> {
  let lease = await claim(queue, options)
  await eventually('a record comes due', async () => {
    if (lease.records.length === 0) lease = await claim(queue, options)
    return lease.records.length > 0
  })
  return lease
}

export const done = (record: ClaimedRecord): Outcome => ({ kind: 'done', record })

export function release(record: ClaimedRecord): Outcome {
  return { kind: 'release', record, history: record.history }
}

export function retry(record: ClaimedRecord, delay = 0, history: Partial<History> = {}): Outcome {
  return { kind: 'retry', record, delay, history: { ...record.history, ...history } }
}

export function dead(record: ClaimedRecord): Outcome {
  const error = { name: 'Error', message: `${record.body} failed` }
  return { kind: 'dead', record, history: { ...BLANK, attempts: 3, maxBatch: 1 }, error }
}

/** Gives every record of a lease the same kind of outcome. */
export function settleAll(
  queue: QueueStore,
  lease: Lease,
  outcome: (record: ClaimedRecord) => Outcome,
): Promise<void> {
  return queue.settle(
    lease.token,
    lease.records.map((record) => outcome(record)),
  )
}

/** Finishes all that is waiting, and gives the bodies in order. */
export async function drain(queue: QueueStore): Promise<string[]> {
  const bodies: string[] = []
  for (;;) {
    const lease = await claim(queue, { max: 1000 })
    if (lease.records.length === 0) return bodies
    bodies.push(...lease.bodies)
    await settleAll(queue, lease, done)
  }
}

/** The counts that are not given must be 0. */
export async function assertCounts(queue: QueueStore, expected: Partial<Counts>): Promise<void> {
  const none = { waiting: 0, delayed: 0, active: 0, dead: 0 }
  assert.deepEqual({ ...(await queue.counts()) }, { ...none, ...expected })
}

export function assertNear(time: number | undefined, expected: number): void {
  const near = time !== undefined && time <= expected + 1 && time > expected - 60_000
  assert.ok(near, `expected a time just under ${expected} ms, got ${time}`)
}

export async function eventually(
  what: string,
  holds: () => boolean | Promise<boolean>,
  ms = 20_000,
) {
  const deadline = performance.now() + ms
  while (!(await holds())) {
    assert.ok(performance.now() < deadline, `gave up waiting until ${what}`)
    await sleep(2)
  }
}

export function numbered(count: number): string[] {
  return Array.from({ length: count }, (_, index) => String(index))
}
