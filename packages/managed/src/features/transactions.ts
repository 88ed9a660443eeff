import { describeValue } from '@pool/core/extend'
import type { Transaction } from '../drivers/contract/queue.js'
import { isPostgresPool } from '../drivers/postgres/users-pool.js'

/** Checks what `within` is given. */
export function checkTransaction(tx: Transaction): void {
  if (typeof tx?.query !== 'function') {
    throw new TypeError(`tx must be a transaction with a query method, got ${describeValue(tx)}`)
  }
  if (isPostgresPool(tx)) {
    throw new TypeError(
      'tx must be a transaction, got a pg.Pool. Take a client with pool.connect(), and begin one on it',
    )
  }
}

/** Whether a queue of this type stands in for PostgreSQL in tests, and so ignores a transaction. */
export function ignoresTransactions(type: string): boolean {
  return type === 'memory' || type === 'immediate'
}
