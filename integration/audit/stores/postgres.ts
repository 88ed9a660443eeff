import {
  type PostgresServer,
  startPgBouncer,
  startPostgres,
  startStandby,
} from '../../../packages/managed/test/support/postgres.js'
import { startProxy } from '../../../packages/managed/test/support/proxy.js'
import { until } from '../../../packages/managed/test/support/redis.js'
import { outage } from '../timing.js'
import { ITEM_TEXT, loseReplies } from './lost-replies.js'
import { type StoreUnderTest, severalProcesses } from './store.js'

/** A standby follows again soon after its primary's restart, and finds the log that it missed. */
const REPLICATION = ["wal_retrieve_retry_interval = '100ms'", "wal_keep_size = '256MB'"]

/** A primary and a synchronous standby, behind a proxy that can drop connections and be redirected. */
export async function postgres(): Promise<StoreUnderTest> {
  let primary = await startPostgres({ durable: true, config: REPLICATION })
  await configure(primary, 'synchronous_standby_names', '*')
  let standby = await startStandby(primary)
  const proxy = await startProxy(primary.port)

  const inStep = (): Promise<unknown> =>
    until('the standby is synchronous', async () => {
      const sql =
        "select from pg_stat_replication where sync_state = 'sync' and state = 'streaming'"
      return (await primary.query(sql)).length > 0
    })

  /** Commits on the new primary wait until it has a standby of its own. */
  async function promoteStandby(): Promise<void> {
    await primary.stop()
    primary = standby
    await primary.promote()
    proxy.redirect(primary.port)
    standby = await startStandby(primary)
    await inStep()
  }

  const common = behind(proxy, primary.url, () => primary)
  return {
    ...common,
    faults: {
      ...common.faults,
      // A clean shutdown sends the standby all of the log, so nothing at all may be undone.
      async 'planned-failover'({ load }) {
        await inStep()
        await load()
        await primary.kill('SIGINT')
        await promoteStandby()
      },
      async failover({ load, mayRollBack, plantStaleReplica }) {
        await inStep()
        await plantStaleReplica(async () => {
          await configure(primary, 'synchronous_standby_names', '')
          await configure(standby, 'primary_conninfo', '')
          await until(
            'the standby has left',
            async () => (await primary.query('select from pg_stat_replication')).length === 0,
          )
        })
        await mayRollBack(async () => {
          await load()
          await primary.kill()
        })
        await promoteStandby()
      },
    },
    async stop() {
      await proxy.stop()
      await Promise.all([primary.stop(), standby.stop()])
    },
  }
}

/** One server, behind a PgBouncer in transaction mode, behind a proxy that can drop connections. */
export async function pgbouncer(): Promise<StoreUnderTest> {
  const server = await startPostgres({ durable: true })
  // A producer's open transactions each keep one, and so do a frozen consumer's.
  const bouncer = await startPgBouncer(server, { connections: 18 })
  const proxy = await startProxy(bouncer.port)
  const common = behind(proxy, bouncer.url, () => server)
  return {
    ...common,
    faults: {
      ...common.faults,
      async 'pooler-restart'({ load, random }) {
        await load()
        await bouncer.kill('SIGKILL')
        await outage(random)
        await bouncer.start()
      },
    },
    async stop() {
      await proxy.stop()
      await bouncer.stop()
      await server.stop()
    },
  }
}

/** What both arrangements have in common. */
function behind(
  proxy: Awaited<ReturnType<typeof startProxy>>,
  direct: string,
  server: () => PostgresServer,
): Omit<StoreUnderTest, 'stop'> {
  const url = Object.assign(new URL(direct), { port: proxy.port }).href
  const settings = { type: 'postgres', url } as const
  return {
    settings,
    processes: severalProcesses(settings, { postgres: url }),
    faults: {
      async cut({ load }) {
        await load()
        proxy.cut()
      },
      'lost-reply': loseReplies(proxy, [ITEM_TEXT, '"call":"claim"', '"call":"settle"']),
      async terminate({ load }) {
        await load()
        await server().query(
          "select pg_terminate_backend(pid) from pg_stat_activity where usename = 'app'",
        )
      },
      async restart({ load, random }) {
        await load()
        await server().kill()
        await outage(random)
        await server().start()
      },
    },
  }
}

async function configure(server: PostgresServer, name: string, value: string): Promise<void> {
  await server.query(`alter system set ${name} = '${value}'`)
  await server.query('select pg_reload_conf()')
}
