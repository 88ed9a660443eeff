// Streams one queue's records, values and controls, with a page or two in memory.
import { numbering } from '../../drivers/common/numbering.js'
import { DAMAGED, PORTION } from '../../drivers/common/records.js'
import type { ControlledState } from '../../drivers/contract/controls.js'
import type { JobDriver, Value } from '../../drivers/contract/jobs.js'
import type { QueueDriver } from '../../drivers/contract/queue.js'
import type { WholeRecord } from '../../drivers/contract/transfer.js'
import { OUTBOXES, SOURCES } from '../../features/ends/inbox.js'
import { entriesOf } from '../../features/paging.js'
import { shiftValue } from '../../features/steps/times.js'
import { Reading, type Summary } from './reading.js'
import type { TargetQueue } from './target.js'

/** A part of a load ends once it has this much text. */
const PART_TEXT = 1024 * 1024

const DAMAGED_JSON = JSON.stringify(DAMAGED)

/** Sorts before the digits with which a store names the ends in its outboxes. */
const copiedEndName = numbering('-', 16)

export async function copyContents(
  target: TargetQueue,
  onProgress: (copied: number) => void,
): Promise<Summary> {
  const { source, driver } = target
  const reading = new Reading(source.driver, driver)
  const outcomes = { ...source.fleet.outcomes }
  let copied = 0
  for await (const part of inParts(reading.records(), sizeOfRecord)) {
    outcomes.released += part.filter(({ cancel }) => cancel).length
    await target.load({ records: part.map(atRest) })
    if (driver.jobs) await follow(driver.jobs, part)
    copied += part.length
    onProgress(copied)
  }
  if (driver.jobs) {
    const ahead = (await skewOf(driver.jobs)) - (await skewOf(source.driver.jobs as JobDriver))
    for await (const put of inParts(adapted(reading.values(), ahead), ({ text }) => text.length)) {
      await driver.jobs.write({ put })
    }
  }
  await target.load({ totals: { outcomes, lastError: source.fleet.lastError } })
  return reading.end()
}

/** A record as a load takes it: in no lease, and dead if it is damaged, as its next claim would have it. */
function atRest(record: WholeRecord): WholeRecord {
  if (record.endedAt !== undefined) {
    return record.state === 'done' ? record : { ...record, error: record.error ?? DAMAGED_JSON }
  }
  if (record.cancel) return ended(record, 'cancelled', record.cancel)
  if (record.damaged) return ended(record, 'dead', DAMAGED_JSON)
  return record.state === 'active'
    ? { ...record, state: 'waiting', debouncedAt: undefined }
    : record
}

function ended(record: WholeRecord, state: 'dead' | 'cancelled', error: string): WholeRecord {
  const { id, body, group, priority, cost, meta, history, key, addedAt, startedAt, progress } =
    record
  const kept = { id, body, group, priority, cost, meta, history, key, addedAt, startedAt, progress }
  return { ...kept, state, error, endedAt: Date.now() }
}

/** The followers of a job that the copy has ended are told of that at once. */
async function follow(jobs: JobDriver, records: readonly WholeRecord[]): Promise<void> {
  const bySpace = new Map<string, { id: string; tag: string }[]>()
  for (const { id, followers = [] } of records) {
    for (const [space, tag] of followers) {
      const requests = bySpace.get(space) ?? []
      requests.push({ id, tag })
      bySpace.set(space, requests)
    }
  }
  for (const [space, requests] of bySpace) await jobs.follow(space, requests)
}

async function skewOf(jobs: JobDriver): Promise<number> {
  return (await jobs.values(SOURCES, { limit: 1 })).steady?.skew ?? 0
}

/**
 * The ends in outboxes get new names, since the target numbers its own afresh and would overwrite them. The clock
 * of its delays is `ahead` of the source's by so much.
 */
async function* adapted(values: AsyncIterable<Value>, ahead: number): AsyncGenerator<Value> {
  let ends = 0
  for await (const value of values) {
    const isEnd = value.space.startsWith(`${OUTBOXES}:`)
    yield isEnd ? { ...value, name: copiedEndName(ends++) } : shiftValue(value, ahead)
  }
}

/** Copies the options, limits and pauses, as they are now. */
export async function copyControls(from: QueueDriver, to: QueueDriver): Promise<void> {
  const fleet = await from.fleet()
  const none = { fleet: null, perGroup: null, unique: null, debounce: null }
  await to.control({ kind: 'options', options: { ...none, ...fleet.options } })
  await copyScope(to, undefined, fleet)
  const groups = entriesOf((cursor) => from.groups({ limit: PORTION, cursor }))
  for await (const part of inParts(groups, () => 0)) {
    const controlled = part.filter(({ overrides, paused }) => overrides || paused)
    await Promise.all(controlled.map((state) => copyScope(to, state.group, state)))
  }
}

async function copyScope(
  to: QueueDriver,
  group: string | undefined,
  { overrides, paused, pausedUntil }: ControlledState,
): Promise<void> {
  await to.control({ kind: 'overrides', group, overrides: overrides ?? null })
  if (!paused) return
  if (pausedUntil === undefined) await to.control({ kind: 'pause', group })
  else await to.control({ kind: 'pauseFor', group, ms: Math.max(0, pausedUntil - Date.now()) })
}

async function* inParts<T>(all: AsyncIterable<T>, sizeOf: (one: T) => number): AsyncGenerator<T[]> {
  let part: T[] = []
  let text = 0
  for await (const one of all) {
    text += sizeOf(one)
    if (part.push(one) < PORTION && text < PART_TEXT) continue
    yield part
    part = []
    text = 0
  }
  if (part.length > 0) yield part
}

function sizeOfRecord({
  body,
  result = '',
  error = '',
  progress = '',
  meta = '',
}: WholeRecord): number {
  return body.length + result.length + error.length + progress.length + meta.length
}
