import { join } from 'node:path'
import { QueueManager, type QueueSettings } from '@pool/managed'
import { ledgerInFiles } from './ledger/in-files.js'
import { ledgerInPostgres } from './ledger/in-postgres.js'
import type { Ledger } from './ledger/ledger.js'

export interface Config {
  directory: string
  /** A PostgreSQL URL. Without one, everything is kept in `directory`. */
  database: string | undefined
  /** The URL of the payment provider and the warehouse. */
  partners: string
}

/** What the shop and its worker have in common. Only this function knows which store it is. */
export async function connect(config: Config): Promise<{ manager: QueueManager; ledger: Ledger }> {
  const { directory, database } = config
  // On a server, a killed worker's jobs come again when its lease runs out.
  const queue: QueueSettings = database
    ? { type: 'postgres', url: database, leaseTime: 3000 }
    : { dataDir: join(directory, 'queues') }
  const manager = new QueueManager({
    settings: { queue },
    onError: (error, { id, step }) => console.error(`${id}, ${step ?? 'job'}: ${error}`),
  })
  const ledger = database ? ledgerInPostgres(database) : ledgerInFiles(join(directory, 'ledger'))
  return { manager, ledger: await ledger }
}
