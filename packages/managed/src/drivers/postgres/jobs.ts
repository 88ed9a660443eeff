import { newId, STEP, wholeTime } from '../common/records.js'
import type { GuardedWrite, JobDriver, JobRecord, StoredJobState } from '../contract/jobs.js'
import type { DriverPage, ErrorRecord } from '../contract/queue.js'
import { nextCursor, readCursor } from './cursors.js'
import { watchEnds } from './ends.js'
import { decodeListed, encodeChunks, isStorable, type ShownRecord } from './records.js'
import type { Rounds } from './rounds.js'

/** As `show_job` in sql/jobs.sql gives it. */
type ShownJob = [
  group: string,
  priority: number,
  record: ShownRecord,
  state: StoredJobState,
  addedAt: number,
  startedAt: number | null,
  endedAt: number | null,
  progress: string | null,
  result: string | null,
  error: string | null,
]

interface Page<Row> {
  readonly entries: Row[]
  readonly next: unknown
}

/** What a job queue in PostgreSQL has besides its records. */
export function postgresJobs(rounds: Rounds): JobDriver {
  return {
    async get(ids, { bodies }) {
      const jobs: (JobRecord | undefined)[] = []
      while (jobs.length < ids.length) {
        // No job has the empty id.
        const step = ids
          .slice(jobs.length, jobs.length + STEP)
          .map((id) => (isStorable(id) ? id : ''))
        const request = { call: 'get', ids: step, bodies }
        const weight = { records: step.length, bytes: 0 }
        for (const shown of await rounds.callDrained<(ShownJob | null)[]>(request, weight)) {
          jobs.push(shown ? decodeJob(shown) : undefined)
        }
      }
      return jobs
    },
    async list({ state, limit, cursor }): Promise<DriverPage<JobRecord>> {
      const call = state === 'waiting' || state === 'delayed' || state === 'active' ? state : 'jobs'
      const request = { call, state, limit, asJobs: true, from: readCursor(call, cursor) }
      const { entries, next } = await rounds.callDrained<Page<ShownJob>>(request)
      return { entries: entries.map(decodeJob), cursor: nextCursor(next) }
    },
    async progress(token, updates) {
      const bytes = updates.reduce((sum, { progress }) => sum + progress.length, 0)
      await rounds.call({ call: 'progress', token, updates }, { records: updates.length, bytes })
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
        const step = requests.slice(at, at + STEP)
        const answer = await rounds.callDrained<{ unknown: string[]; reached: number }>(
          { call: 'follow', space, requests: step, receipt: newId() },
          { records: step.length, bytes: 0 },
        )
        unknown.push(...answer.unknown)
        at += answer.reached
      }
      return unknown
    },
    async values(space, { limit, cursor, only }) {
      const request = { call: 'values', space, limit, only, from: readCursor('values', cursor) }
      const page = await rounds.callDrained<Page<[string, string]> & { now: number }>(request)
      const entries = page.entries.map(([name, text]) => ({ space, name, text }))
      return { entries, cursor: nextCursor(page.next), now: page.now }
    },
    write({ expect = [], put = [], add, move }: GuardedWrite) {
      const [chunk] = encodeChunks(add ? [add] : [])
      const values = [...expect, ...put]
      const bytes = values.reduce((sum, { text = '' }) => sum + text.length, chunk?.bytes ?? 0)
      const request = {
        call: 'write',
        receipt: newId(),
        expect,
        put,
        records: chunk?.encoded,
        move: move?.to === 'dead' ? { ...move, error: JSON.stringify(move.error) } : move,
      }
      return rounds.callDrained(request, { records: values.length, bytes })
    },
    watchEnds: (listener) => watchEnds(rounds, listener),
  }
}

function decodeJob(shown: ShownJob): JobRecord {
  const [group, priority, record, state, addedAt, startedAt, endedAt, progress, result, error] =
    shown
  const listed = decodeListed([group, priority, record])
  return {
    ...listed,
    state,
    progress: progress ?? undefined,
    result: result ?? undefined,
    error: error === null ? undefined : (JSON.parse(error) as ErrorRecord),
    addedAt,
    readyAt: state === 'waiting' || state === 'delayed' ? listed.readyAt : undefined,
    startedAt: startedAt ?? undefined,
    endedAt: endedAt ?? undefined,
  }
}
