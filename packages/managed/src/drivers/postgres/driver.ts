import { openDriverHandle } from '../common/handle.js'
import { infoOf, kindOf, wrongKindError } from '../common/kind.js'
import { sortByName } from '../common/records.js'
import { type Share, Shared } from '../common/shared.js'
import type { Driver } from '../contract/queue.js'
import { Connection } from './connection.js'
import { Hints } from './hints.js'
import { ensureSchema, inspectSchema } from './migrate.js'
import type { ClientPool } from './pool.js'
import { postgresQueue } from './queue.js'
import { QueueRounds } from './rounds.js'
import { quoteName } from './schema.js'
import { unescapeText } from './text.js'

/** The checked options of a store. */
export interface PostgresDriverOptions {
  /** A URL, or the user's pool. */
  readonly server: string | ClientPool
  readonly listenUrl: string | undefined
  readonly schema: string
  readonly migrate: boolean
  readonly timeout: number
}

const connections = new Shared<string | ClientPool, Connection>()
const hintsOfConnection = new WeakMap<Connection, Shared<string, Hints>>()

/** The queues in one schema of a PostgreSQL database. */
export function postgresDriver(options: PostgresDriverOptions): Driver {
  const { server, listenUrl, schema, timeout } = options

  function connect(): Promise<Share<Connection>> {
    return connections.acquire(server, async () =>
      typeof server === 'string' ? Connection.to(server) : new Connection(server),
    )
  }

  function shareHints(connection: Connection): Promise<Share<Hints>> {
    const shared = hintsOfConnection.get(connection) ?? new Shared<string, Hints>()
    hintsOfConnection.set(connection, shared)
    const key = JSON.stringify([schema, listenUrl])
    return shared.acquire(key, async () => new Hints(connection, schema, listenUrl))
  }

  return {
    type: 'postgres',
    async open(name, openOptions) {
      const { resource: connection, release: disconnect } = await connect()
      const { resource: hints, release: releaseHints } = await shareHints(connection)
      const release = (): Promise<void> => releaseHints().then(disconnect)
      try {
        const ensure = (): Promise<void> => ensureSchema(connection, options)
        await ensure()
        const terms = {
          ...openOptions,
          connection,
          hints,
          schema,
          name,
          timeout,
          ensureSchema: ensure,
        }
        const rounds = new QueueRounds(terms)
        const hasJobs = await rounds.open()
        if (hasJobs !== (openOptions.jobs ?? false)) throw wrongKindError(name, hasJobs)
        return openDriverHandle(name, postgresQueue(rounds, terms), release)
      } catch (error) {
        await release()
        throw error
      }
    },
    async list() {
      const { resource: connection, release } = await connect()
      try {
        if ((await inspectSchema(connection, schema, timeout)).version === 0) return []
        const text = `select coalesce(json_agg(json_build_array(name, is_unique, has_jobs)), '[]')::text from ${quoteName(schema)}.queues`
        const rows = JSON.parse(await connection.run({ text, timeout })) as [
          string,
          boolean,
          boolean,
        ][]
        return sortByName(
          rows.map(([name, unique, jobs]) => infoOf(unescapeText(name), kindOf({ unique, jobs }))),
        )
      } finally {
        await release()
      }
    },
  }
}
