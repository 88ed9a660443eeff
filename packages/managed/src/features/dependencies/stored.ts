// The values in which dependencies are kept. docs/reference/formats.md describes them.
import { digestKey } from '../../drivers/common/format.js'

/** The jobs whose dependencies have not all been asked for a notice yet. */
export const UNFOLLOWED = 'unfollowed'
/** The queues that jobs of this queue have ever waited for. */
export const SOURCES = 'sources'
/** In a job's own space: its {@link After}, its {@link Tally}, and lists of {@link End}. */
export const AFTER = 'after'
export const TALLY = 'tally'
export const ENDS = 'ends:'

export const jobSpace = (id: string): string => `job:${id}`
/** Where a queue keeps the notices for the jobs of the queue `name`. */
export const noticeSpace = (name: string): string => `notices:${digestKey(name)}`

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

/** How far a job's dependencies have got. Every change to them is guarded by this text. */
export interface Tally {
  readonly tolerant: boolean
  /** Tells this job from an earlier one of the same id. */
  readonly nonce: string
  /** How often the job was blocked again by a retry. */
  readonly round: number
  /** {@link OPEN}, {@link DONE} or {@link FAILED}, for each of `After.jobs`. */
  readonly marks: string
  /** How many lists of ends are stored. */
  readonly lists: number
}

/** How a dependency ended: its result's text, or its error as JSON. */
export type End = readonly [
  index: number,
  state: 'done' | 'dead' | 'cancelled' | 'missing',
  detail: string,
]

/** Says whom a notice is for. */
export interface Tag {
  readonly id: string
  readonly nonce: string
  readonly round: number
  readonly index: number
}

export function encodeTag({ id, nonce, round, index }: Tag): string {
  return `${Buffer.from(id).toString('base64url')}.${nonce}.${round}.${index}`
}

export function decodeTag(text: string): Tag {
  const [id = '', nonce = '', round, index] = text.split('.')
  return {
    id: Buffer.from(id, 'base64url').toString(),
    nonce,
    round: Number(round),
    index: Number(index),
  }
}

/** The queue and the id of one of `After.jobs`. */
export function dependencyAt(
  { queues, jobs }: After,
  index: number,
): { queue: string; id: string } {
  const [queue, id] = jobs[index] as After['jobs'][number]
  return { queue: queues[queue] as string, id }
}
