// What a child knows of the jobs above it, and what that means for a retry.
import type { JobDriver, JobRecord, Value } from '../../drivers/contract/jobs.js'
import type { ErrorRecord } from '../../drivers/contract/queue.js'
import { metaField, metaOf } from '../../runtime/meta.js'
import type { EndInbox } from '../ends/inbox.js'
import { jobSpace, readValue, readValues } from '../values.js'
import { stepsToRetry } from './replay.js'
import { decodeEntries, HEAD, type Head, keyOf } from './stored.js'

/** Fields of a child's `meta`: its parent, and the ordered groups that its ancestors hold. */
const PARENT = 'parent'
const HELD_GROUPS = 'heldGroups'

/** A queue notes that it has had a child, so that the retries of one with none pay nothing for them. */
export const HAS_CHILDREN: Value = { space: 'has-children', name: 'ever', text: '1' }

/** Why an orphan is cancelled, by what has become of its parent. The texts are stored, and read back. */
export const ORPHAN_REASONS = {
  done: 'Its parent is done',
  cancelled: 'Its parent was cancelled',
  removed: 'Its parent was removed',
  forgotten: 'Its parent no longer waits for it',
} as const

export type HeldGroup = readonly [queue: string, group: string]

export interface Parent {
  readonly queue: string
  readonly id: string
}

/** The part of a child's `meta` that tells of its ancestors. */
export function ancestryMeta({ queue, id }: Parent, held: readonly HeldGroup[]): string {
  const parent = metaOf(PARENT, JSON.stringify([queue, id]))
  return held.length > 0 ? `${parent}&${metaOf(HELD_GROUPS, JSON.stringify(held))}` : parent
}

export function parentOf(meta: string | undefined): Parent | undefined {
  const text = metaField(meta, PARENT)
  if (text === undefined) return undefined
  const [queue, id] = JSON.parse(text) as [string, string]
  return { queue, id }
}

export function heldGroupsOf(meta: string | undefined): HeldGroup[] {
  return JSON.parse(metaField(meta, HELD_GROUPS) ?? '[]')
}

/** Whether a child was cancelled with this error for an end of its parent, which a restart can undo. */
export function isCancelledWithParent(error: ErrorRecord | undefined): boolean {
  return error?.message === ORPHAN_REASONS.done || error?.message === ORPHAN_REASONS.cancelled
}

export async function hasHadChildren(jobs: JobDriver): Promise<boolean> {
  return (await readValue(jobs, HAS_CHILDREN.space, HAS_CHILDREN.name)).text !== undefined
}

/**
 * Gives a test of whether a dead job may be retried. A child may be only if a retry of its parent
 * would retry it, and so on upward: any other parent may have compensated for its failure, or be
 * about to. The test reads each parent once.
 */
export function retryGuard(inbox: EndInbox): (job: JobRecord) => Promise<boolean> {
  const parents = new Map<string, Promise<ReadonlySet<string>>>()

  async function mayRetry({ id, meta }: JobRecord): Promise<boolean> {
    const parent = parentOf(meta)
    if (!parent) return true
    const name = JSON.stringify(parent)
    const keys = parents.get(name) ?? keysToRetry(parent)
    parents.set(name, keys)
    return (await keys).has(id.slice(0, id.lastIndexOf('-')))
  }

  async function keysToRetry({ queue, id }: Parent): Promise<ReadonlySet<string>> {
    const source = await inbox.source(queue)
    const job = (await source.get([id])).get(id)
    if (job?.state !== 'dead' || !(await mayRetry(job))) return new Set()
    const values = await readValues(source.driver.jobs, jobSpace(id))
    const head = values.find(({ name }) => name === HEAD)
    if (!head) return new Set()
    const decoded = JSON.parse(head.text) as Head
    return new Set(stepsToRetry(decodeEntries(values)).map((entry) => keyOf(decoded, entry)))
  }

  return mayRetry
}
