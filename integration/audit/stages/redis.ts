import { startProxy } from '../../../packages/managed/test/support/proxy.js'
import {
  type Server,
  startCluster,
  startRedis,
  startSentinel,
  until,
} from '../../../packages/managed/test/support/redis.js'
import { PUSH_TIMEOUT } from '../queues.js'
import type { Random } from '../random.js'
import type { Stage } from './stage.js'

const PREFIX = 'pool:{unique}:'

const READ_KEYS = `return {
  redis.call('LRANGE', KEYS[1], 0, -1),
  redis.call('ZRANGE', KEYS[2], 0, -1),
  redis.call('HKEYS', KEYS[3]),
  redis.call('HVALS', KEYS[3]),
}`

/** One server with an append-only file and fsync always, behind a proxy that can drop connections. */
export async function redisStage(): Promise<Stage> {
  const server = await startRedis({ durable: true })
  const proxy = await startProxy(server.port)
  return {
    ...fleetOn(`redis://${server.host}:${proxy.port}`, async () => [server]),
    disturbances: {
      cut: async () => proxy.cut(),
      // Redis has run the call, and its caller cannot know.
      async 'lost reply'() {
        for (const call of ['add', 'claim', 'settle']) {
          let dropped = false
          void proxy.loseReplyTo(`["${call}"`).then(() => {
            dropped = true
          })
          await until(`the reply to a call of ${call} is dropped`, () => dropped)
        }
      },
      restart: (random) => restart(server, random),
    },
    async stop() {
      await proxy.stop()
      await server.stop()
    },
  }
}

/** A master, a replica and three sentinels. */
export async function sentinelStage(): Promise<Stage> {
  const set = await startSentinel({ durable: true })
  return {
    ...fleetOn(set.url, async () => [await set.master()]),
    disturbances: {
      cut: async () => cut(await set.master()),
      async failover() {
        await until('every sentinel knows the others', async () => {
          const reports = await Promise.all(set.sentinels.map((one) => one.call('INFO')))
          return reports.every((report) => /slaves=1,sentinels=3/.test(String(report)))
        })
        await set.replicated()
        // What a replica has not received is lost by Redis, and no client can help that. So the
        // master dies with calls in flight, but with none answered that the replica lacks.
        await (await set.master()).call('CLIENT', 'PAUSE', 60_000, 'WRITE')
        await set.failover()
      },
    },
    stop: set.stop,
  }
}

/** Three masters, each with an append-only file and fsync always. */
export async function clusterStage(): Promise<Stage> {
  const { url, servers, stop } = await startCluster({ durable: true })
  return {
    ...fleetOn(url, async () => servers),
    disturbances: {
      async cut() {
        await Promise.all(servers.map(cut))
      },
      restart: (random) => restart(random.pick(servers), random),
    },
    stop,
  }
}

function fleetOn(
  url: string,
  masters: () => Promise<readonly Server[]>,
): Omit<Stage, 'disturbances' | 'stop'> {
  // In a cluster, every master refuses but the one that has the queue.
  const call = (command: string, ...args: (string | number)[]): Promise<unknown> =>
    until(`a server answers ${command}`, async () =>
      Promise.any((await masters()).map((server) => server.call(command, ...args))),
    )
  return {
    settings: { type: 'redis', url },
    roles: ['producer', 'producer', 'consumer', 'consumer', 'consumer'],
    async readKeys() {
      const names = ['waiting', 'delayed', 'keys'].map((name) => PREFIX + name)
      const reply = (await call('EVAL', READ_KEYS, names.length, ...names)) as string[][]
      const [waiting = [], delayed = [], keys = [], counts = []] = reply
      return {
        entries: [...waiting, ...delayed],
        counts: new Map(keys.map((key, index) => [key, Number(counts[index])])),
      }
    },
    async takeKey(key) {
      await call('HINCRBY', `${PREFIX}keys`, key, 1)
    },
  }
}

async function cut(server: Server): Promise<void> {
  for (const type of ['normal', 'pubsub']) await server.call('CLIENT', 'KILL', 'TYPE', type)
}

/** `kill -9`, and an outage that pushes may or may not outlast. */
async function restart(server: Server, random: Random): Promise<void> {
  await server.kill()
  await random.pause(2 * PUSH_TIMEOUT)
  await server.start()
}
