import { newId, PORTION, wholeTime } from '../common/records.js'
import type { JobChange, JobDriver, JobEnd, JobRecord, NewJob, Value } from '../contract/jobs.js'
import type { DriverPage } from '../contract/queue.js'
import { decodeRecord, encodeRecord, idArgument, mapRows, type Rows, sectionOf } from './codec.js'
import type { Connection } from './connection.js'
import { pageOf, readCursor } from './cursor.js'
import { listState } from './inspector.js'
import { type CallPipeline, finite, type Integer, optional } from './pipeline.js'

/** Names and texts by turns, and the name that is next. */
export type ValuesAnswer = [fields: string[], next?: string]

/** What a job queue in Redis has besides its records. */
export function redisJobs(pipeline: CallPipeline, connection: Connection): JobDriver {
  return {
    async get(ids, { bodies }) {
      const jobs: (JobRecord | undefined)[] = []
      while (jobs.length < ids.length) {
        const asked = ids.slice(jobs.length, jobs.length + PORTION).map(idArgument)
        const [now, rows, stopped] = await pipeline.call<[Integer, Rows, Integer]>({
          name: 'get',
          args: [asked, bodies],
        })
        // The answer leaves out those that are unknown.
        const found = decodeJobs(rows, Number(now), bodies)
        let next = 0
        for (const id of asked) {
          if (next === found.length && Number(stopped) === 1) break
          jobs.push(found[next]?.id === id ? found[next++] : undefined)
        }
      }
      return jobs
    },
    list(request) {
      return listState(pipeline, request, (rows, now) => decodeJobs(rows, now, true))
    },
    async progress(token, updates) {
      // A call for each, so that rounds can be bounded by bytes.
      const calls = updates.map(({ id, progress }) =>
        pipeline.call({
          name: 'progress',
          args: [token, idArgument(id)],
          texts: [progress],
          receipt: newId(),
        }),
      )
      await Promise.all(calls)
    },
    async cancel(id, error) {
      const args = [idArgument(id), JSON.stringify(error)]
      return Number(await pipeline.call({ name: 'cancel', args, receipt: newId() })) === 1
    },
    async prune(terms) {
      const args = [wholeTime(terms.keep), finite(terms.maxKept), wholeTime(terms.grace)]
      return optional(await pipeline.call<Integer>({ name: 'prune', args }))
    },
    async follow(space, requests) {
      const unknown = new Set<string>()
      for (let from = 0; from < requests.length; from += PORTION) {
        const tagsById = new Map<string, Set<string>>()
        for (const { id, tag } of requests.slice(from, from + PORTION)) {
          tagsById.set(id, (tagsById.get(id) ?? new Set<string>()).add(tag))
        }
        for (const left = [...tagsById]; left.length > 0; ) {
          const [reached, indexes] = await pipeline.call<[Integer, Integer[]]>({
            name: 'follow',
            args: [space, left.map(([id, tags]) => [idArgument(id), [...tags]])],
            receipt: newId(),
          })
          for (const index of indexes) unknown.add(left[Number(index)]?.[0] as string)
          left.splice(0, Number(reached))
        }
      }
      return [...unknown]
    },
    async values(space, { only, limit, cursor }) {
      const args = [space, only ?? false, readCursor('values', cursor), Math.min(limit, PORTION)]
      const [now, page] = await pipeline.call<[Integer, ValuesAnswer]>({ name: 'values', args })
      return { ...decodeValues(space, page), now: Number(now) }
    },
    async write({ expect = [], lease, add, put = [], change }) {
      const answer = await pipeline.call({
        name: 'write',
        args: [
          expect,
          lease ?? false,
          add ? { ...sectionOf(add), id: (add.job as NewJob).id } : false,
          put,
          change ? encodeChange(change) : false,
        ],
        texts: add ? [encodeRecord(add.body, add)] : [],
        bytes: [...expect, ...put].reduce((sum, { text = '' }) => sum + text.length, 0),
        receipt: newId(),
      })
      return Number(answer) === 1
    },
    watchEnds(listener) {
      const watch = connection.hints.watch(`${pipeline.channel}:ends`, (message) => {
        const { identity } = pipeline
        // While the queue is being opened again, we cannot tell whether it is ours.
        if (message === undefined || identity === undefined) listener(undefined)
        else if (message.startsWith(`${identity}\n`)) listener(decodeEnds(message))
      })
      const stopWatchingServer = connection.onServerChange(() => listener(undefined))
      return {
        ready: watch.ready,
        stop() {
          watch.stop()
          stopWatchingServer()
        },
      }
    },
  }
}

export function decodeValues(space: string, [fields, next]: ValuesAnswer): DriverPage<Value> {
  const entries: Value[] = []
  for (let at = 0; at < fields.length; at += 2) {
    entries.push({ space, name: fields[at] as string, text: fields[at + 1] as string })
  }
  return pageOf(entries, 'values', next)
}

function encodeChange(change: JobChange): object {
  const { kind } = change
  const id = idArgument(change.id)
  switch (kind) {
    case 'fail':
    case 'withdraw':
      return { kind, id, error: JSON.stringify(change.error) }
    case 'reschedule':
      return { ...change, id, delay: change.delay && wholeTime(change.delay) }
    case 'replace':
      return { kind, id, record: encodeRecord(change.body, change) }
    case 'revive':
      return { ...change, id, from: Object.fromEntries(change.from.map((state) => [state, true])) }
    default:
      return { kind, id }
  }
}

/** A job's detail is its result if it is done, and otherwise its error. */
function readDetail(state: string, detail?: string): Pick<JobRecord, 'result' | 'error'> {
  if (state === 'done') return { result: detail || undefined, error: undefined }
  return { result: undefined, error: detail ? JSON.parse(detail) : undefined }
}

function decodeJobs(rows: Rows, now: number, withBodies: boolean): JobRecord[] {
  return mapRows(rows, (id, { state: job, group, priority, history }, text, detail, progress) => {
    const { body, cost, meta } = decodeRecord(text, withBodies)
    const hasTimer = job.state === 'delayed' || job.parked
    const isDue = hasTimer && (job.readyAt ?? Infinity) <= now
    return {
      id,
      state: isDue ? 'waiting' : job.state,
      body,
      group,
      priority,
      cost,
      meta,
      attempts: history.attempts,
      progress,
      key: job.key,
      parked: isDue ? undefined : job.parked,
      resumable: job.resumable,
      cancelling: job.cancel !== undefined || undefined,
      ...readDetail(job.state, detail),
      addedAt: job.addedAt ?? 0,
      readyAt: hasTimer || job.state === 'waiting' ? job.readyAt : undefined,
      startedAt: job.startedAt,
      endedAt: job.endedAt,
    }
  })
}

/** Reads what lua/ends.lua publishes. */
function decodeEnds(message: string): JobEnd[] {
  const lines = message.split('\n')
  const ends: JobEnd[] = []
  for (let at = 1; at < lines.length; ) {
    const heading = lines[at++] as string
    const state = heading.slice(0, heading.indexOf(' ')) as JobEnd['state']
    for (const id of JSON.parse(heading.slice(state.length)) as string[]) {
      ends.push({ id, state, ...readDetail(state, lines[at++]) })
    }
  }
  return ends
}
