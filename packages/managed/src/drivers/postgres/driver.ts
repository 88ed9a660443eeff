import { openDriverHandle } from '../common/handle.js'
import { checkKind, infoOf, type Kind, kindOf } from '../common/kind.js'
import { sortByName } from '../common/records.js'
import { type Share, Shared } from '../common/shared.js'
import type { Driver } from '../contract/queue.js'
import { type ClientPool, Connection } from './connection.js'
import { Hints } from './hints.js'
import { ensureSchema, hasSchema } from './migrate.js'
import { postgresQueue } from './queue.js'
import { escapeText, unescapeText } from './records.js'
import { Rounds } from './rounds.js'
import { quoteName } from './schema.js'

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
    async open(queueName, { unique, jobs = false, onWasUnique, clock }) {
      const { resource: connection, release: disconnect } = await connect()
      const { resource: hints, release: releaseHints } = await shareHints(connection)
      const release = (): Promise<void> => releaseHints().then(disconnect)
      try {
        await ensureSchema(connection, options)
        const terms = { connection, hints, schema, name: escapeText(queueName), timeout, clock }
        const rounds = new Rounds(terms)
        const was = await rounds.call<Kind | null>({ call: 'open', unique, jobs })
        checkKind(queueName, was ?? undefined, kindOf({ unique, jobs }))
        if (was === 'unique') onWasUnique?.()
        return openDriverHandle(queueName, postgresQueue(rounds, terms, jobs), release)
      } catch (error) {
        await release()
        throw error
      }
    },
    async list() {
      const { resource: connection, release } = await connect()
      try {
        if (!(await hasSchema(connection, schema, timeout))) return []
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
