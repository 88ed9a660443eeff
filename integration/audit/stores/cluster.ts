import { startCluster } from '../../../packages/managed/test/support/redis.js'
import { Topology } from './cluster-topology.js'
import { cut, onRedis, restart } from './redis-common.js'
import type { StoreUnderTest } from './store.js'

/** Three masters and a replica, each with an append-only file and fsync always. */
export async function cluster(): Promise<StoreUnderTest> {
  const masters = await startCluster({ durable: true })
  const topology = await Topology.withReplica(masters.servers)
  const { servers } = topology
  const seeds = masters.servers.map(({ host, port }) => ({ host, port }))
  return {
    ...onRedis(masters.url, { cluster: seeds }),
    faults: {
      async cut({ load }) {
        await load()
        await Promise.all(servers.map(cut))
      },
      async restart({ load, random }) {
        const master = await topology.ownerOf(random.pick(await topology.queueSlots()))
        await load()
        await restart(master, random)
      },
      async 'planned-failover'({ load, random }) {
        await topology.switchOver(random.pick(await topology.queueSlots()), load)
      },
      async failover(tools) {
        await topology.failOver(tools.random.pick(await topology.queueSlots()), tools)
      },
      async 'slot-move'({ load, random }) {
        await topology.move(random.pick(await topology.queueSlots()), random, load)
      },
    },
    async stop() {
      await Promise.all(servers.map((server) => server.stop()))
    },
  }
}
