import { newId, PORTION, wholeTime } from '../common/records.js'
import type { Commits, JobChange, JobDriver, JobRecord } from '../contract/jobs.js'
import { readCursor } from './cursors.js'
import { listRecords } from './inspector.js'
import {
  decodeJob,
  decodeValues,
  encodeChunks,
  type ShownRecord,
  sizeOfValues,
  type ValuesPage,
  withoutNulls,
} from './records.js'
import type { QueueRounds, QueueTerms } from './rounds.js'
import { quoteName } from './schema.js'
import { escapeText, isStorable } from './text.js'

/** What a job queue in PostgreSQL has besides its records. */
export function postgresJobs(rounds: QueueRounds, terms: QueueTerms): JobDriver {
  return {
    commits: postgresCommits(rounds, terms),
    async get(ids, { bodies }) {
      const jobs: (JobRecord | undefined)[] = []
      while (jobs.length < ids.length) {
        // No job has the empty id.
        const part = ids
          .slice(jobs.length, jobs.length + PORTION)
          .map((id) => (isStorable(id) ? id : ''))
        const request = { call: 'get', ids: part, bodies }
        const weight = { records: part.length, bytes: 0 }
        for (const shown of await rounds.callDrained<(ShownRecord | null)[]>(request, weight)) {
          jobs.push(shown ? decodeJob(shown) : undefined)
        }
      }
      return jobs
    },
    list: (request) => listRecords(rounds, request, decodeJob),
    async progress(token, updates) {
      const bytes = updates.reduce((sum, { progress }) => sum + progress.length, 0)
      const byId = Object.fromEntries(updates.map(({ id, progress }) => [id, progress]))
      await rounds.call(
        { call: 'progress', token, updates: byId },
        { records: updates.length, bytes },
      )
    },
    cancel: (id, error) =>
      rounds.callDrained({ call: 'cancel', id, error: JSON.stringify(error), receipt: newId() }),
    async prune({ keep, maxKept, grace }) {
      const next = await rounds.call<number | null>({
        call: 'prune',
        keep: wholeTime(keep),
        grace: wholeTime(grace),
        maxKept: Math.min(maxKept, Number.MAX_SAFE_INTEGER),
      })
      return next ?? undefined
    },
    async follow(space, requests) {
      const unknown: string[] = []
      for (let at = 0; at < requests.length; ) {
        const part = requests.slice(at, at + PORTION)
        const answer = await rounds.callDrained<{ unknown: string[]; reached: number }>(
          { call: 'follow', space, requests: part, receipt: newId() },
          { records: part.length, bytes: 0 },
        )
        unknown.push(...answer.unknown)
        at += answer.reached
      }
      return unknown
    },
    async values(space, { limit, cursor, only }) {
      if (only !== undefined) {
        const request = { call: 'value', space, name: only }
        const { text, now } = await rounds.callDrained<{ text: string | null; now: number }>(
          request,
        )
        return { entries: text === null ? [] : [{ space, name: only, text }], now }
      }
      const request = { call: 'values', space, limit, from: readCursor('values', cursor) }
      const page = await rounds.callDrained<ValuesPage & { now: number }>(request)
      return { ...decodeValues(space, page), now: page.now }
    },
    write({ expect, lease, add, put, change }) {
      const [chunk] = encodeChunks(add ? [add] : [])
      const body = change?.kind === 'replace' ? change.body : ''
      const weight = {
        records: (expect?.length ?? 0) + (put?.length ?? 0),
        bytes: sizeOfValues(expect) + sizeOfValues(put) + (chunk?.bytes ?? 0) + body.length,
      }
      const terms = {
        expect,
        lease,
        add: chunk?.encoded,
        put,
        change: change && encodeChange(change),
      }
      return rounds.callDrained({ call: 'write', receipt: newId(), ...terms }, weight)
    },
    watchEnds: (listener) => rounds.watch.watchEnds(listener),
  }
}

function postgresCommits(rounds: QueueRounds, { schema, name: queue }: QueueTerms): Commits {
  return {
    async put(tx, { token, id }, { name, text }) {
      const statement = `select ${quoteName(schema)}.put_within($1, $2, $3, $4, $5)`
      await tx.query(statement, [escapeText(queue), token, id, name, text])
    },
    read: async (id, name) =>
      withoutNulls(await rounds.call<{ isOpen: boolean }>({ call: 'commit', id, name })),
  }
}

function encodeChange(change: JobChange): object {
  switch (change.kind) {
    case 'fail':
    case 'withdraw':
      return { ...change, error: JSON.stringify(change.error) }
    case 'replace':
      return { ...change, body: escapeText(change.body) }
    case 'reschedule':
      return { ...change, delay: change.delay === undefined ? undefined : wholeTime(change.delay) }
    default:
      return change
  }
}
