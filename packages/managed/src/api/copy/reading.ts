// The pages of a dump are read at different times, and a store cannot say whether anyone wrote
// meanwhile. So a queue is read twice, and the copy stands only if both readings are the same.
import { createHash } from 'node:crypto'
import type { StoredJobState, Value } from '../../drivers/contract/jobs.js'
import type { Transfer, WholeRecord } from '../../drivers/contract/transfer.js'
import { entriesOf } from '../../features/paging.js'
import type { TransferDriver } from './copy-store.js'

/** What one reading of a queue came to. */
export interface Summary {
  readonly records: number
  readonly checksum: string
}

/** One pass over a queue's records and then its values, in the order in which `to` must load them. */
export class Reading {
  readonly #from: TransferDriver
  readonly #reverseTies: boolean
  readonly #hash = createHash('sha256')
  #records = 0

  constructor(from: TransferDriver, to: TransferDriver) {
    this.#from = from
    this.#reverseTies = from.transfer.reversesTies !== to.transfer.reversesTies
  }

  async *records(): AsyncGenerator<WholeRecord> {
    const { transfer, jobs } = this.#from
    for await (const record of allRecords(transfer, this.#reverseTies)) {
      this.#hash.update(JSON.stringify(stablePartOf(record, jobs !== undefined)))
      this.#records++
      yield record
    }
  }

  async *values(): AsyncGenerator<Value> {
    const { transfer, jobs } = this.#from
    if (!jobs) return
    for await (const value of entriesOf((cursor) => transfer.dumpValues(cursor))) {
      this.#hash.update(JSON.stringify(value))
      yield value
    }
  }

  end(): Summary {
    return { records: this.#records, checksum: this.#hash.digest('base64url') }
  }
}

/** Reads a queue, and stores nothing. */
export async function summarize(from: TransferDriver, to: TransferDriver): Promise<Summary> {
  const reading = new Reading(from, to)
  for await (const _ of reading.records());
  for await (const _ of reading.values());
  return reading.end()
}

/** A dump may make up an item's id, and the time of a record that is not delayed. */
function stablePartOf(record: WholeRecord, isJob: boolean): object {
  return {
    ...record,
    id: isJob && record.id,
    readyAt: record.state === 'delayed' && record.readyAt,
    followers: record.followers?.toSorted(),
  }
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
