import { escapeName, unescapeName } from '../common/format.js'
import { newId, STEP, wholeTime } from '../common/records.js'
import type { GuardedWrite, JobDriver, JobRecord, StoredJobState, Value } from '../contract/jobs.js'
import type { DriverPage, ErrorRecord, PageRequest } from '../contract/queue.js'
import { type Cursor, pageOf, readCursor } from './cursor.js'
import type { HintListener } from './hints.js'
import { decodeJob, extraOf, JOBS, type JobAnswer } from './job-codec.js'
import { type CallPipeline, finite, type Integer, optional } from './pipeline.js'

const escapeId = (id: string): string => escapeName(id)

/** What a job queue in Redis has besides its records. */
export class RedisJobs implements JobDriver {
  readonly #pipeline: CallPipeline
  readonly #hints: HintListener

  constructor(pipeline: CallPipeline, hints: HintListener) {
    this.#pipeline = pipeline
    this.#hints = hints
  }

  async get(
    ids: readonly string[],
    { bodies }: { readonly bodies: boolean },
  ): Promise<(JobRecord | undefined)[]> {
    const jobs: (JobRecord | undefined)[] = []
    while (jobs.length < ids.length) {
      const args = [ids.slice(jobs.length, jobs.length + STEP).map(escapeId), bodies]
      for (const job of await this.#pipeline.call<(JobAnswer | Integer)[]>({ name: 'get', args })) {
        jobs.push(Array.isArray(job) ? decodeJob(job, bodies) : undefined)
      }
    }
    return jobs
  }

  async list({
    state,
    limit,
    cursor,
  }: PageRequest & { readonly state: StoredJobState }): Promise<DriverPage<JobRecord>> {
    const args = [state, readCursor(state, cursor), Math.min(limit, STEP)]
    const [page, next] = await this.#pipeline.call<[(JobAnswer | Integer)[], Cursor?]>({
      name: 'list',
      args,
    })
    const jobs = page.flatMap((job) => (Array.isArray(job) ? [decodeJob(job, true)] : []))
    return pageOf(jobs, state, next)
  }

  async progress(
    token: string,
    updates: readonly { readonly id: string; readonly progress: string }[],
  ): Promise<void> {
    // A call for each, so that the pipeline can bound its rounds by bytes.
    const calls = updates.map(({ id, progress }) =>
      this.#pipeline.call({ name: 'progress', args: [token, escapeId(id)], texts: [progress] }),
    )
    await Promise.all(calls)
  }

  async cancel(id: string, error: ErrorRecord): Promise<boolean> {
    const args = [escapeId(id), JSON.stringify(error)]
    return Number(await this.#pipeline.call({ name: 'cancel', args, receipt: newId() })) === 1
  }

  async prune({
    keep,
    maxKept,
    grace,
  }: Parameters<JobDriver['prune']>[0]): Promise<number | undefined> {
    const args = [wholeTime(keep), finite(maxKept), wholeTime(grace)]
    return optional(await this.#pipeline.call<Integer>({ name: 'prune', args }))
  }

  async follow(
    space: string,
    requests: readonly { readonly id: string; readonly tag: string }[],
  ): Promise<string[]> {
    const unknown: string[] = []
    for (let from = 0; from < requests.length; ) {
      const step = requests.slice(from, from + STEP)
      const args = [space, step.map(({ id }) => escapeId(id)), step.map(({ tag }) => tag)]
      const [reached, indexes] = await this.#pipeline.call<[Integer, Integer[]]>({
        name: 'follow',
        args,
      })
      for (const index of indexes) unknown.push(step[Number(index)]?.id as string)
      from += Number(reached)
    }
    return unknown
  }

  async values(
    space: string,
    { only, limit, cursor }: PageRequest & { readonly only?: string | undefined },
  ): Promise<DriverPage<Value> & { readonly now: number }> {
    const after = readCursor('values', cursor)
    const args = [space, only ?? false, after && unescapeName(after[0]), Math.min(limit, STEP)]
    const [now, fields, more] = await this.#pipeline.call<[Integer, string[], Integer]>({
      name: 'values',
      args,
    })
    const entries: Value[] = []
    for (let at = 0; at < fields.length; at += 2) {
      entries.push({ space, name: fields[at] as string, text: fields[at + 1] as string })
    }
    const next = Number(more) === 1 ? escapeName(fields.at(-2) as string) : undefined
    return {
      ...pageOf(entries, 'values', next === undefined ? undefined : [next, 0, 0]),
      now: Number(now),
    }
  }

  async write({ expect = [], put = [], add, move }: GuardedWrite): Promise<boolean> {
    const error = move?.to === 'dead' ? JSON.stringify(move.error) : undefined
    const args = [
      expect,
      put,
      add ? [wholeTime(add.delay), extraOf(add)] : false,
      move ? { id: escapeId(move.id), from: move.from, to: move.to, error } : false,
    ]
    const texts = add ? [JOBS.added(add)] : []
    return Number(await this.#pipeline.call({ name: 'write', args, texts, receipt: newId() })) === 1
  }

  watchEnds(listener: (ids: readonly string[] | undefined) => void): () => void {
    return this.#hints.watch(`${this.#pipeline.channel}:ends`, (message) =>
      listener(message?.split(' ').map(unescapeName)),
    ).stop
  }
}
