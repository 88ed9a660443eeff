import { type Server, startSentinel, until } from '../../../packages/managed/test/support/redis.js'
import { cut, HASTY, info, onRedis, PATIENT } from './redis-common.js'
import type { StoreUnderTest } from './store.js'

/** A master, a replica and three sentinels. */
export async function sentinel(): Promise<StoreUnderTest> {
  const set = await startSentinel({ durable: true })
  const sentinels = set.sentinels.map(({ host, port }) => ({ host, port }))
  // On a busy machine a master can stall, and the checks must know of every failover.
  const failAfter = async (ms: number): Promise<void> => {
    for (const one of set.sentinels)
      await one.call('SENTINEL', 'SET', 'main', 'down-after-milliseconds', ms)
  }

  /** The master and its replica, once a failover from the one to the other can begin. */
  async function ready(): Promise<[Server, Server]> {
    await until('every sentinel knows the others', async () => {
      const reports = await Promise.all(set.sentinels.map((one) => one.call('INFO')))
      return reports.every((report) => /status=ok.*slaves=1,sentinels=3/.test(String(report)))
    })
    await set.replicated()
    const master = await set.master()
    return [master, set.servers.find((server) => server !== master) as Server]
  }

  const promoted = (replica: Server): Promise<unknown> =>
    until('the replica is promoted', async () => (await set.master()) === replica)

  await failAfter(PATIENT)
  return {
    ...onRedis(set.url, { redis: { sentinels, name: 'main' } }),
    faults: {
      async cut({ load }) {
        const master = await set.master()
        await load()
        await cut(master)
      },
      // The old master goes on taking writes until a sentinel tells it otherwise, seconds later.
      async 'planned-failover'({ load, random, mayRollBack }) {
        const [master, replica] = await ready()
        const coordinator = random.pick(set.sentinels)
        await mayRollBack(async () => {
          await until('a sentinel begins the failover', async () => {
            await load(1500)
            return coordinator.call('SENTINEL', 'FAILOVER', 'main')
          })
          await promoted(replica)
          await until(
            'the old master steps down',
            async () => (await info(master, 'role')) === 'slave',
          )
        })
        await set.replicated()
      },
      async failover({ load, mayRollBack, plantStaleReplica }) {
        const [master, replica] = await ready()
        await plantStaleReplica(async () => {
          await replica.call('CONFIG', 'SET', 'masteruser', 'nobody', 'masterauth', 'wrong')
          await replica.call('CLIENT', 'KILL', 'TYPE', 'master')
        })
        await mayRollBack(async () => {
          await load()
          await master.kill()
        })
        await failAfter(HASTY)
        await promoted(replica)
        await failAfter(PATIENT)
        await replica.call('CONFIG', 'SET', 'masteruser', '', 'masterauth', '')
        // It returns as the master that it was, until it is told.
        await mayRollBack(async () => {
          await master.start()
          await master.call('REPLICAOF', replica.host, replica.port)
        })
        await set.replicated()
      },
    },
    stop: set.stop,
  }
}
