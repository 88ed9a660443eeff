import { forEach, map } from '@pool/core'
import { SeqResult } from '@pool/result'
import { digestKey } from '../../drivers/common/format.js'
import { newId, STEP } from '../../drivers/common/records.js'
import type { JobDriver, NewJob, Value } from '../../drivers/contract/jobs.js'
import type { QueueDriver } from '../../drivers/contract/queue.js'
import { jobNotFound, ownError } from '../jobs/outcome.js'
import { readValue, valuePages } from '../values.js'
import {
  AFTER,
  type After,
  decodeTag,
  dependencyAt,
  type End,
  encodeTag,
  jobSpace,
  noticeSpace,
  OPEN,
  SOURCES,
  TALLY,
  type Tally,
  UNFOLLOWED,
} from './stored.js'
import { type Answer, blockAgain, readOutcomes, readOwn, recordEnds } from './tally.js'

/** How many dependants are worked on at once, so that their calls share round trips. */
export const CONCURRENCY = 100

/** Names a job of some queue in the store. */
export interface JobReference {
  readonly queue: string
  readonly id: string
}

/** The driver of a job queue. */
export type JobQueueDriver = QueueDriver & { readonly jobs: JobDriver }

/**
 * Makes the jobs of one queue wait for others. A dependency may be in a queue that no step can
 * change together with this one, so its end travels in three steps, each safe to repeat:
 *
 * ```text
 *  add        blocked, and marked unfollowed ──▶ follow: each dependency is asked for a notice
 *  its end    a notice is put in its own queue, in the same step
 *  deliver    the dependant records it, and moves if that decides it ──▶ the notice is removed
 * ```
 *
 * Whatever a crash leaves half done is a mark or a notice, which `Resolver` finds.
 */
export class Dependencies {
  readonly #name: string
  readonly #queue: JobQueueDriver
  readonly #openOther: (name: string) => Promise<JobQueueDriver>
  readonly #passes = new Map<string, { begun: boolean; readonly ended: Promise<void> }>()
  readonly #others = new Map<string, Promise<JobQueueDriver>>()

  /** `openOther` opens another job queue of the same store. */
  constructor(
    name: string,
    queue: JobQueueDriver,
    openOther: (name: string) => Promise<JobQueueDriver>,
  ) {
    this.#name = name
    this.#queue = queue
    this.#openOther = openOther
  }

  /** What to add with a job so that it waits. Call {@link follow} once it is added. */
  describe(id: string, references: readonly JobReference[], tolerant: boolean): NewJob {
    const after = listOnce(references)
    const tally: Tally = {
      tolerant,
      nonce: newId(),
      round: 0,
      marks: OPEN.repeat(after.jobs.length),
      lists: 0,
    }
    const values: Value[] = [
      { space: jobSpace(id), name: AFTER, text: JSON.stringify(after) },
      { space: jobSpace(id), name: TALLY, text: JSON.stringify(tally) },
      { space: UNFOLLOWED, name: id, text: `${tally.nonce}.0` },
      ...after.queues.map((name) => ({
        space: SOURCES,
        name: digestKey(name),
        text: JSON.stringify(name),
      })),
    ]
    return { id, blocked: true, values }
  }

  /** @throws `JobNotFoundError`, unless `id` is taken: that add changes nothing, whatever it names. */
  async checkKnown(id: string, references: readonly JobReference[]): Promise<void> {
    const after = listOnce(references)
    for (const { queue, ids } of steps(after, after.jobs.keys())) {
      const found = await (await this.source(queue)).jobs.get(ids, { bodies: false })
      const unknown = ids[found.indexOf(undefined)]
      if (unknown === undefined) continue
      const [taken] = await this.#queue.jobs.get([id], { bodies: false })
      if (taken) return
      throw jobNotFound(queue, unknown)
    }
  }

  /** Asks for the notices that a job still needs, and takes in those that are there already. */
  async follow(id: string): Promise<void> {
    const { jobs } = this.#queue
    const [{ text: mark }, after, tally] = await Promise.all([
      readValue(jobs, UNFOLLOWED, id),
      readOwn<After>(jobs, id, AFTER),
      readOwn<Tally>(jobs, id, TALLY),
    ])
    if (mark === undefined) return
    if (after && tally) {
      const missing = await this.#askForNotices(id, after, tally)
      // A job may have ended and been removed since an earlier request. Its notice must come first.
      for (const queue of after.queues) await this.deliver(queue)
      await recordEnds(jobs, id, missing)
    }
    const value = { space: UNFOLLOWED, name: id }
    await jobs.write({ expect: [{ ...value, text: mark }], put: [{ ...value, text: undefined }] })
  }

  /**
   * Takes in the notices that the queue `name` has for this one by now. Callers share the next pass:
   * were each to make its own, every one of many adds would take in the notices of all the others.
   */
  deliver(name: string): Promise<void> {
    const latest = this.#passes.get(name)
    if (latest && !latest.begun) return latest.ended
    const begin = (): Promise<void> => {
      pass.begun = true
      return this.#takeInNotices(name)
    }
    const pass = { begun: false, ended: Promise.resolve(latest?.ended).then(begin, begin) }
    this.#passes.set(name, pass)
    return pass.ended
  }

  async #takeInNotices(name: string): Promise<void> {
    const source = (await this.source(name)).jobs
    for await (const { entries } of valuePages(source, noticeSpace(this.#name))) {
      if (entries.length === 0) continue
      await forEach(
        byDependant(entries),
        ([id, answers]) => recordEnds(this.#queue.jobs, id, answers),
        { limit: CONCURRENCY },
      )
      await source.write({ put: entries.map((notice) => ({ ...notice, text: undefined })) })
    }
  }

  /** As the driver's `retryDead`, but a job that had dependencies waits for them again. */
  async retryDead(ids?: readonly string[]): Promise<number> {
    const { jobs } = this.#queue
    const sources = await jobs.values(SOURCES, { limit: 1 })
    if (sources.entries.length === 0) return this.#queue.retryDead(ids)
    const dead = ids ? [...new Set(ids)] : await this.#deadIds()
    const tallies = await map(dead, (id) => readValue(jobs, jobSpace(id), TALLY), {
      limit: CONCURRENCY,
    })
    // These go first: a dependant that is retried with them must not find them still dead.
    let retried = await this.#queue.retryDead(dead.filter((_, at) => !tallies[at]?.text))
    const dependants = dead.filter((_, at) => tallies[at]?.text)
    const blocked = await map(dependants, (id) => blockAgain(jobs, id), { limit: CONCURRENCY })
    retried += blocked.filter(Boolean).length
    await forEach(dependants, (id) => this.follow(id), { limit: CONCURRENCY })
    return retried
  }

  /** For a handler's `ctx.dependencies()`. */
  async outcomes(id: string): Promise<SeqResult<unknown>> {
    return SeqResult.from(await readOutcomes(this.#queue.jobs, id))
  }

  /** How many of a job's dependencies have not ended, and the first `limit` of them. */
  async waitingFor(id: string, limit: number): Promise<{ count: number; jobs: JobReference[] }> {
    const { jobs } = this.#queue
    const [after, tally] = await Promise.all([
      readOwn<After>(jobs, id, AFTER),
      readOwn<Tally>(jobs, id, TALLY),
    ])
    if (!after || !tally) return { count: 0, jobs: [] }
    const open = openIndexes(tally)
    return {
      count: open.length,
      jobs: open.slice(0, limit).map((index) => dependencyAt(after, index)),
    }
  }

  /** The driver of a queue that this one depends on. It stays open until {@link close}. */
  source(name: string): Promise<JobQueueDriver> {
    if (name === this.#name) return Promise.resolve(this.#queue)
    let opening = this.#others.get(name)
    if (!opening) {
      opening = this.#openOther(name)
      this.#others.set(name, opening)
      opening.catch(() => this.#others.delete(name))
    }
    return opening
  }

  /** Lets go of the other queues. Never rejects. */
  async close(): Promise<void> {
    await Promise.allSettled([...this.#others.values()].map(async (other) => (await other).close()))
  }

  /** Gives an answer for each job that is not there. */
  async #askForNotices(id: string, after: After, tally: Tally): Promise<Answer[]> {
    const missing: Answer[] = []
    for (const { queue, ids, indexes } of steps(after, openIndexes(tally))) {
      const requests = indexes.map((index, at) => ({
        id: ids[at] as string,
        tag: encodeTag({ ...tally, id, index }),
      }))
      const source = await this.source(queue)
      const unknown = new Set(await source.jobs.follow(noticeSpace(this.#name), requests))
      for (const [at, one] of ids.entries()) {
        if (!unknown.has(one)) continue
        const detail = JSON.stringify(ownError(jobNotFound(queue, one)))
        missing.push({ tag: tally, end: [indexes[at] as number, 'missing', detail] })
      }
    }
    return missing
  }

  /** Oldest first. */
  async #deadIds(): Promise<string[]> {
    const ids: string[] = []
    let cursor: string | undefined
    do {
      const page = await this.#queue.jobs.list({ state: 'dead', limit: STEP, cursor })
      for (const { id } of page.entries) ids.push(id)
      cursor = page.cursor
    } while (cursor !== undefined)
    return ids.reverse()
  }
}

function listOnce(references: readonly JobReference[]): After {
  const queues = new Map<string, number>()
  const places = new Map<string, number>()
  const jobs: [number, string][] = []
  const order = references.map(({ queue, id }) => {
    const queuePlace = queues.get(queue) ?? queues.size
    const key = `${queuePlace} ${id}`
    queues.set(queue, queuePlace)
    if (!places.has(key)) places.set(key, jobs.push([queuePlace, id]) - 1)
    return places.get(key) as number
  })
  return { queues: [...queues.keys()], jobs, order }
}

function openIndexes({ marks }: Tally): number[] {
  return [...marks].flatMap((mark, index) => (mark === OPEN ? [index] : []))
}

/** Cuts some of a job's dependencies into calls: each of one queue, and no larger than a step. */
function steps(
  after: After,
  indexes: Iterable<number>,
): { queue: string; ids: string[]; indexes: number[] }[] {
  const all: ReturnType<typeof steps> = []
  const filling = new Map<string, (typeof all)[number]>()
  for (const index of indexes) {
    const { queue, id } = dependencyAt(after, index)
    let step = filling.get(queue)
    if (!step || step.ids.length === STEP) {
      step = { queue, ids: [], indexes: [] }
      filling.set(queue, step)
      all.push(step)
    }
    step.ids.push(id)
    step.indexes.push(index)
  }
  return all
}

function byDependant(notices: readonly Value[]): Map<string, Answer[]> {
  const answers = new Map<string, Answer[]>()
  for (const { text } of notices) {
    const [state, tags = '', detail = ''] = text.split('\n')
    for (const tag of tags.split(' ').map(decodeTag)) {
      const own = answers.get(tag.id) ?? []
      own.push({ tag, end: [tag.index, state as End[1], detail] })
      answers.set(tag.id, own)
    }
  }
  return answers
}
