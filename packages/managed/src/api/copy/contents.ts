// Streams one queue's records, values and controls, with a page or two in memory.
import { numbering } from '../../drivers/common/numbering.js'
import { DAMAGED, PORTION } from '../../drivers/common/records.js'
import type { ControlledState } from '../../drivers/contract/controls.js'
import type { JobDriver, StoredJobState, Value } from '../../drivers/contract/jobs.js'
import type { QueueDriver } from '../../drivers/contract/queue.js'
import type { Transfer, WholeRecord } from '../../drivers/contract/transfer.js'
import { OUTBOXES, SOURCES } from '../../features/ends/inbox.js'
import { entriesOf } from '../../features/paging.js'
import { shiftValue } from '../../features/steps/times.js'
import type { SourceQueue } from './source.js'
import type { TargetQueue } from './target.js'

/** A part of a load ends once it has this much text. */
const PART_TEXT = 1024 * 1024

const DAMAGED_JSON = JSON.stringify(DAMAGED)

/** Sorts before the digits with which a store names its own notices. */
const copiedNoticeName = numbering('-', 16)

/** Gives the number of records. */
export async function copyContents(
  target: TargetQueue,
  onProgress: (copied: number) => void,
): Promise<number> {
  const { source, driver } = target
  const from = source.driver.transfer
  const outcomes = { ...source.fleet.outcomes }
  let copied = 0
  const records = allRecords(from, from.reversesTies !== driver.transfer.reversesTies)
  for await (const part of inParts(records, sizeOfRecord)) {
    outcomes.released += part.filter(({ cancel }) => cancel).length
    await target.load({ records: part.map(atRest) })
    if (driver.jobs) await follow(driver.jobs, part)
    copied += part.length
    onProgress(copied)
  }
  if (driver.jobs) {
    const ahead = (await skewOf(driver.jobs)) - (await skewOf(source.driver.jobs as JobDriver))
    for await (const put of inParts(allValues(from, ahead), ({ text }) => text.length)) {
      await driver.jobs.write({ put })
    }
  }
  await copyControls(source, driver)
  await target.load({ totals: { outcomes, lastError: source.fleet.lastError } })
  return copied
}

export async function countRecords({ driver }: SourceQueue): Promise<number> {
  let count = 0
  for await (const _ of allRecords(driver.transfer, false)) count++
  return count
}

/**
 * A store removes done and cancelled jobs in the order of its list, so those come by their time.
 * Those of lost leases go before those that wait, as when a lease is taken back.
 */
async function* allRecords(from: Transfer, reverseTies: boolean): AsyncGenerator<WholeRecord> {
  const inState = (state: StoredJobState): AsyncGenerator<WholeRecord, undefined> =>
    entriesOf((cursor) => from.dumpRecords(state, cursor))
  yield* byEnd(inState('done'), inState('cancelled'))
  for (const state of ['dead', 'active', 'waiting'] as const) yield* inState(state)
  yield* reverseTies ? withTiesReversed(inState('delayed')) : inState('delayed')
  yield* inState('blocked')
}

async function* byEnd(
  first: AsyncGenerator<WholeRecord, undefined>,
  second: AsyncGenerator<WholeRecord, undefined>,
): AsyncGenerator<WholeRecord> {
  let { value: other } = await second.next()
  for await (const record of first) {
    while (other && (other.endedAt as number) < (record.endedAt as number)) {
      yield other
      other = (await second.next()).value
    }
    yield record
  }
  if (other) yield other
  yield* second
}

/** See {@link Transfer.reversesTies}. */
async function* withTiesReversed(records: AsyncIterable<WholeRecord>): AsyncGenerator<WholeRecord> {
  const ties: WholeRecord[] = []
  for await (const record of records) {
    if (record.readyAt !== ties[0]?.readyAt) yield* ties.splice(0).reverse()
    if (record.holdsGroup) ties.push(record)
    else yield record
  }
  yield* ties.reverse()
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
 * Notices get new names, since the target numbers its own afresh and would overwrite them. The clock
 * of its delays is `ahead` of the source's by so much.
 */
async function* allValues(from: Transfer, ahead: number): AsyncGenerator<Value> {
  let notices = 0
  for await (const value of entriesOf((cursor) => from.dumpValues(cursor))) {
    const isNotice = value.space.startsWith(`${OUTBOXES}:`)
    yield isNotice ? { ...value, name: copiedNoticeName(notices++) } : shiftValue(value, ahead)
  }
}

async function copyControls({ driver: from, fleet }: SourceQueue, to: QueueDriver): Promise<void> {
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
