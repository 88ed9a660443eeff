import {
  freePort,
  promoteInCluster,
  type Server,
  startRedis,
  until,
} from '../../../packages/managed/test/support/redis.js'
import type { Random } from '../random.js'
import { HASTY, info, PATIENT } from './redis-common.js'
import type { FaultTools } from './store.js'

const SETTINGS = {
  // Servers ping at half of it, and forgive a failed master after twice as long.
  'cluster-node-timeout': PATIENT / 6,
  'cluster-replica-validity-factor': 0,
  // On a busy machine a master can stall, and the checks must know of every failover.
  'cluster-replica-no-failover': 'yes',
  'repl-diskless-sync-delay': 0,
}

/** A cluster with one replica, which follows whichever master is to fail next. */
export class Topology {
  readonly servers: readonly Server[]
  #replica: Server

  static async withReplica(masters: readonly Server[]): Promise<Topology> {
    const busPort = await freePort()
    const config = ['cluster-enabled yes', `cluster-port ${busPort}`]
    const replica = await startRedis({ durable: true, config })
    const topology = new Topology(masters, replica)
    await configure(topology.servers, SETTINGS)
    for (const server of topology.servers) await server.call('CONFIG', 'REWRITE')
    for (const master of masters) {
      await master.call('CLUSTER', 'MEET', replica.host, replica.port, busPort)
    }
    await topology.#follow(await topology.ownerOf(0))
    return topology
  }

  private constructor(masters: readonly Server[], replica: Server) {
    this.servers = [...masters, replica]
    this.#replica = replica
  }

  /** The slots of the queues that exist. */
  async queueSlots(): Promise<number[]> {
    const names = await until('a server lists the queues', () =>
      Promise.any(this.servers.map((server) => server.call('HKEYS', 'pool:queues'))),
    )
    const slotOf = (name: string): Promise<unknown> =>
      this.#replica.call('CLUSTER', 'KEYSLOT', name)
    return (await Promise.all((names as string[]).sort().map(slotOf))) as number[]
  }

  /** The master of a slot, once the cluster is up and all its servers agree. */
  ownerOf(slot: number): Promise<Server> {
    const portIn = async (server: Server): Promise<number | undefined> => {
      if (!String(await server.call('CLUSTER', 'INFO')).includes('cluster_state:ok')) return
      const ranges = (await server.call('CLUSTER', 'SLOTS')) as [number, number, [string, number]][]
      return ranges.find(([from, to]) => from <= slot && slot <= to)?.[2][1]
    }
    return until(`the servers agree on who has slot ${slot}`, async () => {
      const ports = new Set(await Promise.all(this.servers.map(portIn)))
      return ports.size === 1 && this.servers.find(({ port }) => ports.has(port))
    })
  }

  /** Has the master of a slot and its replica change places. Redis loses no write in that. */
  async switchOver(slot: number, load: () => Promise<void>): Promise<void> {
    const [master, replica] = [await this.ownerOf(slot), this.#replica]
    await this.#follow(master)
    await load()
    await promoteInCluster(replica)
    await until('the old master steps down', async () => (await info(master, 'role')) === 'slave')
    this.#replica = master
    await this.ownerOf(slot)
  }

  /** Kills the master of a slot, has the others elect its replica, and brings it back as the replica. */
  async failOver(slot: number, { load, mayRollBack }: FaultTools): Promise<void> {
    const [master, replica] = [await this.ownerOf(slot), this.#replica]
    await this.#follow(master)
    await mayRollBack(async () => {
      await load()
      await master.kill()
    })
    const others = this.servers.filter((server) => server !== master)
    await configure(others, { 'cluster-node-timeout': HASTY, 'cluster-replica-no-failover': 'no' })
    await until('the replica is promoted', async () => (await info(replica, 'role')) === 'master')
    await master.start()
    await configure(others, SETTINGS)
    await until('the old master steps down', async () => (await info(master, 'role')) === 'slave')
    this.#replica = master
    await this.ownerOf(slot)
  }

  /** Moves a slot to another master, a few keys at a time, so that calls find it half moved. */
  async move(slot: number, random: Random, load: () => Promise<void>): Promise<void> {
    const source = await this.ownerOf(slot)
    const masters = this.servers.filter((server) => server !== this.#replica)
    const target = random.pick(masters.filter((server) => server !== source))
    const targetId = await idOf(target)
    await load()
    await target.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', await idOf(source))
    await source.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', targetId)
    for (let most = 1; ; most *= 2) {
      await random.pause(200)
      const keys = (await source.call('CLUSTER', 'GETKEYSINSLOT', slot, most)) as string[]
      if (keys.length === 0) break
      await source.call('MIGRATE', target.host, target.port, '', 0, 30_000, 'KEYS', ...keys)
    }
    // The target goes first: were the source to let go first, the slot could be left with no owner.
    for (const server of new Set([target, source, ...masters])) {
      await server.call('CLUSTER', 'SETSLOT', slot, 'NODE', targetId)
    }
    if ((await this.ownerOf(slot)) !== target) throw new Error(`Slot ${slot} did not move`)
  }

  async #follow(master: Server): Promise<void> {
    const replica = this.#replica
    const [masterId, replicaId] = [await idOf(master), await idOf(replica)]
    await until('the replica knows its master', () =>
      replica.call('CLUSTER', 'REPLICATE', masterId),
    )
    // The others must know of it to vote for it. And until it has rewritten its append-only file
    // after a full copy, a restart would bring back the data of its last master.
    await until('the replica follows', async () => {
      const known = await Promise.all(
        this.servers.map((server) => server.call('CLUSTER', 'REPLICAS', masterId)),
      )
      const report = String(await replica.call('INFO'))
      const signs = [
        'master_link_status:up',
        'aof_rewrite_in_progress:0',
        'aof_rewrite_scheduled:0',
      ]
      return (
        known.every((replicas) => String(replicas).includes(replicaId)) &&
        signs.every((sign) => report.includes(sign))
      )
    })
  }
}

async function configure(servers: readonly Server[], settings: object): Promise<void> {
  for (const server of servers)
    await server.call('CONFIG', 'SET', ...Object.entries(settings).flat())
}

async function idOf(server: Server): Promise<string> {
  return String(await server.call('CLUSTER', 'MYID'))
}
