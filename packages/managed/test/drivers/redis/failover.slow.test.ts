import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { openJobQueue, openQueue } from '../../../src/index.js'
import {
  freePort,
  promoteInCluster,
  type Server,
  startCluster,
  startRedis,
  startSentinel,
  until,
} from '../../support/redis.js'
import { runProducer } from '../remote/exits.js'
import { redis, started } from './setup.js'

/** Pushes from several producers all through `failOver`, and expects each push once. */
async function expectNoLoss(url: string, failOver: () => Promise<void>): Promise<void> {
  const options = { url, pushTimeout: 30_000, onError() {} }
  const producer = await openQueue<number>('jobs', undefined, options)
  onTestFinished(() => producer.shutdown())
  let pushed = 0
  let isOver = false
  const pushing = [1, 2, 3].map(async () => {
    while (!isOver) await producer.push(pushed++).then(() => sleep(5))
  })
  await until('it pushes', () => pushed > 20)
  await failOver()
  const atFailover = pushed
  await until('it pushes again', () => pushed > atFailover + 50)
  isOver = true
  await Promise.all(pushing)
  const got: number[] = []
  const worker = await openQueue<number>('jobs', (items) => void got.push(...items), { url })
  onTestFinished(() => worker.shutdown())
  await worker.flush()
  expect(got.length).toBe(pushed)
  expect(new Set(got).size).toBe(pushed)
}

redis('a planned failover loses no push', () => {
  test.each([1, 2])('under Sentinel, with replicas: %i', { timeout: 90_000 }, async (replicas) => {
    const { url, servers, sentinels, master } = await started(startSentinel())
    const [old, leader] = [servers[0] as Server, sentinels[0] as Server]
    if (replicas === 2) {
      const config = [`replicaof 127.0.0.1 ${old.port}`, 'replica-priority 0']
      await started(startRedis({ config }))
    }
    await until('the sentinel knows them', async () =>
      (await leader.call('INFO')).includes(`slaves=${replicas},sentinels=3`),
    )
    await expectNoLoss(url, async () => {
      await until('it begins', () => leader.call('SENTINEL', 'FAILOVER', 'main'))
      await until('it is over', async () => (await master()) !== old)
    })
  })

  test('on a cluster', { timeout: 150_000 }, async () => {
    const { url, servers } = await started(startCluster())
    const slot = await servers[0]?.call('CLUSTER', 'KEYSLOT', '{jobs}')
    const owner = servers[Math.floor((slot * 3) / 16384)] as Server & { busPort: number }
    await owner.call('CONFIG', 'SET', 'repl-diskless-sync-delay', 0)
    const config = ['cluster-enabled yes', `cluster-port ${await freePort()}`]
    const replica = await started(startRedis({ config }))
    await replica.call('CLUSTER', 'MEET', owner.host, owner.port, owner.busPort)
    const id = await owner.call('CLUSTER', 'MYID')
    await until('it is a replica', () => replica.call('CLUSTER', 'REPLICATE', id))
    await until('it follows', async () => (await owner.call('WAIT', 1, 100)) === 1)
    // A master votes only for a replica whose master it knows, and the replica asks only those that
    // it knows. Gossip tells each of them at another time.
    for (const server of [...servers, replica]) {
      await server.call('CONFIG', 'SET', 'cluster-node-timeout', 5000)
      await until('all know', async () => {
        const isWhole = /cluster_state:ok/.test(await server.call('CLUSTER', 'INFO'))
        return isWhole && (await server.call('CLUSTER', 'REPLICAS', id)).length === 1
      })
    }
    await expectNoLoss(url, async () => {
      await until('pushes wait for it', async () => {
        const waits = /cmdstat_wait:calls=(\d+)/.exec(await owner.call('INFO', 'commandstats'))
        return Number(waits?.[1]) > 5
      })
      await promoteInCluster(replica)
    })
  })
})

redis('a producer that has its result exits', () => {
  test.each([
    ['Sentinel', startSentinel],
    ['a cluster', startCluster],
  ])('from %s', async (_, start) => {
    const { url } = await started<{ url: string; stop(): Promise<void> }>(start())
    const worker = await openJobQueue('doubles', (n: number) => 2 * n, { url })
    onTestFinished(() => worker.shutdown())
    expect(await runProducer(url)).toBe('42\n')
  })
})
