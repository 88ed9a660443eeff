import pg from 'pg'
import type { Entry, Ledger } from './ledger.js'

// The table needs no unique key. The lock is for processes that start together.
const SCHEMA = `
  select pg_advisory_xact_lock(hashtext('orders_ledger'));
  create table if not exists orders_ledger (order_id text not null, cents integer not null)`

/** A table in the database that has the queue. */
export async function ledgerInPostgres(url: string): Promise<Ledger> {
  const db = new pg.Pool({ connectionString: url }).on('error', console.error)
  await db.query(SCHEMA)
  return {
    async record({ order, cents }, step) {
      const client = await db.connect()
      try {
        await client.query('begin')
        await client.query('insert into orders_ledger values ($1, $2)', [order, cents])
        // The row and the step's outcome commit together, or neither does.
        await step.within(client, undefined)
        await client.query('commit')
        client.release()
      } catch (error) {
        // Ending the connection rolls its transaction back.
        client.release(true)
        throw error
      }
    },
    async amountsOf(order) {
      const select = 'select cents from orders_ledger where order_id = $1 order by cents desc'
      return (await db.query<Entry>(select, [order])).rows.map(({ cents }) => cents)
    },
    close: () => db.end(),
  }
}
