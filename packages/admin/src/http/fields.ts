// Checks of what a request gives, in its body or its query.
import { describeValue } from '@pool/core/extend'
import type { Controls, Fleet, Group, Job, Page, QueueHandle } from '@pool/managed'
import { type AnyJobQueue, isJobQueue } from '../job-queue.js'
import { Refusal } from './responses.js'

/** The most entries on a page of any listing. */
export const MAX_PAGE = 100

/** The most jobs that are listed in order to count them, where a store has no count. */
export const MAX_COUNTED = 1000

/** The refusal of a value that is not what it must be. */
export function badField(name: string, expected: string, value: unknown): Refusal {
  return new Refusal('ERR_BAD_REQUEST', `${name} must be ${expected}, got ${describeValue(value)}.`)
}

/** A text that must be given. */
export function requiredText(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value
  throw badField(name, 'a text that is not empty', value ?? undefined)
}

/** A whole number of the query, or `fallback` if it is absent. */
export function wholeParameter(
  query: URLSearchParams,
  name: string,
  { fallback, min, max }: { fallback: number; min: number; max: number },
): number {
  const text = query.get(name) ?? String(fallback)
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text)
  throw badField(name, `a whole number from ${min} to ${max}`, text)
}

/** The page of a listing that the query asks for. */
export function pageOf(query: URLSearchParams): Page & { limit: number } {
  const limit = wholeParameter(query, 'limit', { fallback: MAX_PAGE, min: 1, max: MAX_PAGE })
  return { limit, cursor: query.get('cursor') ?? undefined }
}

/** One of a few words. */
export function oneOf<Word extends string>(
  name: string,
  words: readonly Word[],
  value: unknown,
): Word {
  if (words.includes(value as Word)) return value as Word
  throw badField(name, `one of ${words.join(', ')}`, value ?? undefined)
}

/** Runs a call of a queue that checks the sender's values itself, and blames the sender for them. */
export async function withSenderValues<R>(call: () => R | Promise<R>): Promise<R> {
  try {
    return await call()
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error
    const { added, index } = error as { added?: number; index?: number }
    throw Object.assign(new Refusal('ERR_BAD_REQUEST', `${error.message}.`), { added, index })
  }
}

/** The stored controls of a queue. An `immediate` one would take each call, and do nothing. */
export function fleetOf({ name, type, fleet }: QueueHandle): Fleet {
  if (type !== 'immediate') return fleet
  throw new Refusal('ERR_UNSUPPORTED', `The queue ${describeValue(name)} has no stored controls.`)
}

/** The controls of the group that the sender named, or of the whole queue if it named none. */
export function controlsOf(
  queue: QueueHandle,
  group: unknown,
): Promise<(Fleet | Group) & Controls> {
  if (group === undefined) return Promise.resolve(fleetOf(queue))
  return groupOf(queue, group)
}

/** The controls of the group that the sender named. */
export function groupOf(queue: QueueHandle, group: unknown): Promise<Group> {
  return withSenderValues(() => fleetOf(queue).group(group as string))
}

/** The queue, which must be a job queue. */
export function jobQueueOf(queue: QueueHandle): AnyJobQueue {
  if (isJobQueue(queue)) return queue
  throw new Refusal('ERR_UNSUPPORTED', `The queue ${describeValue(queue.name)} is no job queue.`)
}

/** The job whose id the sender gave. It asks the store nothing yet. */
export function jobOf(queue: QueueHandle, id: unknown): Promise<Job> {
  return withSenderValues(() => jobQueueOf(queue).job(requiredText('id', id)))
}

/** The refusal of an id that no stored job has. */
export function noSuchJob({ queue, id }: Job): Refusal {
  const message = `${describeValue(queue)} has no job ${describeValue(id)}. It was never added, or it has ended and was removed.`
  return new Refusal('ERR_NOT_FOUND', message)
}
