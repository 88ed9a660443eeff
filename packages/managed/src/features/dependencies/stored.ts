// The values in which dependencies are kept. docs/reference/formats.md describes them.
import type { Value } from '../../drivers/contract/jobs.js'
import type { ErrorRecord } from '../../drivers/contract/queue.js'
import { jobSpace } from '../values.js'

/** The space of the jobs whose dependencies have not all been followed yet. */
export const UNFOLLOWED = 'unfollowed'
/** Names in a job's own space: of its {@link After}, its {@link Checklist}, and its lists of {@link End}. */
export const AFTER = 'after'
export const CHECKLIST = 'tally'
export const ENDS = 'ends:'

/** Names a job of some queue in the store. */
export interface JobReference {
  readonly queue: string
  readonly id: string
}

/** What a job waits for. It never changes. */
export interface After {
  readonly queues: readonly string[]
  /** Each dependency once: its queue's place in `queues`, and its id. */
  readonly jobs: readonly (readonly [queue: number, id: string])[]
  /** The places in `jobs`, as the caller listed them. */
  readonly order: readonly number[]
}

export const OPEN = '.'
export const DONE = 'd'
export const FAILED = 'x'

/** Which of a job's dependencies have ended. Every change to them is guarded by its text. */
export interface Checklist {
  readonly tolerant: boolean
  /** Tells this job from an earlier one of the same id. */
  readonly nonce: string
  /** How often the job was blocked again by a retry. */
  readonly round: number
  /** {@link OPEN}, {@link DONE} or {@link FAILED}, for each of `After.jobs`. */
  readonly states: string
  /** How many lists of ends are stored. */
  readonly lists: number
  /** Set if the job is to be cancelled, and why. It is then never unblocked. */
  readonly cancel?: ErrorRecord | undefined
}

/** How a dependency ended: its result's text or its error as JSON, or else a shared result's digest. */
export type End = readonly [
  index: number,
  state: 'done' | 'dead' | 'cancelled' | 'missing',
  detail: string,
  digest?: string,
]

/** Says which dependant an end is for. */
export interface Tag {
  readonly id: string
  readonly nonce: string
  readonly round: number
  readonly index: number
  /** The dependant had the {@link newChecklist} of one dependency, so its end needs no read. */
  readonly isSole: boolean
}

export function afterOf(references: readonly JobReference[]): After {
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

/** The queue and the id of one of `After.jobs`. */
export function dependencyAt({ queues, jobs }: After, index: number): JobReference {
  const [queue, id] = jobs[index] as After['jobs'][number]
  return { queue: queues[queue] as string, id }
}

export function newChecklist(nonce: string, count: number, tolerant: boolean): Checklist {
  return { tolerant, nonce, round: 0, states: OPEN.repeat(count), lists: 0 }
}

export function openIndexes({ states }: Checklist): number[] {
  return [...states].flatMap((state, index) => (state === OPEN ? [index] : []))
}

export function checklistValue(id: string, checklist: Checklist): Value {
  const { tolerant, nonce, round, states, lists, cancel } = checklist
  const text = JSON.stringify({ tolerant, nonce, round, marks: states, lists, cancel })
  return { space: jobSpace(id), name: CHECKLIST, text }
}

export function decodeChecklist(text: string): Checklist {
  const { marks: states, ...rest } = JSON.parse(text) as Omit<Checklist, 'states'> & {
    marks: string
  }
  return { ...rest, states }
}

/** The latest of the lists that `checklist` counts. */
export function endsValue(id: string, checklist: Checklist, ends: readonly End[]): Value {
  const name = ENDS + String(checklist.lists - 1).padStart(10, '0')
  return { space: jobSpace(id), name, text: JSON.stringify(ends) }
}

export function unfollowedValue(id: string, { nonce, round }: Checklist): Value {
  return { space: UNFOLLOWED, name: id, text: `${nonce}.${round}` }
}

export function tagOf(id: string, checklist: Checklist, index: number): Tag {
  const { tolerant, nonce, round, states } = checklist
  return { id, nonce, round, index, isSole: !tolerant && round === 0 && states === OPEN }
}

export function encodeTag({ id, nonce, round, index, isSole }: Tag): string {
  return `${Buffer.from(id).toString('base64url')}.${nonce}.${round}.${index}${isSole ? '.1' : ''}`
}

export function decodeTag(text: string): Tag {
  const [id = '', nonce = '', round, index, sole] = text.split('.')
  return {
    id: Buffer.from(id, 'base64url').toString(),
    nonce,
    round: Number(round),
    index: Number(index),
    isSole: sole === '1',
  }
}
