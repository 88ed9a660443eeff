import { PORTION, PORTION_TEXT } from '../../common/records.js'
import { Rules } from '../rules.js'
import { endOf } from './layout.js'
import type { LevelStorage } from './storage.js'
import type { LevelTransactions } from './transactions.js'

/**
 * Rewrites a queue that no one uses yet, for a migration or a repair. Each part is a transaction of
 * its own, so memory stays flat, and the directory's other queues go on between two of them.
 */
export class Rewriting {
  readonly #transactions: LevelTransactions
  #rules: Rules | undefined

  constructor(transactions: LevelTransactions) {
    this.#transactions = transactions
  }

  part<R>(work: (rules: Rules, storage: LevelStorage) => R | Promise<R>): Promise<R> {
    return this.#transactions.run(async (storage) => {
      if (this.#rules?.storage !== storage) this.#rules = new Rules(storage)
      const rules = this.#rules
      rules.now = storage.state.time
      storage.stateChanged()
      try {
        return await work(rules, storage)
      } finally {
        rules.scheduler.reindex()
      }
    })
  }

  /** Gives `use` each key under a prefix, less that prefix. The key is deleted unless it says `keep`. */
  async each(
    prefix: string,
    use: (rules: Rules, key: string, text: string) => unknown,
  ): Promise<void> {
    const { database } = this.#transactions
    const partFrom = async (rules: Rules, from: string): Promise<string | undefined> => {
      let [seen, size] = [0, 0]
      await database.commit()
      for await (const [key, text] of database.entries(from, endOf(prefix))) {
        if (seen++ === PORTION || size >= PORTION_TEXT) return key
        if (use(rules, key.slice(prefix.length), text) !== 'keep') database.delete(key)
        size += text.length
      }
      return undefined
    }
    for (let next: string | undefined = prefix; next !== undefined; ) {
      const from: string = next
      next = await this.part((rules) => partFrom(rules, from))
    }
  }
}
