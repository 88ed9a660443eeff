import { join } from 'node:path'
import { QueueManager, type QueueSettings } from '@pool/managed'
import { Folder } from './folder.js'
import { logRuns, requestMeta } from './request-context.js'
import { usersInFiles } from './users/in-files.js'
import { usersInPostgres } from './users/in-postgres.js'
import type { Users } from './users/users.js'

export interface Config {
  directory: string
  /** A PostgreSQL URL. Without one, everything is kept in `directory`. */
  database: string | undefined
  receiver: string
}

/** What routes and jobs work with. The folders stand in for a mail service, a bucket and an index. */
export interface Service {
  manager: QueueManager
  users: Users
  outbox: Folder
  files: Folder
  index: Folder
  receiver: string
  close(): Promise<void>
}

/** What the web process and the workers have in common. Only this file knows which store it is. */
export async function openService({ directory, database, receiver }: Config): Promise<Service> {
  const store: QueueSettings = database
    ? { type: 'postgres', url: database }
    : { dataDir: join(directory, 'queues') }
  const users = database ? await usersInPostgres(database) : usersInFiles(directory)
  const manager = new QueueManager({
    // A short lease, so that a killed worker's jobs are soon taken up.
    settings: { queue: { ...store, leaseTime: 3000 } },
    meta: requestMeta,
    middleware: [logRuns(join(directory, 'jobs.jsonl'))],
  })
  return {
    manager,
    users,
    outbox: new Folder(directory, 'outbox'),
    files: new Folder(directory, 'exports'),
    index: new Folder(directory, 'index'),
    receiver,
    close: () => manager.shutdown().finally(users.close),
  }
}
