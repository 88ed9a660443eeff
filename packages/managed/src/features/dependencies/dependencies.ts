import { newId } from '../../drivers/common/records.js'
import type { JobRecord, NewJob, Value } from '../../drivers/contract/jobs.js'
import { batched, CALL_SIZE, chunksOf, forEachInChunks } from '../batching.js'
import { type EndInbox, endOf, type FollowedEnd, sourceValue } from '../ends/inbox.js'
import { jobNotFound, ownError } from '../jobs/outcome.js'
import { type JobQueueDriver, jobSpace } from '../values.js'
import { type Dependant, readDependant, recordEnds, withAnswers } from './dependant.js'
import { type Arrival, receiveEnds } from './receiving.js'
import { isShared } from './shared-results.js'
import {
  AFTER,
  afterOf,
  checklistValue,
  decodeTag,
  dependencyAt,
  encodeTag,
  endsValue,
  type JobReference,
  newChecklist,
  OPEN,
  openIndexes,
  tagOf,
  UNFOLLOWED,
  unfollowedValue,
} from './stored.js'

/** The most text of outcomes that is stored with the add itself. */
const MAX_TEXT_WITH_ADD = 256 * 1024
/** The most text of outcomes that an add holds in memory. The others come through the inbox. */
const MAX_TEXT_HELD = 16 * 1024 * 1024

/** The terms of {@link Dependencies.add}. */
export interface NewDependant {
  readonly id: string
  readonly after: readonly JobReference[]
  readonly tolerant: boolean
  /** It only waits its turn, so `ctx.dependencies()` gives nothing. */
  readonly hidesOutcomes?: boolean | undefined
  /** Set if it is added in a transaction: the jobs of `after` that the store must know by now. */
  readonly committed?: readonly JobReference[] | undefined
  /** Stores the job, and says whether its id was free. */
  store(job: NewJob): Promise<boolean>
}

/** Some of a job's dependencies, all of one queue and few enough for one call. */
interface Part {
  readonly queue: string
  readonly members: readonly { readonly index: number; readonly id: string }[]
}

/**
 * Makes the jobs of one queue wait for others.
 *
 * ```text
 *  read the dependencies ──▶ add: blocked, and listed as unfollowed ──▶ follow those still open,
 *  and record the others ──▶ unlist it … each end arrives ──▶ record it, and unblock or fail the job
 * ```
 *
 * A crash leaves the job listed, or an end in an outbox. `DependencyRepair` and `EndListener` find those.
 */
export class Dependencies {
  readonly #queue: JobQueueDriver
  readonly #inbox: EndInbox
  readonly #underWay = new Set<Promise<unknown>>()
  readonly #record: (arrivals: readonly Arrival[]) => Promise<void>
  readonly #unlist: (listed: readonly Value[]) => Promise<void>

  constructor(queue: JobQueueDriver, inbox: EndInbox) {
    const { jobs } = queue
    const remove = (values: readonly Value[]): Promise<boolean> =>
      jobs.write({ expect: values, put: values.map((value) => ({ ...value, text: undefined })) })
    this.#queue = queue
    this.#inbox = inbox
    this.#record = batched((arrivals) => receiveEnds(jobs, arrivals))
    this.#unlist = batched(async (values) => {
      // One of them may be gone, or be listed anew by a retry.
      if ((await remove(values)) || values.length === 1) return
      await forEachInChunks(values, (value) => remove([value]))
    })
  }

  /**
   * Adds a job that waits, and says whether its id was free.
   *
   * @throws `JobNotFoundError`, unless its id is taken: that add changes nothing, whatever it names.
   */
  add(request: NewDependant): Promise<boolean> {
    return this.#track(this.#add(request))
  }

  /** For the inbox. */
  receive(ends: readonly FollowedEnd[], signal: AbortSignal): Promise<void> {
    const arrivals = ends.flatMap(({ state, detail, tags }) =>
      tags.map((tag) => ({ state, detail, tag: decodeTag(tag) })),
    )
    return receiveEnds(this.#queue.jobs, arrivals, signal)
  }

  /**
   * Brings a stored job up to date with how its dependencies stand, whatever was lost or left half
   * done. Unless `follows` is false, it follows those that have not ended.
   */
  async catchUp(id: string, follows = true): Promise<void> {
    const { jobs } = this.#queue
    const dependant = await readDependant(jobs, id)
    if (!dependant) return
    const { cancel } = dependant.checklist
    if (cancel) return void (await jobs.cancel(id, cancel))
    const open = openIndexes(dependant.checklist)
    if (open.length === 0) return recordEnds(jobs, id, [])
    // The id of one that has ended may be another job's by now. The end of ours comes first.
    await this.#inbox.deliver(dependant.after.queues)
    for (const part of partsOf(dependant, open)) {
      const found = await this.#get(part)
      const { ended, others } = sortOut(dependant, part, found)
      const members = others.filter((member) => follows || !found.has(member.id))
      await Promise.all([this.#record(ended), this.#follow(dependant, { ...part, members })])
    }
  }

  /** If a job is listed as unfollowed, catches it up and takes it off that list. */
  async followIfListed(id: string): Promise<void> {
    const { entries } = await this.#queue.jobs.values(UNFOLLOWED, { limit: 1, only: id })
    if (entries.length === 0) return
    await this.catchUp(id)
    await this.#unlist(entries)
  }

  /** How many of a job's dependencies have not ended, and the first `limit` of them. */
  async waitingFor(id: string, limit: number): Promise<{ count: number; jobs: JobReference[] }> {
    const dependant = await readDependant(this.#queue.jobs, id)
    if (!dependant) return { count: 0, jobs: [] }
    const open = openIndexes(dependant.checklist)
    const jobs = open.slice(0, limit).map((index) => dependencyAt(dependant.after, index))
    return { count: open.length, jobs }
  }

  /** Lets the adds that are under way end. Never rejects. */
  async close(): Promise<void> {
    while (this.#underWay.size > 0) await Promise.allSettled(this.#underWay)
  }

  async #add({
    id,
    after: references,
    tolerant,
    hidesOutcomes,
    committed,
    store,
  }: NewDependant): Promise<boolean> {
    const after = { ...afterOf(references), ...(hidesOutcomes && { order: [] }) }
    const blank = { id, after, checklist: newChecklist(newId(), after.jobs.length, tolerant) }
    const ended = await this.#readEnded(blank, committed)
    const { dependant, job } = describeNew(blank, ended ?? [])
    const isAdded = ended !== undefined && (await store(job))
    if (committed) return isAdded
    if (!isAdded) {
      // The add that took the id may have been cut short just here.
      await this.followIfListed(id)
    } else if (job.blocked) {
      await this.#followNew(dependant, ended)
    }
    return isAdded
  }

  /** The ends of those that have ended. Undefined if one is unknown and the job's own id is taken. */
  async #readEnded(
    dependant: Dependant,
    committed: readonly JobReference[] | undefined,
  ): Promise<Arrival[] | undefined> {
    const keyOf = ({ queue, id }: JobReference): string => JSON.stringify([queue, id])
    const visible = committed && new Set(committed.map(keyOf))
    const indexes = [...dependant.after.jobs.keys()].filter(
      (index) => !visible || visible.has(keyOf(dependencyAt(dependant.after, index))),
    )
    const held: Arrival[] = []
    let text = 0
    for (const part of partsOf(dependant, indexes)) {
      const found = await this.#get(part)
      const unknown = part.members.find(({ id }) => !found.has(id))
      if (unknown) {
        const [taken] = await this.#queue.jobs.get([dependant.id], { bodies: false })
        if (taken) return undefined
        throw jobNotFound(part.queue, unknown.id)
      }
      for (const arrival of sortOut(dependant, part, found).ended) {
        if (text < MAX_TEXT_HELD || arrival.state !== 'done') held.push(arrival)
        text += arrival.detail.length
      }
    }
    return held
  }

  async #followNew(dependant: Dependant, ended: readonly Arrival[]): Promise<void> {
    const { id, checklist } = dependant
    const unrecorded = ended.filter(({ tag }) => checklist.states[tag.index] === OPEN)
    const known = new Set(unrecorded.map(({ tag }) => tag.index))
    const open = openIndexes(checklist).filter((index) => !known.has(index))
    await Promise.all([
      ...partsOf(dependant, open).map((part) => this.#follow(dependant, part)),
      ...Array.from(chunksOf(unrecorded, CALL_SIZE), this.#record),
    ])
    // No one need wait for this: if it fails, the job is only followed once more.
    this.#track(this.#unlist([unfollowedValue(id, checklist)])).catch(() => {})
  }

  async #get({ queue, members }: Part): Promise<ReadonlyMap<string, JobRecord>> {
    return (await this.#inbox.source(queue)).get(members.map(({ id }) => id))
  }

  /** One that is gone counts as failed. */
  async #follow({ id, checklist }: Dependant, { queue, members }: Part): Promise<void> {
    if (members.length === 0) return
    const requests = members.map((member) => ({
      id: member.id,
      tag: encodeTag(tagOf(id, checklist, member.index)),
    }))
    const unknown = await (await this.#inbox.source(queue)).follow(requests)
    const gone = members.filter((member) => unknown.has(member.id))
    if (gone.length === 0) return
    // It may have ended and been removed since an earlier request. That end must come first.
    await this.#inbox.deliver([queue])
    await this.#record(
      gone.map((member) => ({
        tag: tagOf(id, checklist, member.index),
        state: 'missing',
        detail: JSON.stringify(ownError(jobNotFound(queue, member.id))),
      })),
    )
  }

  #track<R>(work: Promise<R>): Promise<R> {
    const forget = (): boolean => this.#underWay.delete(work)
    this.#underWay.add(work)
    work.then(forget, forget)
    return work
  }
}

/** What to store of a new dependant. The small ends that do not fail it are recorded from the start. */
function describeNew(
  blank: Dependant,
  ended: readonly Arrival[],
): { dependant: Dependant; job: NewJob } {
  const { id, after } = blank
  let text = 0
  const answers = ended.flatMap((arrival) => {
    const { tag, state, detail } = arrival
    if (isShared(arrival) || (state !== 'done' && !blank.checklist.tolerant)) return []
    text += detail.length
    return text > MAX_TEXT_WITH_ADD ? [] : [{ tag, end: [tag.index, state, detail] as const }]
  })
  const { checklist, news } = withAnswers(blank.checklist, answers)
  const blocked = checklist.states.includes(OPEN)
  const values = [
    { space: jobSpace(id), name: AFTER, text: JSON.stringify(after) },
    checklistValue(id, checklist),
    ...(news.length > 0 ? [endsValue(id, checklist, news)] : []),
    ...(blocked ? [unfollowedValue(id, checklist)] : []),
    ...after.queues.map(sourceValue),
  ]
  return { dependant: { id, after, checklist }, job: { id, blocked, values } }
}

function partsOf({ after }: Dependant, indexes: readonly number[]): Part[] {
  const byQueue = after.queues.map((): Part['members'][number][] => [])
  for (const index of indexes) {
    const [queue, id] = after.jobs[index] as readonly [number, string]
    byQueue[queue]?.push({ index, id })
  }
  return after.queues.flatMap((queue, at) =>
    Array.from(chunksOf(byQueue[at] ?? [], CALL_SIZE), (members) => ({ queue, members })),
  )
}

/** Tells the dependencies that have ended from those that have not, or are unknown. */
function sortOut(
  { id, checklist }: Dependant,
  { members }: Part,
  found: ReadonlyMap<string, JobRecord>,
): { ended: Arrival[]; others: Part['members'] } {
  const ended: Arrival[] = []
  const others = members.filter((member) => {
    const job = found.get(member.id)
    const end = job && endOf(job)
    if (end) ended.push({ ...end, tag: tagOf(id, checklist, member.index) })
    return !end
  })
  return { ended, others }
}
