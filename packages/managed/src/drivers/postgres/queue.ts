import { digestKey } from '../common/format.js'
import type { DriverOperations } from '../common/handle.js'
import { newId, STEP, wholeTime } from '../common/records.js'
import { CLEARED } from '../contract/jobs.js'
import type {
  AddedRecord,
  Admission,
  ClaimReply,
  ClaimRequest,
  DriverCounts,
  LeasedBatch,
  LeasedRecord,
  Renewal,
  Transaction,
} from '../contract/queue.js'
import { decodeAdmissions } from '../remote/admissions.js'
import { Settler } from '../remote/settler.js'
import { Inspector, withoutNulls } from './inspector.js'
import { postgresJobs } from './jobs.js'
import { decodeHeld, encodeChunks, isStorable, type ShownRecord } from './records.js'
import type { Request, Rounds, RoundsOptions } from './rounds.js'
import { quoteName } from './schema.js'
import { settleFormat } from './settler.js'

/** As `claim_batches` in sql/claiming.sql gives it. */
interface ClaimAnswer extends Omit<ClaimReply, 'batches'> {
  readonly now: number
  readonly batches:
    | [
        serial: number,
        group: string,
        priority: number,
        tooCostly: boolean,
        held: number[],
        batchOf: number[],
        records: ShownRecord[],
      ][]
    | null
}

/** What one step of a long call did, and what the next is to be told. */
interface Step {
  readonly count: number
  readonly next: object | null
}

/** The calls of a driver, on one queue in PostgreSQL. */
export function postgresQueue(
  rounds: Rounds,
  { connection, schema, name }: RoundsOptions,
  hasJobs: boolean,
): DriverOperations {
  const settler = new Settler(rounds.calls, settleFormat(hasJobs))
  const inspector = new Inspector(rounds, hasJobs)
  /** The token of the last claim that failed. */
  let unanswered: string | undefined

  async function claim(request: ClaimRequest): Promise<ClaimReply> {
    const { token } = request
    const { now, batches, ...rest } = await rounds
      .call<ClaimAnswer>({
        call: 'claim',
        token,
        leaseTime: wholeTime(request.leaseTime),
        batches: Math.min(request.batches, STEP),
        batchSize: Math.min(request.batchSize, STEP),
        max: Math.min(request.max, STEP),
        unanswered: token === unanswered,
      })
      .catch((error: unknown) => {
        unanswered = token
        throw error
      })
    return {
      batches: decodeBatches(batches ?? [], token, now),
      startable: rest.startable,
      waiting: rest.waiting,
      nextDue: rest.nextDue ?? undefined,
      ordered: rest.ordered,
      maxWorkersEach: rest.maxWorkersEach ?? undefined,
    }
  }

  /** Repeats a call until the server says that it has no more to do, and sums what the steps did. */
  async function inSteps(request: Request): Promise<number> {
    let total = 0
    for (let next: object | null = {}; next; ) {
      const call = { ...request, ...next, receipt: newId() }
      const step: Step = await rounds.callDrained(call)
      total += step.count
      next = step.next
    }
    return total
  }

  async function takeDead(revive: boolean, ids: readonly string[] | undefined): Promise<number> {
    if (!ids) return inSteps({ call: 'takeDead', revive })
    const known = ids.filter(isStorable)
    let total = 0
    for (let at = 0; at < known.length; at += STEP) {
      total += await inSteps({ call: 'takeDead', revive, ids: known.slice(at, at + STEP) })
    }
    return total
  }

  async function addWithin(tx: Transaction, records: readonly AddedRecord[]): Promise<Admission[]> {
    const encoded = JSON.stringify(encodeChunks(records).flatMap((chunk) => chunk.encoded))
    const text = `select ${quoteName(schema)}.push_records($1, $2) as letters`
    const result = await tx.query(text, [name, encoded])
    const [letters] = Object.values(result?.rows?.[0] ?? {})
    if (typeof letters === 'string' && letters.length === records.length) {
      return decodeAdmissions(letters)
    }
    throw new TypeError('tx.query must resolve to { rows }, with the rows that its statement gave')
  }

  return {
    place: JSON.stringify(['postgres', connection.place, schema]),
    async add(records, { capacity, token }) {
      const calls = encodeChunks(records).map((chunk, at) => {
        const request = {
          call: 'add',
          // No token has a space.
          receipt: `${token} ${at}`,
          capacity: Math.min(capacity, Number.MAX_SAFE_INTEGER),
          records: chunk.encoded,
        }
        return rounds.callDrained<string>(request, chunk, token)
      })
      return decodeAdmissions((await Promise.all(calls)).join(''))
    },
    addWithin,
    jobs: hasJobs ? postgresJobs(rounds) : undefined,
    claim,
    async renew(token, leaseTime) {
      const request = { call: 'renew', token, leaseTime: wholeTime(leaseTime) }
      const { held, cancelled, errors } = await rounds.call<Renewal & { errors: string[] | null }>(
        request,
      )
      if (errors) return { held, cancelled, reasons: errors.map((error) => JSON.parse(error)) }
      return cancelled ? { held, cancelled } : { held }
    },
    settle: (token, outcomes) => settler.settle(token, outcomes),
    has: (key) => rounds.callDrained({ call: 'has', key: digestKey(key) }),
    async counts() {
      const request = { call: 'counts', watched: rounds.isWatched }
      return withoutNulls(await rounds.callDrained<DriverCounts>(request))
    },
    clear: (group) => inSteps({ call: 'clear', group, error: JSON.stringify(CLEARED) }),
    scan: (request) => inspector.scan(request),
    listDead: (page) => inspector.listDead(page),
    retryDead: (ids) => takeDead(true, ids),
    clearDead: (ids) => takeDead(false, ids),
    async control(change) {
      const ms = change.kind === 'pauseFor' ? wholeTime(change.ms) : undefined
      await rounds.call({ call: 'control', ...change, ms })
    },
    fleet: () => inspector.fleet(),
    groups: (request) => inspector.groups(request),
    async heartbeat(process, report, lifetime) {
      await rounds.call({ call: 'heartbeat', process, report, lifetime: wholeTime(lifetime) })
    },
    heartbeats: () => rounds.call({ call: 'heartbeats' }),
    watch: (listener) => rounds.watch(listener),
  }
}

function decodeBatches(
  rows: NonNullable<ClaimAnswer['batches']>,
  token: string,
  now: number,
): LeasedBatch[] {
  const batches: { records: LeasedRecord[]; tooCostly: boolean }[] = []
  for (const [batch, group, priority, tooCostly, held, batchOf, shown] of rows) {
    const labels = { token, batch, group, priority, now }
    let current: number | undefined
    for (const place of held) {
      if (batchOf[place - 1] !== current) batches.push({ records: [], tooCostly })
      current = batchOf[place - 1]
      batches.at(-1)?.records.push(decodeHeld(shown[place - 1] as ShownRecord, place, labels))
    }
  }
  return batches
}
