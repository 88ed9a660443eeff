import { escapeName } from '../../common/format.js'
import { PORTION } from '../../common/records.js'
import { RECEIPT_LIFE } from '../../remote/receipts.js'
import { json } from '../level/codecs.js'
import type { Database } from '../level/database.js'
import { ANSWERS, endOf } from '../level/layout.js'

const STORED = json<[at: number, answer: unknown]>()

/**
 * The receipts of one member's calls on one queue. Each is written with its call's effect, so the
 * next holder can answer a repeat.
 */
export class MemberReceipts {
  readonly #database: Database
  readonly #prefix: string

  constructor(database: Database, member: string, queue: string) {
    this.#database = database
    this.#prefix = `${prefixOf(member)}${escapeName(queue)}/`
  }

  /** Makes a call, unless it was made before. An answer that tells of no effect need not be kept. */
  once<R>(receipt: string, call: () => R, hadEffect: (answer: unknown) => boolean): R {
    const database = this.#database
    const key = this.#prefix + receipt
    const keep = (answer: unknown): unknown => {
      if (hadEffect(answer)) database.put(key, STORED.encode([Date.now(), answer]))
      return answer
    }
    return database.wrapping(
      (work) => () => {
        const text = database.get(key)
        const stored = text === undefined ? undefined : STORED.decode(text, key)
        if (stored) return stored[1]
        const answer = work()
        return answer instanceof Promise ? answer.then(keep) : keep(answer)
      },
      call,
    )
  }

  forget(receipts: readonly string[]): void {
    const keys = receipts.map((receipt) => this.#prefix + receipt)
    // What is left is swept later.
    if (keys.length > 0) remove(this.#database, keys).catch(() => {})
  }
}

/** Deletes the receipts of a member that has gone, or with none those that are too old. Never rejects. */
export async function sweepReceipts(database: Database, member?: string): Promise<void> {
  const prefix = member === undefined ? ANSWERS : prefixOf(member)
  const oldest = member === undefined ? Date.now() - RECEIPT_LIFE : Infinity
  const keys: string[] = []
  try {
    // Outside a transaction, since it may cross many deleted keys.
    for await (const [key, text] of database.entries(prefix, endOf(prefix))) {
      if ((STORED.decode(text, key)?.[0] ?? 0) < oldest) keys.push(key)
      if (keys.length === PORTION) await remove(database, keys.splice(0))
    }
    if (keys.length > 0) await remove(database, keys)
  } catch {
    // The next sweep finds them.
  }
}

function prefixOf(member: string): string {
  return `${ANSWERS}${member}/`
}

function remove(database: Database, keys: readonly string[]): Promise<void> {
  return database.run(() => {
    for (const key of keys) database.delete(key)
  })
}
