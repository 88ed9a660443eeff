import { escapeName } from '../common/format.js'
import { newId } from '../common/records.js'
import type { StoredJobState, Value } from '../contract/jobs.js'
import type { DriverPage } from '../contract/queue.js'
import type { LoadPart, LoadReply, Transfer, WholeRecord } from '../contract/transfer.js'
import { decodeRecord, encodeRecord, mapRows, type Rows, type State } from './codec.js'
import type { CallPipeline, Integer } from './pipeline.js'

/** The greatest number that Lua writes exactly as JSON. */
const LAST_EXACT = 99_999_999_999_999

/** An inline item has no state, so the digest of its key is in its header. */
const INLINE_DIGEST = /^ k=([\w-]+)/

/** The calls of lua/transfer.lua. */
export function redisTransfer(pipeline: CallPipeline): Transfer {
  return {
    reversesTies: false,
    dumpRecords: (state, cursor) => dumpRecords(pipeline, state, cursor),
    dumpValues: (cursor) => dumpValues(pipeline, Number(cursor ?? 0)),
    load: (part) => load(pipeline, part),
  }
}

async function dumpRecords(
  pipeline: CallPipeline,
  state: StoredJobState,
  cursor: string | undefined,
): Promise<DriverPage<WholeRecord>> {
  const [rows, follows, isExcused, next] = await pipeline.call<[Rows, string[], Integer, string?]>({
    name: 'dumpRecords',
    args: [state, cursor ?? false],
  })
  const followers = decodeFollows(follows)
  const entries = mapRows(rows, (id, cohort, text, detail, progress): WholeRecord => {
    const { state: stored, group, priority, history } = cohort
    const { id: inlineId, body, cost, meta, damaged } = decodeRecord(text)
    const { lost, excused, endedAt, holdsGroup, debouncedAt } = stored
    const digest = stored.digest ?? INLINE_DIGEST.exec(text)?.[1]
    const { key, addedAt, startedAt, parked, resumable, cancel } = stored
    const hasNoTime = endedAt !== undefined || (parked && stored.readyAt === undefined)
    return {
      id: stored.itemId ?? (id || inlineId || newId()),
      ...{ state, body, damaged, group, priority, cost, meta, history, lost, excused },
      ...{ endedAt, holdsGroup, digest, debouncedAt },
      ...{ key, addedAt, startedAt, progress, parked, resumable, cancel },
      readyAt: hasNoTime ? undefined : stored.readyAt || Date.now(),
      [state === 'done' ? 'result' : 'error']: detail,
      followers: followers.get(id),
    }
  })
  if (state !== 'active') return { entries, cursor: next }
  const loss = { lost: entries.length, excused: Number(isExcused) === 1 }
  return { entries: entries.map((one) => (one.lost ? one : { ...one, ...loss })), cursor: next }
}

/** By job. lua/following.lua describes a member. */
function decodeFollows(members: readonly string[]): Map<string, [string, string][]> {
  const byJob = new Map<string, [space: string, tag: string][]>()
  for (const member of members) {
    const [id = '', space = '', bucket = ''] = member.split('\0')
    const followers = byJob.get(id) ?? []
    for (const tag of bucket.split(' ').slice(1, -1)) followers.push([space, tag])
    byJob.set(id, followers)
  }
  return byJob
}

async function dumpValues(pipeline: CallPipeline, from: number): Promise<DriverPage<Value>> {
  const fields = await pipeline.call<string[]>({ name: 'dumpValues', args: [from] })
  const entries: Value[] = []
  for (let at = 0; at < fields.length; at += 2) {
    const [space = '', name = ''] = (fields[at] as string).split('\0')
    entries.push({ space, name, text: fields[at + 1] as string })
  }
  return { entries, cursor: entries.length > 0 ? String(from + entries.length) : undefined }
}

function load(pipeline: CallPipeline, part: LoadPart): Promise<LoadReply> {
  const { expect, next, erase, records = [], totals } = part
  const texts: string[] = []
  const states = records.map((record) => {
    const text = encodeRecord(record.body, record)
    const detail = record.result ?? record.error
    for (const one of [text, detail, record.progress]) if (one !== undefined) texts.push(one)
    return stateOf(record, text, detail)
  })
  const terms = {
    expect: expect !== undefined && JSON.stringify(expect),
    next: next !== undefined && JSON.stringify(next),
    erase,
    ids: records.map(({ id }) => id),
    states,
    totals: totals?.outcomes,
    lastError: totals?.lastError && `${Math.floor(totals.lastError.at)} ${totals.lastError.json}`,
  }
  return pipeline.call({ name: 'load', args: [terms], texts, receipt: newId() })
}

/** What is 0 or false is left out, as in any state. */
function stateOf(record: WholeRecord, text: string, detail: string | undefined): Partial<State> {
  const { state, group, priority, history, lost, excused, readyAt, endedAt, holdsGroup } = record
  const { digest, debouncedAt, key, addedAt, startedAt, progress, parked, resumable } = record
  const isExact = Object.values(history).every((count) => count <= LAST_EXACT)
  const fields = {
    ...{ state, priority, ...history, lost, excused, endedAt, holdsGroup },
    ...{ digest, debouncedAt, key, addedAt, startedAt, parked, resumable },
    group: group ? escapeName(group) : undefined,
    readyAt: readyAt && Math.min(readyAt, LAST_EXACT),
    exactHistory: !isExact && JSON.stringify(history),
    size: Buffer.byteLength(text),
    detail: detail !== undefined && Buffer.byteLength(detail) + 1,
    progress: progress !== undefined && Buffer.byteLength(progress) + 1,
  }
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value || value === ''))
}
