import type { QueueSettings, StepContext } from '@pool/managed'
import type { Pool } from 'pg'
import type { Random } from '../../random.js'
import { Mishap } from '../outages.js'
import { inTransaction } from '../transactions.js'

/** A table of the application's. It has no key, so only `step.within` keeps a row from being doubled. */
export class Ledger {
  readonly #pool: Promise<Pool>

  /** Undefined unless the store is PostgreSQL. `database` is the pool that the process lends it. */
  static of(settings: QueueSettings, database?: Pool): Ledger | undefined {
    if (settings.type !== 'postgres') return undefined
    return new Ledger(settings.url ?? database?.options.connectionString)
  }

  constructor(connectionString: string | undefined) {
    // A process on another store starts sooner without it.
    this.#pool = import('pg').then(({ Pool }) =>
      new Pool({ connectionString, max: 2 }).on('error', () => {}),
    )
  }

  async create(): Promise<void> {
    await (await this.#pool).query('create table ledger (step text not null, value text not null)')
  }

  /** At times it rolls back, and at times it throws after its commit. */
  async write(step: string, value: string, context: StepContext, random: Random): Promise<void> {
    const sql = random.oneIn(10) ? 'rollback' : 'commit'
    await inTransaction(await this.#pool, { after: random.below(40), sql }, async (transaction) => {
      await transaction.query('insert into ledger values ($1, $2)', [step, value])
      await context.within(transaction, value)
    }).catch((cause: unknown) => {
      throw new Mishap('The transaction failed', { cause })
    })
    if (sql === 'rollback' || random.oneIn(10)) throw new Mishap()
  }

  async rows(): Promise<[step: string, value: string][]> {
    return (
      await (await this.#pool).query<[string, string]>({ text: 'table ledger', rowMode: 'array' })
    ).rows
  }

  async close(): Promise<void> {
    await (await this.#pool).end()
  }
}
