// A parent's side of `ctx.run` and `ctx.map`. No write can change two queues, so it takes parts:
//
//   store the step with a fan-in ──▶ add the children, each followed ──▶ store it as launched
//
// A child's id follows from its step. So a run that finds it not yet launched adds only those that
// are neither there nor known to have ended. So does one that is told of a lost child.
import { StoreError } from '../../base/errors.js'
import { newId } from '../../drivers/common/records.js'
import type { JobRecord, NewJob } from '../../drivers/contract/jobs.js'
import { type AddedRecord, NO_GROUP } from '../../drivers/contract/queue.js'
import { noControls } from '../../runtime/known-controls.js'
import { encodeMeta, joinMeta } from '../../runtime/meta.js'
import { describeError } from '../../runtime/policy/error-record.js'
import { Codec } from '../../runtime/push/codec.js'
import type { Config } from '../../settings/resolve.js'
import { CALL_SIZE, chunksOf, forEachInChunks } from '../batching.js'
import { type Source, stepSourceValue } from '../ends/inbox.js'
import { freshExpiry } from '../jobs/expiry.js'
import { addDescriber, readJobMeta } from '../jobs/job-meta.js'
import { decodeResult } from '../jobs/outcome.js'
import { jobSpace, readValue } from '../values.js'
import { ancestryMeta, HAS_CHILDREN, heldGroupsOf, isCancelledWithParent } from './ancestry.js'
import {
  beginRound,
  type ChildEnd,
  childId,
  childTag,
  fanInName,
  followOpenChildren,
  listName,
  newFanIn,
  openIndexes,
  readFanIn,
} from './child-ends.js'
import type { StepHolder } from './holder.js'
import { familyValue, noteDeadChanged, parentValue } from './orphans.js'
import type { MapValue, Outcome } from './outcomes.js'
import type { ChildrenRequest } from './requests.js'
import {
  type Children,
  type Decision,
  DIED,
  type Entry,
  LOST,
  launchValue,
  ownValue,
} from './stored.js'

/** Whether a step's children have all been added, and nothing has been found lost since. */
export function isLaunched(holder: StepHolder, entry: Entry): boolean {
  const { children } = entry
  if (!children?.launched || children.mended !== holder.values.get(LOST)) return false
  return hasFanIn(holder, entry)
}

/** A failover may lose the write that has the fan-in, and keep the later ones of that lease. */
function hasFanIn({ values, log, newLaunches }: StepHolder, entry: Entry): boolean {
  return newLaunches.has(entry) || values.has(fanInName(log.keyOf(entry)))
}

/** The records of a step's children. The inputs are copied before it returns. */
export async function encodeChildren(
  holder: StepHolder,
  entry: Entry,
  request: ChildrenRequest,
): Promise<AddedRecord[]> {
  const { record, parts, log } = holder
  const { name, options } = request.job
  const held = heldGroupsOf(record.meta)
  if (parts.controls.ordered) held.push([parts.queue, record.group ?? NO_GROUP])
  const span = parts.config.telemetry?.startSend({ queue: name, id: undefined })
  span?.setCount(request.inputs.length)
  span?.end()
  const describe = addDescriber([() => readJobMeta(record.meta), options.meta], options.expiresIn)
  const meta = [
    ancestryMeta({ queue: parts.queue, id: record.id }, held),
    span && encodeMeta(span.carrier),
  ].reduce(joinMeta, describe(undefined))
  const { schema, group, cost, maxItemBytes = parts.config.maxItemBytes } = options
  const codec = new Codec({ schema, group, cost, maxItemBytes } as Config, noControls())
  const priority = (request.priority ?? record.priority) || undefined
  const terms = { delay: 0, group: request.group, priority, meta }
  const key = log.keyOf(entry)
  const encoded = await Promise.all(
    request.inputs.map(async (input, index) =>
      codec.encode(input, terms, { id: childId(key, index) }),
    ),
  )
  return encoded.map((child) => {
    const group = child.group ?? (record.group || undefined)
    if (held.some((one) => one[0] === name && one[1] === (group ?? NO_GROUP))) {
      throw new TypeError(
        `A child of step ${JSON.stringify(entry.name)} would wait for ever behind its own ancestor, in an ordered group of queue "${name}". Give it another group`,
      )
    }
    return { ...child, group, keyedBy: 'key' }
  })
}

/**
 * Sees to it that a step's children exist and are followed. Gives the step's outcome if they need not
 * be, or cannot be, and `later` if one to revive is still being cancelled. Never rejects.
 */
export async function launchChildren(
  holder: StepHolder,
  entry: Entry,
  request: ChildrenRequest,
  encoding: Promise<AddedRecord[]>,
): Promise<Outcome | 'later' | undefined> {
  const { parts, log, id } = holder
  const queue = entry.children?.queue ?? request.job.name
  let records: AddedRecord[]
  let source: Source | undefined
  try {
    records = await encoding
    const { count = records.length } = entry.children ?? {}
    if (count !== records.length) {
      const name = JSON.stringify(entry.name)
      throw new TypeError(`Step ${name} began with ${count} inputs, and now has ${records.length}`)
    }
    if (count > 0) source = await openSource(holder, queue)
  } catch (error) {
    return { error: describeError(error) }
  }
  const key = log.keyOf(entry)
  const isNew = entry.children === undefined
  const { tolerant } = request
  const count = records.length
  if (count > 0 && !source) return undefined
  const children = entry.children ?? { queue, count, tolerant, round: 0, launched: false }
  entry.children = children
  if (!source) return { value: '[]' }
  const family = familyValue(id, key, children)
  const listed = launchValue(key, { id, index: entry.index })
  if (!hasFanIn(holder, entry)) {
    const fanIn = { ...newFanIn(queue, count, children.tolerant), round: children.round }
    log.put(fanInName(key), JSON.stringify(fanIn))
    holder.newLaunches.set(entry, listed)
    entry.children = { ...children, launched: false }
  }
  for (const value of [family, listed, stepSourceValue(queue), stepSourceValue(parts.queue)]) {
    log.putElsewhere(value)
  }
  log.update(entry)
  const following = holder.persist(() => holder.followItself().then(() => true))
  const [isStored, isFollowed] = await Promise.all([holder.save(), following])
  if (!isStored || !isFollowed) return undefined

  const launch = new Launch(holder, source, entry, records)
  let isUntouched = isNew
  const isThrough = await holder.persist(() => {
    const launching = isUntouched ? launch.add([...records.keys()]) : launch.catchUp()
    isUntouched = false
    return launching
  })
  if (holder.hasEnded || holder.mayBeLost) {
    // The job may have been cancelled meanwhile, and its children looked for before these came.
    await parts.jobs.write({ put: [family, parentValue(id)] }).catch(() => {})
  }
  if (isThrough === 'later') return 'later'
  if (!isThrough) return undefined
  entry.children = { ...children, launched: true, mended: holder.values.get(LOST) }
  log.update(entry)
  return undefined
}

/** The outcome of a step that its children have decided. */
export async function outcomeOfChildren(
  holder: StepHolder,
  entry: Entry,
  { key, lists, error }: Decision,
): Promise<Outcome> {
  if (error) return { error }
  const { id, values, parts } = holder
  const names = Array.from({ length: lists }, (_, number) => listName(key, number))
  const texts = new Map<string, string | undefined>()
  await forEachInChunks(names, async (name) => {
    texts.set(name, values.get(name) ?? (await readValue(parts.jobs, jobSpace(id), name)).text)
  })
  const ends: MapValue[number][] = []
  for (const name of names) {
    for (const [index, state, detail] of JSON.parse(texts.get(name) ?? '[]') as ChildEnd[]) {
      ends[index] = state === 'done' ? detail : JSON.parse(detail)
    }
  }
  for (const end of entry.children?.tolerant ? [] : ends) {
    // A child is done even if its result could not be stored.
    const result = decodeResult(end as string)
    if (!result.ok) return { error: describeError(result.error) }
  }
  return { value: entry.kind === 'map' ? JSON.stringify(ends) : (ends[0] as string) || undefined }
}

/** All the children of this step have ended, and its entry has their outcomes. */
export function forgetChildren({ id, log }: StepHolder, entry: Entry, decision: Decision): void {
  const { key, lists } = decision
  log.put(fanInName(key), undefined)
  for (let number = 0; number < lists; number++) log.put(listName(key, number), undefined)
  log.putElsewhere({ ...familyValue(id, key, entry.children as Children), text: undefined })
  log.putElsewhere(launchValue(key))
}

/** An outage is waited out. Anything else, such as a queue of the other kind, is the step's failure. */
async function openSource(holder: StepHolder, queue: string): Promise<Source | undefined> {
  const opened = await holder.persist(() =>
    holder.parts.inbox.source(queue).catch((error: unknown) => {
      if (error instanceof StoreError && error.code === 'ERR_STORE_UNAVAILABLE') throw error
      return { error }
    }),
  )
  if (opened && 'error' in opened) throw opened.error
  return opened
}

/** The calls to the queue of one step's children, in one round. */
class Launch {
  readonly #holder: StepHolder
  readonly #source: Source
  readonly #entry: Entry
  readonly #key: string
  readonly #children: Children
  readonly #records: readonly AddedRecord[]

  constructor(holder: StepHolder, source: Source, entry: Entry, records: readonly AddedRecord[]) {
    this.#holder = holder
    this.#source = source
    this.#entry = entry
    this.#key = holder.log.keyOf(entry)
    this.#children = entry.children as Children
    this.#records = records
  }

  /** False if the run is over first. */
  async add(indexes: readonly number[]): Promise<boolean> {
    const { driver, outbox } = this.#source
    for (const chunk of chunksOf(indexes, CALL_SIZE)) {
      const records = chunk.map((index, at): AddedRecord => {
        const record = this.#records[index] as AddedRecord
        const tag = childTag(this.#holder.id, this.#key, this.#children.round, index)
        return {
          ...record,
          job: {
            ...(record.job as NewJob),
            follower: { space: outbox, tag },
            values: at === 0 ? [HAS_CHILDREN] : undefined,
          },
        }
      })
      // A holder that was frozen would add again a child that has since run, and been removed.
      if (!(await this.#holder.confirm())) return false
      const admissions = await driver.add(records, { capacity: Infinity, token: newId() })
      // A write heeds neither a group's capacity nor order, but adds only one job.
      const refused = records.filter(
        (_, at) => !['added', 'duplicate'].includes(admissions[at] ?? ''),
      )
      await forEachInChunks(refused, (add) => driver.jobs.write({ add }))
    }
    return true
  }

  /** Goes on from wherever an earlier launch stopped. False if the run is over first. */
  async catchUp(): Promise<boolean | 'later'> {
    const { id, parts } = this.#holder
    const { jobs, inbox } = parts
    const key = this.#key
    const { queue, round, launched } = this.#children
    let fanIn = await readFanIn(jobs, id, key)
    if (round > 0) {
      // A failover may have lost the beginning of this round, and then no child was revived in it.
      const hasBegun = fanIn?.round === round
      if (!hasBegun) {
        await beginRound(jobs, inbox, id, key, round)
        fanIn = await readFanIn(jobs, id, key)
      }
      const isRevived = hasBegun && (launched || this.#entry.children?.revived)
      const open = openIndexes(fanIn?.states)
      const revival = await (isRevived ? this.#undoLateCancels(open) : this.#reviveFailed(open))
      if (revival !== true) return revival
    }
    const states = fanIn?.states ?? ''
    return this.add(await followOpenChildren(jobs, inbox, id, key, { queue, round, states }))
  }

  /**
   * Retries the children that have failed. That is stored before any is followed in this round: once
   * the parent can hear of a second failure, no run of it may revive that child again.
   */
  async #reviveFailed(indexes: readonly number[]): Promise<boolean | 'later'> {
    const dead: string[] = []
    const cancelled: string[] = []
    for await (const { id, state, cancelling } of this.#find(indexes)) {
      // It cannot be revived yet, and its end would fail this round.
      if (cancelling) return 'later'
      if (state === 'dead') dead.push(id)
      if (state === 'cancelled') cancelled.push(id)
    }
    const holder = this.#holder
    const { driver } = this.#source
    for (const chunk of chunksOf(dead, CALL_SIZE)) {
      if (!(await holder.confirm())) return false
      await driver.retryDead(chunk)
    }
    if (!(await this.#reviveCancelled(cancelled))) return false
    await noteDeadChanged(driver.jobs)
    this.#entry.children = { ...this.#children, revived: true, launched: false }
    holder.log.update(this.#entry)
    return holder.save()
  }

  /** Revives those that were cancelled for an end of the parent only after it had gone on again. */
  async #undoLateCancels(indexes: readonly number[]): Promise<boolean> {
    const ids: string[] = []
    for await (const { id, state, error } of this.#find(indexes)) {
      if (state === 'cancelled' && isCancelledWithParent(error)) ids.push(id)
    }
    return this.#reviveCancelled(ids)
  }

  async #reviveCancelled(ids: readonly string[]): Promise<boolean> {
    for (const chunk of chunksOf(ids, CALL_SIZE)) {
      if (!(await this.#holder.confirm())) return false
      await forEachInChunks(chunk, (id) =>
        this.#source.driver.jobs.write({
          // It goes on as a dead job does, so its own children are revived in turn.
          put: [ownValue(id, DIED, newId()), freshExpiry(id)],
          change: { id, kind: 'revive', from: ['cancelled'], to: 'waiting' },
        }),
      )
    }
    return true
  }

  /** Those of these children that their queue has. */
  async *#find(indexes: readonly number[]): AsyncGenerator<JobRecord> {
    for (const chunk of chunksOf(indexes, CALL_SIZE)) {
      const ids = chunk.map((index) => childId(this.#key, index))
      const found = await this.#source.get(ids)
      // The answer is shared with other callers, and has their jobs too.
      yield* ids.flatMap((id) => found.get(id) ?? [])
    }
  }
}
