import { NO_KEY } from '../common/format.js'
import { PORTION } from '../common/records.js'
import type { StoredJobState, Value } from '../contract/jobs.js'
import { type DriverPage, NO_GROUP } from '../contract/queue.js'
import type { LoadPart, LoadReply, Transfer, WholeRecord } from '../contract/transfer.js'
import { valueAt } from './jobs/values.js'
import { recordsOf } from './leases.js'
import { pageOfRecords } from './listing.js'
import { type Found, pageOf, positionOf } from './pages.js'
import { joinLane, joinList, takeOut } from './placing.js'
import { blankRecord, hasEnded, type RecordState, type StoredRecord } from './record.js'
import type { Rules } from './rules.js'
import type { Runner } from './runner.js'
import { FOREVER } from './state.js'

const STATES = ['waiting', 'delayed', 'blocked', 'dead', 'done', 'cancelled'] as const

/** See {@link Transfer.reversesTies}, and `Settling`. */
export const REVERSES_TIES = true

/** Only on LevelDB is a record's key the digest that the other stores have. */
export function localTransfer(runner: Runner): Transfer {
  return {
    reversesTies: REVERSES_TIES,
    dumpRecords: (state, cursor) => runner.run((rules) => dumpRecords(rules, state, cursor)),
    dumpValues: (cursor) => runner.run((rules) => dumpValues(rules, cursor)),
    load: (part) => runner.run((rules) => load(rules, part), true),
  }
}

function dumpRecords(
  rules: Rules,
  state: StoredJobState,
  cursor: string | undefined,
): Promise<DriverPage<WholeRecord>> {
  const from = positionOf(state, cursor)
  const sizeOf = ({ body, result = '', progress = '' }: WholeRecord): number =>
    body.length + result.length + progress.length
  const losses = new Map<string, Pick<WholeRecord, 'lost' | 'excused'>>()
  for (const lease of state === 'active' ? rules.leases.byToken.values() : []) {
    for (const { id, lost } of recordsOf(lease)) {
      if (lost === 0) losses.set(id, { lost: lease.held, excused: lease.excused })
    }
  }
  const describe = (record: StoredRecord): WholeRecord => ({
    ...wholeOf(rules, record),
    state,
    ...losses.get(record.id),
  })
  return pageOfRecords(rules, { state, limit: PORTION, oldestFirst: true }, from, describe, sizeOf)
}

function wholeOf(rules: Rules, record: StoredRecord): WholeRecord {
  const { id, job, key } = record
  const onWallClock = (time: number | undefined): number | undefined =>
    time === undefined || time >= FOREVER
      ? undefined
      : Math.max(1, Math.floor(time - rules.state.skew))
  const body = rules.records.bodyOf(record)
  const debounced = key === NO_KEY ? undefined : rules.keys.debounced(key)
  return {
    id,
    state: record.state,
    body,
    damaged: record.damaged,
    group: record.group || undefined,
    priority: record.priority || undefined,
    cost: record.cost,
    meta: record.meta,
    history: record.history,
    lost: record.lost,
    excused: record.excused,
    readyAt: hasEnded(record) ? undefined : onWallClock(record.time),
    endedAt: hasEnded(record) ? onWallClock(record.time) : undefined,
    holdsGroup: record.awaited,
    error: record.error && JSON.stringify(record.error),
    digest: key === NO_KEY ? undefined : key,
    debouncedAt: debounced?.id === id ? onWallClock(debounced.addedAt) : undefined,
    key: job?.key,
    addedAt: onWallClock(job?.addedAt),
    startedAt: onWallClock(job?.startedAt),
    progress: job?.progress,
    result: job?.result,
    parked: record.parked,
    resumable: job?.resumable,
    cancel: job?.cancel && JSON.stringify(job.cancel),
    followers: job?.followers ? rules.ends.followersOf(record) : undefined,
  }
}

function dumpValues({ storage }: Rules, cursor: string | undefined): Promise<DriverPage<Value>> {
  const [from] = positionOf('values', cursor)
  async function* found(): AsyncGenerator<Found<Value>> {
    for await (const [key, text] of storage.values.scan({ from })) yield [[key], valueAt(key, text)]
  }
  return pageOf('values', found(), PORTION, ({ text }) => text.length)
}

async function load(rules: Rules, part: LoadPart): Promise<LoadReply> {
  const { storage, state } = rules
  const { copying, ...options } = state.options
  if (copying !== part.expect) return 'refused'
  state.options = part.next === undefined ? options : { ...options, copying: part.next }
  storage.stateChanged()
  if (part.erase) await erase(rules)
  for (const whole of part.records ?? []) store(rules, whole)
  if (part.totals) {
    Object.assign(state.outcomes, part.totals.outcomes)
    storage.lastError = part.totals.lastError
  }
  return 'done'
}

function store(rules: Rules, whole: WholeRecord): void {
  const { state, records, keys } = rules
  const onOwnClock = (time: number | undefined): number | undefined =>
    time === undefined ? undefined : time + state.skew
  const record = blankRecord(whole.id)
  record.state = whole.state as RecordState
  record.group = whole.group ?? NO_GROUP
  record.priority = whole.priority ?? 0
  record.cost = whole.cost
  record.meta = whole.meta
  record.key = whole.digest ?? NO_KEY
  record.history = whole.history
  record.lost = whole.lost ?? 0
  record.excused = whole.excused ?? false
  record.time = onOwnClock(whole.endedAt ?? whole.readyAt) ?? FOREVER
  record.awaited = whole.holdsGroup ?? false
  record.parked = whole.parked ?? false
  record.error = whole.error === undefined ? undefined : JSON.parse(whole.error)
  if (state.jobs) {
    record.job = {
      addedAt: onOwnClock(whole.addedAt) ?? rules.now,
      key: whole.key,
      startedAt: onOwnClock(whole.startedAt),
      progress: whole.progress,
      result: whole.result,
      resumable: whole.resumable || undefined,
    }
  }
  records.setBody(record, whole.body)
  if (!hasEnded(record)) keys.take(record)
  if (whole.debouncedAt !== undefined) {
    keys.noteDebounced(record.key, { id: record.id, addedAt: whole.debouncedAt + state.skew })
  }
  if (record.state === 'waiting') joinLane(rules, record)
  else joinList(rules, record, record.state)
}

/** Each record goes with all that names it, so after a crash midway it can be done again. */
async function erase(rules: Rules): Promise<void> {
  const { storage, scheduler } = rules
  for (const state of STATES) {
    let cursor: string | undefined
    do {
      const page = await pageOfRecords(
        rules,
        { state, limit: PORTION },
        positionOf(state, cursor),
        (one) => one,
      )
      for (const record of page.entries) eraseRecord(rules, record)
      await scheduler.checkpoint()
      cursor = page.cursor
    } while (cursor !== undefined)
  }
  for await (const [key] of storage.values.scan({ from: '' })) {
    storage.values.delete(key)
    await scheduler.checkpoint()
  }
}

function eraseRecord(rules: Rules, record: StoredRecord): void {
  const { records, keys, ends } = rules
  ends.takeFollowers(record)
  takeOut(rules, record)
  if (!hasEnded(record)) keys.free(record)
  records.delete(record)
}
