// The ends of a step's children gather in its fan-in, in the parent's own space. The parent is woken
// only when they decide the step, so a map of any size costs it one more run.
import type { JobDriver, Value, ValueChange } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, CONCURRENCY, chunksOf, forEachInChunks } from '../batching.js'
import type { EndInbox, FollowedEnd } from '../ends/inbox.js'
import { jobSpace, readValue } from '../values.js'
import { isCancelledWithParent } from './ancestry.js'
import { arrivalValues, type Decision, LIMITS, MAIL, ownValue, relaunchValues } from './stored.js'

/** Starts the tag under which a child is followed. No tag of a dependant starts so. */
export const CHILD_TAG = '~'

const OPEN = '.'
const DONE = 'd'
const FAILED = 'x'

/** Which of a step's children have ended. Every change to them is guarded by its text. */
export interface FanIn {
  readonly queue: string
  readonly tolerant: boolean
  readonly round: number
  /** {@link OPEN}, {@link DONE} or {@link FAILED}, for each child. */
  readonly states: string
  /** How many lists of ends are stored, and the bytes of their details. */
  readonly lists: number
  readonly bytes: number
  /** The parent has been told, in this round. */
  readonly isDecided: boolean
}

/** How a child ended: its result's text, or its error as JSON. */
export type ChildEnd = readonly [index: number, state: FollowedEnd['state'], detail: string]

/** What has happened to the children of one step. */
interface News {
  readonly ends: { readonly round: number; readonly end: ChildEnd }[]
  /** A retry of the parent has begun this round. */
  readonly round?: number
}

export function childId(key: string, index: number): string {
  return `${key}-${index}`
}

export function childTag(parent: string, key: string, round: number, index: number): string {
  return `${CHILD_TAG}${Buffer.from(parent).toString('base64url')}.${key}.${round}.${index}`
}

export function fanInName(key: string): string {
  return `children:${key}`
}

export function listName(key: string, number: number): string {
  return `children:${key}:${number}`
}

export function newFanIn(queue: string, count: number, tolerant: boolean): FanIn {
  const states = OPEN.repeat(count)
  return { queue, tolerant, round: 0, states, lists: 0, bytes: 0, isDecided: false }
}

export async function readFanIn(
  jobs: JobDriver,
  parent: string,
  key: string,
): Promise<FanIn | undefined> {
  const { text } = await readValue(jobs, jobSpace(parent), fanInName(key))
  return text === undefined ? undefined : JSON.parse(text)
}

/** The children that are not known to have ended. */
export function openIndexes(states = ''): number[] {
  return [...states].flatMap((state, index) => (state === OPEN ? [index] : []))
}

/**
 * Asks for the end of each child that is not known to have ended, under the tags of this round. Gives
 * the indexes of those that their queue does not have: they were never added, or the store lost them.
 */
export async function followOpenChildren(
  jobs: JobDriver,
  inbox: EndInbox,
  parent: string,
  key: string,
  { queue, round, states }: Pick<FanIn, 'queue' | 'round' | 'states'>,
): Promise<number[]> {
  const source = await inbox.source(queue)
  const missing = new Set<number>()
  for (const chunk of chunksOf(openIndexes(states), CALL_SIZE)) {
    const unknown = await source.follow(
      chunk.map((index) => ({ id: childId(key, index), tag: childTag(parent, key, round, index) })),
    )
    for (const index of chunk) if (unknown.has(childId(key, index))) missing.add(index)
  }
  if (missing.size === 0) return []
  // One that has ended and been removed has left its end in the outbox, and must not run again.
  await inbox.deliver([queue])
  const fanIn = await readFanIn(jobs, parent, key)
  return openIndexes(fanIn?.states).filter((index) => missing.has(index))
}

/** Records the ends of children with their parents. It may be given the same ones again. */
export function receiveChildEnds(
  jobs: JobDriver,
  inbox: EndInbox,
  ends: readonly FollowedEnd[],
  signal: AbortSignal,
): Promise<void> {
  const parents = new Map<string, Map<string, News>>()
  for (const { state, detail, tags } of ends) {
    for (const tag of tags) {
      const [parent = '', key = '', round, index] = tag.slice(CHILD_TAG.length).split('.')
      const steps = parents.get(parent) ?? new Map<string, News>()
      const news = steps.get(key) ?? { ends: [] }
      parents.set(parent, steps.set(key, news))
      news.ends.push({ round: Number(round), end: [Number(index), state, detail] })
    }
  }
  const recordAll = async ([parent, steps]: [string, Map<string, News>]): Promise<void> => {
    const id = Buffer.from(parent, 'base64url').toString()
    for (const chunk of chunksOf(steps, CONCURRENCY)) await record(jobs, inbox, id, chunk)
  }
  return forEachInChunks(parents, recordAll, signal)
}

/** Forgets the failures of a step's children, unless that was done for this round. */
export function beginRound(
  jobs: JobDriver,
  inbox: EndInbox,
  parent: string,
  key: string,
  round: number,
): Promise<void> {
  return record(jobs, inbox, parent, [[key, { round, ends: [] }]])
}

/** The fan-in with this news in it, the ends that were new to it, and whether they decide the step. */
export function withNews(
  before: FanIn,
  news: News,
): { fanIn: FanIn; fresh: ChildEnd[]; decides: boolean; failure: ChildEnd | undefined } {
  const isNewRound = news.round !== undefined && news.round > before.round
  const round = isNewRound ? news.round : before.round
  const states = [...(isNewRound ? before.states.replaceAll(FAILED, OPEN) : before.states)]
  const fresh: ChildEnd[] = []
  let { bytes } = before
  for (const { round: asked, end } of news.ends) {
    const [index, state, detail] = end
    // A failure from before the retry may have been undone since.
    if (states[index] !== OPEN || (asked !== round && state !== 'done')) continue
    states[index] = state === 'done' ? DONE : FAILED
    bytes += Buffer.byteLength(detail)
    fresh.push(bytes > LIMITS.bytes ? [index, state, ''] : end)
  }
  const failure = before.tolerant ? undefined : fresh.find(([, state]) => state !== 'done')
  const wasDecided = before.isDecided && !isNewRound
  const isDecided = wasDecided || !!failure || bytes > LIMITS.bytes || !states.includes(OPEN)
  const lists = before.lists + (fresh.length > 0 ? 1 : 0)
  const fanIn = { ...before, round, states: states.join(''), lists, bytes, isDecided }
  return { fanIn, fresh, decides: isDecided && !wasDecided, failure }
}

/**
 * Whether a child that this round waits for was cancelled for an earlier end of its parent. Only a
 * step that was opened again can have outlived such an end.
 */
function isLateCancel(fanIn: FanIn, { round, end }: News['ends'][number]): boolean {
  const [index, state, detail] = end
  const isAwaited = round > 0 && round === fanIn.round && fanIn.states[index] === OPEN
  return isAwaited && state === 'cancelled' && isCancelledWithParent(JSON.parse(detail))
}

/** One guarded write, for some steps of one parent. */
async function record(
  jobs: JobDriver,
  inbox: EndInbox,
  id: string,
  steps: readonly (readonly [key: string, News])[],
): Promise<void> {
  const space = jobSpace(id)
  for (let isRepeat = false; ; isRepeat = true) {
    const [mail, [parent], fanIns] = await Promise.all([
      readValue(jobs, space, MAIL),
      isRepeat ? jobs.get([id], { bodies: false }) : [],
      Promise.all(steps.map(([key]) => readValue(jobs, space, fanInName(key)))),
    ])
    // A parent that has ended cannot be woken, but a restart may keep the step. If that was not read,
    // the wake is the condition that it has not.
    const isOver = parent?.state === 'done' || parent?.state === 'cancelled'
    let hasLateCancel = false
    const expect: ValueChange[] = []
    const put: Value[] = []
    const deciding: Promise<Omit<Decision, 'number'>>[] = []
    for (const [at, [key, news]] of steps.entries()) {
      // With no fan-in the step is done or forgotten, or the parent is gone.
      const text = fanIns[at]?.text
      if (text === undefined) continue
      const before = JSON.parse(text) as FanIn
      // Such a child stays open, and the parent revives it when it launches again.
      const ends = news.ends.filter((end) => isOver || !isLateCancel(before, end))
      hasLateCancel ||= ends.length < news.ends.length
      const { fanIn, fresh, decides, failure } = withNews(before, { ...news, ends })
      const changed = JSON.stringify(fanIn)
      if (changed === text) continue
      expect.push(ownValue(id, fanInName(key), text))
      put.push(ownValue(id, fanInName(key), changed))
      if (fresh[0]) put.push(ownValue(id, listName(key, fanIn.lists - 1), JSON.stringify(fresh)))
      if (decides) deciding.push(decisionOf(inbox, key, fanIn, failure ?? fresh.at(-1), mail))
    }
    if (hasLateCancel) put.push(...relaunchValues(id))
    if (put.length === 0) return
    const decisions = await Promise.all(deciding)
    const wakes = (decisions[0] || hasLateCancel) && !isOver
    if (decisions[0]) {
      expect.push(ownValue(id, MAIL, mail.text))
      put.push(...arrivalValues(id, mail.text, decisions))
    }
    const change = { id, kind: 'wake' } as const
    if (!(await jobs.write({ expect, put, change: wakes ? change : undefined }))) continue
    // It may have been revived, and have parked, since it was read.
    if (decisions[0] && isOver) await jobs.write({ change })
    return
  }
}

/** `last` is the end that has decided the step. */
async function decisionOf(
  inbox: EndInbox,
  key: string,
  { queue, tolerant, round, lists, bytes }: FanIn,
  last: ChildEnd | undefined,
  { steadyNow, skew }: { steadyNow: number; skew: number },
): Promise<Omit<Decision, 'number'>> {
  // The end may have waited long for a worker to deliver it, and a race goes by when it came.
  const id = last && childId(key, last[0])
  const child = id === undefined ? undefined : (await (await inbox.source(queue)).get([id])).get(id)
  const decision = {
    at: Math.min((child?.endedAt ?? Infinity) + skew, steadyNow),
    key,
    round,
    lists,
  }
  if (bytes > LIMITS.bytes) return { ...decision, tooLarge: true }
  if (tolerant || !last || last[1] === 'done') return decision
  return { ...decision, error: JSON.parse(last[2]) }
}
