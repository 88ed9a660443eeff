import { setTimeout as sleep } from 'node:timers/promises'
import { ClosedError, type Transaction } from '@pool/managed'
import type { Pool, PoolClient } from 'pg'
import type { Random } from '../random.js'
import { LEASE_TIME } from '../timing.js'
import { isOutage } from './outages.js'

/** What an application does with a transaction after it has pushed in it. */
export interface Ending {
  /** How long it stays open, while later pushes are handled. */
  readonly after: number
  readonly sql: 'commit' | 'rollback' | 'rollback to savepoint pushing; commit'
}

export function drawEnding(random: Random): Ending {
  const after = random.below(random.oneIn(10) ? 2 * LEASE_TIME : 200)
  if (!random.oneIn(3)) return { after, sql: 'commit' }
  return { after, sql: random.pick(['rollback', 'rollback to savepoint pushing; commit'] as const) }
}

/** A transaction was lost with its connection. If that was during its commit, it may have held. */
export class LostTransaction extends Error {}

export async function inTransaction(
  pool: Pool,
  ending: Ending,
  push: (transaction: Transaction) => Promise<unknown>,
): Promise<void> {
  const lost = (cause: unknown): never => {
    throw new LostTransaction('The connection failed', { cause })
  }
  // A connection that is dropped tells of it twice, and only the query's rejection is needed.
  const ignore = (): void => {}
  // It may be dropped before a promise of it would resolve.
  const client = await new Promise<PoolClient>((resolve, reject) => {
    pool.connect((error, lent) =>
      lent && !error ? resolve(lent.on('error', ignore)) : reject(error),
    )
  }).catch(lost)
  try {
    await client.query('begin; savepoint pushing').catch(lost)
    await push(client).catch(async (error: unknown) => {
      await client.query('rollback').catch(lost)
      // What a bulk push had added before it failed has gone with the transaction.
      if (isOutage(error) || error instanceof ClosedError) lost(error)
      throw error
    })
    await sleep(ending.after)
    const replies = await client.query(ending.sql).catch(lost)
    // The commit of a failed transaction rolls back, and is no error.
    if (ending.sql === 'commit' && replies.command !== 'COMMIT')
      throw new Error('A push aborted its transaction')
  } catch (error) {
    client.release(true)
    throw error
  }
  client.off('error', ignore).release()
}
