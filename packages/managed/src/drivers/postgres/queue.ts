import { UnsupportedError } from '../../base/errors.js'
import { digestKey } from '../common/format.js'
import type { DriverOperations } from '../common/handle.js'
import { newId, PORTION, wholeTime } from '../common/records.js'
import type { FleetState, GroupState } from '../contract/controls.js'
import { CLEARED } from '../contract/jobs.js'
import type {
  AddedRecord,
  Admission,
  ClaimReply,
  DriverCounts,
  Renewal,
  Transaction,
} from '../contract/queue.js'
import { decodeAdmissions } from '../remote/admissions.js'
import { type Cancellation, claimWith, heldRenewal } from '../remote/leasing.js'
import { Settler } from '../remote/settler.js'
import { nextCursor, readCursor } from './cursors.js'
import { listDead, listRecords } from './inspector.js'
import { postgresJobs } from './jobs.js'
import { settleFormat } from './outcomes.js'
import {
  decodeBatches,
  decodeListed,
  encodeChunks,
  type LeaseRow,
  type Page,
  withoutNulls,
} from './records.js'
import type { QueueRounds, QueueTerms, Request } from './rounds.js'
import { quoteName } from './schema.js'
import { escapeText, isStorable } from './text.js'
import { postgresTransfer } from './transfer.js'

/** As `claim_batches` in sql/claiming.sql gives it. */
interface ClaimAnswer extends Omit<ClaimReply, 'batches'> {
  readonly leased: readonly LeaseRow[]
}

/** What one part of a long call did, and what the next is to be told. */
interface Part {
  readonly count: number
  readonly next: object | null
}

/** The calls of a driver, on one queue in PostgreSQL. */
export function postgresQueue(rounds: QueueRounds, terms: QueueTerms): DriverOperations {
  const { connection, schema, name, jobs: hasJobs = false } = terms
  const settler = new Settler(rounds.calls, settleFormat)

  const claim = claimWith(async (token, claimTerms): Promise<ClaimReply> => {
    connection.expectRenewals()
    const request = { call: 'claim', token, ...claimTerms }
    const { leased, ...reply } = await rounds.call<ClaimAnswer>(request)
    return { ...withoutNulls(reply), batches: decodeBatches(leased, token, reply.now) }
  })

  async function renew(token: string, leaseTime: number, excuse?: boolean): Promise<Renewal> {
    const request = {
      call: 'renew',
      token,
      leaseTime: wholeTime(leaseTime),
      excuse: excuse || undefined,
    }
    const { held, cancels } = await rounds.calls.callUrgently<{
      held: boolean
      cancels?: Cancellation[] | null
    }>({ request })
    return held ? heldRenewal(cancels ?? []) : { held }
  }

  /** Repeats a call until the server says that it has no more to do, and sums what the parts did. */
  async function inParts(request: Request): Promise<number> {
    let total = 0
    for (let next: object | null = {}; next; ) {
      const part: Part = await rounds.callDrained({ ...request, ...next, receipt: newId() })
      total += part.count
      next = part.next
    }
    return total
  }

  async function takeDead(request: Request, ids: readonly string[] | undefined): Promise<number> {
    if (!ids) return inParts(request)
    const known = ids.filter(isStorable)
    let total = 0
    for (let at = 0; at < known.length; at += PORTION) {
      total += await inParts({ ...request, ids: known.slice(at, at + PORTION) })
    }
    return total
  }

  async function addWithin(tx: Transaction, records: readonly AddedRecord[]): Promise<Admission[]> {
    const encoded = JSON.stringify(encodeChunks(records).flatMap((chunk) => chunk.encoded))
    const text = `select ${quoteName(schema)}.push_within($1, $2) as letters`
    const result = await tx.query(text, [escapeText(name), encoded])
    const [letters] = Object.values(result?.rows?.[0] ?? {})
    if (typeof letters !== 'string' || letters.length !== records.length) {
      throw new TypeError(
        'tx.query must resolve to { rows }, with the rows that its statement gave',
      )
    }
    const admissions = decodeAdmissions(letters)
    if (hasJobs && admissions.includes('keyless')) {
      throw new UnsupportedError(
        `Job queue ${JSON.stringify(name)} has the option key, so a job cannot be added within a transaction`,
      )
    }
    return admissions
  }

  return {
    place: JSON.stringify(['postgres', connection.place, schema]),
    jobs: hasJobs ? postgresJobs(rounds, terms) : undefined,
    transfer: postgresTransfer(rounds),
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
    claim,
    renew,
    settle: (token, outcomes) => settler.settle(token, outcomes),
    has: (key) => rounds.callDrained({ call: 'has', key: digestKey(key) }),
    async counts() {
      const request = { call: 'counts', watched: rounds.watch.isWatched || undefined }
      return withoutNulls(await rounds.callDrained<DriverCounts>(request))
    },
    clear: (group) => inParts({ call: 'clear', group, error: JSON.stringify(CLEARED) }),
    scan: (request) => listRecords(rounds, request, decodeListed),
    listDead: (page) => listDead(rounds, page, hasJobs),
    retryDead: (ids) => takeDead({ call: 'takeDead', revive: true }, ids),
    clearDead: (ids) => takeDead({ call: 'takeDead' }, ids),
    async control(change) {
      const ms = change.kind === 'pauseFor' ? wholeTime(change.ms) : undefined
      await rounds.call({ call: 'control', ...change, ms })
    },
    fleet: async () => withoutNulls(await rounds.call<FleetState>({ call: 'fleet' })),
    async groups({ limit, cursor, only }) {
      const request = { call: 'groups', limit, only, from: readCursor('groups', cursor) }
      const { entries, next } = await rounds.call<Page<GroupState>>(request)
      return { entries: entries.map(withoutNulls), cursor: nextCursor('groups', next) }
    },
    async heartbeat(process, report, lifetime) {
      await rounds.call({ call: 'heartbeat', process, report, lifetime: wholeTime(lifetime) })
    },
    heartbeats: () => rounds.call({ call: 'heartbeats' }),
    watch: (listener) => rounds.watch.watch(listener),
  }
}
