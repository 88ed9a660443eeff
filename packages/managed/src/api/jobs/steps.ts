import type { SeqResult } from '@pool/result'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { PageRequest } from '../../drivers/contract/queue.js'
import { childId } from '../../features/steps/child-ends.js'
import { resultOf } from '../../features/steps/outcomes.js'
import {
  decodeRecord,
  ENTRY,
  type Entry,
  HEAD,
  type Head,
  keyOf,
  PARKED,
} from '../../features/steps/stored.js'
import { shiftEntry } from '../../features/steps/times.js'
import { jobSpace, readValue } from '../../features/values.js'
import { describeError } from '../../runtime/policy/error-record.js'
import { fillPage } from '../fleet-pages.js'
import type { Listing } from '../fleet-types.js'
import type { DeadError } from '../managed-queue.js'

/** How many of a step's children it names. */
const MAX_NAMED = 100

/** One step of a job. Its times are by the store's clock. */
export interface Step {
  /** The name that the handler gave it. A `receive` is named `TOPIC#1`, `TOPIC#2` and so on. */
  name: string
  /** The call of `ctx` that began it. */
  kind: 'step' | 'sleep' | 'receive' | 'run' | 'map'
  /** `open` while it runs or waits. A wait that its signal dropped is `failed`. */
  state: 'open' | 'done' | 'failed'
  /** When it began. */
  startedAt: Date
  /** When its outcome was stored. */
  endedAt?: Date
  /** How often its function has been called since the job was last retried. A wait has 1. */
  attempts: number
  /** What the handler got. A tolerant `map` has `{ ok, value }` or `{ ok, error }` for each child. */
  value?: unknown
  /** Why it failed, or while it is open, why its last try did. */
  error?: DeadError
  /** The end of a sleep, the timeout of a receive, or the time of a step's next try. */
  until?: Date
  /** The children of a `run` or a `map`, with the ids of the first 100. */
  children?: { queue: string; count: number; ids: string[] }
}

/** A page of a job's steps, in the order in which they began. */
export async function listSteps(
  jobs: JobDriver,
  id: string,
  page: PageRequest,
): Promise<Listing<Step>> {
  let skew = 0
  const { entries, ...next } = await fillPage(
    page,
    async (request) => {
      const { entries, cursor, steady } = await jobs.values(jobSpace(id), request)
      skew = steady?.skew ?? 0
      return { entries: entries.filter(({ name }) => name.startsWith(ENTRY)), cursor }
    },
    ({ text }) => text.length,
  )
  const decoded = entries.map(({ text }) => decodeRecord<Entry>(text))
  return { entries: await showSteps(jobs, id, decoded, skew), ...next }
}

/** The steps that a parked job waits for. */
export async function parkedOn(jobs: JobDriver, id: string): Promise<Step[]> {
  const { text = '[]', skew } = await readValue(jobs, jobSpace(id), PARKED)
  return showSteps(jobs, id, JSON.parse(text), skew)
}

async function showSteps(
  jobs: JobDriver,
  id: string,
  entries: readonly Entry[],
  skew: number,
): Promise<Step[]> {
  const hasChildren = entries.some(({ children }) => children)
  const { text } = hasChildren ? await readValue(jobs, jobSpace(id), HEAD) : { text: undefined }
  const head = text === undefined ? undefined : (JSON.parse(text) as Head)
  return entries.map((entry) => showStep(shiftEntry(entry, -skew), head))
}

function showStep(entry: Entry, head: Head | undefined): Step {
  const { name, kind, state, startedAt, endedAt, attempts, error, until, children } = entry
  const step: Step = { name, kind, state, startedAt: new Date(startedAt), attempts }
  if (endedAt !== undefined) step.endedAt = new Date(endedAt)
  const result = state === 'done' ? resultOf(entry) : undefined
  if (result?.ok && result.value !== undefined) {
    step.value = children?.tolerant ? showEach(result.value as SeqResult<unknown>) : result.value
  }
  if (error) step.error = error
  if (until !== undefined) step.until = new Date(until)
  if (children && head) {
    const { queue, count } = children
    const key = keyOf(head, entry)
    const ids = Array.from({ length: Math.min(count, MAX_NAMED) }, (_, at) => childId(key, at))
    step.children = { queue, count, ids }
  }
  return step
}

/** Plain data, as the rest of a step is. */
function showEach(results: SeqResult<unknown>): unknown[] {
  return Array.from(results, (one) =>
    one.ok ? { ok: true, value: one.value } : { ok: false, error: describeError(one.error) },
  )
}
