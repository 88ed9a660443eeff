import type { Fixture } from '../../harness/suite.js'
import type { Place } from '../queues/ours.js'
import { IS_SECOND_PROCESS } from '../queues/second-process.js'

/** Starts the one server that all contenders use, with its default durability. */
export async function startServer(): Promise<Fixture> {
  const { startPostgres } = await import('../../../../packages/managed/test/support/postgres.js')
  const server = await startPostgres({ durable: true })
  const [{ server_version: version }] = await server.query('show server_version')
  return {
    env: { BENCH_POSTGRES_URL: server.url },
    versions: [`PostgreSQL ${version.split(' ')[0]}`],
    teardown: () => server.stop(),
  }
}

export function serverUrl(): string {
  const url = process.env.BENCH_POSTGRES_URL
  if (!url) throw new Error("The suite's PostgreSQL server has not been started")
  return url
}

/** A connection of the benchmark's own. */
export async function connect(): Promise<import('pg').Client> {
  const { Client } = await import('pg')
  const client = new Client(serverUrl())
  // The server may stop before a profiled process does. A query that fails still rejects.
  client.on('error', () => {})
  await client.connect()
  return client
}

/** Gives a function that counts the rows of a table, as in `count('jobs where done')`. */
export async function rowCounter(): Promise<(from: string) => Promise<number>> {
  const client = await connect()
  return async (from) => Number((await client.query(`select count(*) from ${from}`)).rows[0].count)
}

/** Drops every contender's tables, so that vacuum works on no one's remains, and gives the URL. */
export async function emptyDatabase(): Promise<string> {
  if (IS_SECOND_PROCESS) return serverUrl()
  const client = await connect()
  const schemas = 'pool, graphile_worker, pgboss, bullmq, dbos, openworkflow'
  await client.query(`drop schema if exists ${schemas} cascade`)
  await client.end()
  return serverUrl()
}

export const onPostgres: Place = async () => ({
  type: 'postgres',
  url: await emptyDatabase(),
  prefix: 'pool',
})
