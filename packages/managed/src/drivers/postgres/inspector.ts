// Reading a queue without changing it.

import { PORTION } from '../common/records.js'
import type { StoredJobState } from '../contract/jobs.js'
import type { DeadEntry, DriverPage, ErrorRecord, PageRequest } from '../contract/queue.js'
import { nextCursor, readCursor } from './cursors.js'
import type { Page, ShownRecord } from './records.js'
import type { QueueRounds } from './rounds.js'
import { unescapeText } from './text.js'

/** A page of the records in one state. */
export async function listRecords<T>(
  rounds: QueueRounds,
  {
    state,
    group,
    limit,
    cursor,
  }: PageRequest & { state: StoredJobState; group?: string | undefined },
  decode: (shown: ShownRecord) => T,
): Promise<DriverPage<T>> {
  const request = { call: 'list', state, group, limit, from: readCursor(state, cursor) }
  const { entries, next } = await rounds.callDrained<Page<ShownRecord>>(request)
  return { entries: entries.map(decode), cursor: nextCursor(state, next) }
}

/** As `QueueDriver.listDead`. A batch's dead item is known by the serial of its end. */
export async function listDead(
  rounds: QueueRounds,
  { offset, limit, group }: { offset: number; limit: number; group?: string | undefined },
  hasJobs: boolean,
): Promise<DeadEntry[]> {
  const entries: DeadEntry[] = []
  let after = 0
  while (entries.length < limit) {
    const part = await rounds.call<ShownRecord[]>({
      call: 'listDead',
      group,
      after,
      offset: entries.length > 0 ? 0 : Math.min(offset, Number.MAX_SAFE_INTEGER),
      limit: Math.min(limit - entries.length, PORTION),
    })
    if (part.length === 0) break
    for (const shown of part) {
      after = shown.endSerial as number
      entries.push({
        id: hasJobs ? shown.id : `${after}`,
        itemId: shown.id,
        body: unescapeText(shown.body),
        group: shown.group,
        error: JSON.parse(shown.error as string) as ErrorRecord,
        attempts: shown.attempts,
        failedAt: shown.endedAt as number,
      })
    }
  }
  return entries
}
