import { newId } from '../common/records.js'
import type { Value } from '../contract/jobs.js'
import type { DriverPage } from '../contract/queue.js'
import type { Transfer, WholeRecord } from '../contract/transfer.js'
import { decodeHistory, type HistoryRow, type Page } from './records.js'
import type { QueueRounds, Request } from './rounds.js'
import { escapeText, unescapeText } from './text.js'

interface Row extends Omit<WholeRecord, 'history'> {
  readonly history?: HistoryRow | undefined
}

/** The calls of sql/transfer.sql. */
export function postgresTransfer(rounds: QueueRounds): Transfer {
  async function dump<T>(request: Request, cursor: string | undefined): Promise<DriverPage<T>> {
    const from: unknown = cursor && JSON.parse(cursor)
    const { entries, next } = await rounds.callDrained<Page<T>>({ ...request, from })
    return { entries, cursor: next ? JSON.stringify(next) : undefined }
  }

  return {
    reversesTies: false,
    async dumpRecords(state, cursor) {
      const page = await dump<Row>({ call: 'dumpRecords', state }, cursor)
      return { ...page, entries: page.entries.map(decodeRow) }
    },
    dumpValues: (cursor) => dump<Value>({ call: 'dumpValues' }, cursor),
    load: (part) =>
      rounds.call({
        call: 'load',
        ...part,
        records: part.records?.map(encodeRow),
        receipt: newId(),
      }),
  }
}

function decodeRow({ history, ...row }: Row): WholeRecord {
  return { ...row, body: unescapeText(row.body), history: decodeHistory(history) }
}

function encodeRow({ history, ...record }: WholeRecord): Row {
  const { attempts, failures, crashes, maxBatch } = history
  const isBlank = attempts + failures + crashes + maxBatch === 0
  return {
    ...record,
    body: escapeText(record.body),
    history: isBlank ? undefined : [attempts, failures, crashes, maxBatch],
    followers: undefined,
  }
}
