import { randomUUID } from 'node:crypto'
import pg from 'pg'
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest'
import { builtInDriver } from '../../../src/custom-store/from-driver.js'
import type { Driver, DriverOpenOptions, QueueDriver } from '../../../src/drivers/contract/queue.js'
import { type PostgresStoreOptions, postgresStore } from '../../../src/index.js'
import { hasPostgres, type PostgresServer, startPostgres } from '../../support/postgres.js'

export { push, started, take, unavailable } from '../redis/setup.js'

/** A server that the tests of a `describe` share, and a new schema on it. */
export interface Shared {
  readonly server: PostgresServer
  place(): { url: string; prefix: string }
}

/** Defines tests on one server, or skips them if PostgreSQL is missing. */
export function onPostgres(title: string, define: (shared: Shared) => void): void {
  describe.skipIf(!hasPostgres())(title, () => {
    let server: PostgresServer
    beforeAll(async () => {
      server = await startPostgres()
    })
    afterAll(() => server.stop())
    define({
      get server() {
        return server
      },
      place: () => ({ url: server.url, prefix: `s${randomUUID().replaceAll('-', '')}` }),
    })
  })
}

export function driverAt(options: PostgresStoreOptions): Driver {
  return builtInDriver(postgresStore({ timeout: 30_000, ...options })) as Driver
}

/** Opens the queue `q` through the driver, until the end of the test. */
export async function openDriver(
  options: PostgresStoreOptions,
  terms?: Partial<DriverOpenOptions>,
): Promise<QueueDriver> {
  const queue = await driverAt(options).open('q', { unique: false, ...terms })
  onTestFinished(() => queue.close())
  return queue
}

/** A user's connection, which lasts until the end of the test. */
export async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client(url).on('error', () => {})
  await client.connect()
  onTestFinished(() => client.end())
  return client
}
