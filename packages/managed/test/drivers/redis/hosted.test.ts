import { readFileSync } from 'node:fs'
import tls from 'node:tls'
import { expect, onTestFinished, test, vi } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import { add, drain } from '../../../src/custom-store/suite/rig.js'
import { parseRedisUrl } from '../../../src/drivers/redis/address.js'
import { tlsOptions } from '../../../src/drivers/redis/tls.js'
import { loadError } from '../../../src/drivers/remote/load-error.js'
import {
  certificateFor,
  startCluster,
  startRedis,
  startSentinel,
  until,
} from '../../support/redis.js'
import { openAt, redis, started } from './setup.js'

/** Makes this process trust the servers' certificate for `localhost`. Gives the names that it sends. */
function trustLocalhost(): (string | undefined)[] {
  const ca = readFileSync(certificateFor('localhost'))
  const names: (string | undefined)[] = []
  const connect = tls.connect as (options: tls.ConnectionOptions) => tls.TLSSocket
  const spy = vi.spyOn(tls, 'connect').mockImplementation(((options: tls.ConnectionOptions) => {
    names.push(options.servername)
    return connect({ ...options, ca })
  }) as never)
  onTestFinished(() => spy.mockRestore())
  return names
}

redis('Redis as it is hosted', () => {
  test('opens without INFO', async () => {
    const server = await started(startRedis({ config: ['rename-command INFO ""'] }))
    expect(await add(await openAt(server.url), ['a'])).toEqual(['added'])
  })

  test.each([
    ['a cluster', startCluster],
    ['Sentinel', startSentinel],
  ])(
    '%s that announces addresses is reached under the name of its certificate',
    async (_, start) => {
      const { url } = await started(start({ tls: 'localhost' }))
      const names = trustLocalhost()
      const queue = await openAt(
        url.replaceAll('127.0.0.1', 'localhost').replace(/.skipverify=true/, ''),
      )
      await new Promise((hinted) => queue.watch(hinted))
      await add(queue, ['a'])
      expect(await drain(queue)).toEqual(['a'])
      expect(new Set(names)).toEqual(new Set(['localhost']))
      await expect(openAt(url.replace(/.skipverify=true/, ''))).rejects.toThrow(/certificate/)
    },
  )

  test('a node that cannot be reached is named, with the reason', async () => {
    const { url, servers } = await started(startCluster())
    const queue = await until('it opens', () => openAt(url, { timeout: 1000 }))
    const slot = await servers[0]?.call('CLUSTER', 'KEYSLOT', '{jobs}')
    const owner = servers[Math.floor((slot * 3) / 16384)]
    await owner?.kill()
    const reason = new RegExp(`node 127.0.0.1:${owner?.port}: .*ECONNREFUSED`)
    await until(
      'it is named',
      () =>
        queue.counts().then(
          () => false,
          ({ message }) => reason.test(message),
        ),
      20_000,
    )
  })

  test('database=N means that database, whether or not database 0 has queues', async () => {
    const { url } = await started(startRedis())
    await add(await openAt(`${url}?database=3`), ['a'])
    expect(await redisStore({ url }).list()).toEqual([])
    expect(await drain(await openAt(`${url}/3`))).toEqual(['a'])
    await add(await openAt(url), ['b'])
    expect(await drain(await openAt(`${url}?database=3`))).toEqual([])
  })
})

test("a certificate must be for the host, or for a name in the URL, and each host's own name is sent", () => {
  const address = parseRedisUrl('rediss+cluster://a.test,b.test')
  const accepts = (host: string, subjectaltname: string): boolean =>
    !tlsOptions(address, host).checkServerIdentity?.('', { subject: {}, subjectaltname } as never)
  expect(accepts('192.0.2.1', 'DNS:b.test')).toBe(true)
  expect(accepts('192.0.2.1', 'IP Address:192.0.2.1')).toBe(true)
  expect(accepts('192.0.2.1', 'DNS:c.test, IP Address:192.0.2.2')).toBe(false)
  expect(tlsOptions(address, 'b.test').servername).toBe('b.test')
})

test('installing ioredis is the advice only if it is absent', () => {
  const failure = (code: string, message: string): string =>
    loadError('Redis', 'ioredis', Object.assign(new Error(message), { code })).message
  expect(
    failure('ERR_MODULE_NOT_FOUND', "Cannot find package 'ioredis' imported from /app"),
  ).toContain('npm install ioredis')
  const broken = failure(
    'MODULE_NOT_FOUND',
    "Cannot find module 'denque'\nRequire stack:\n- /ioredis/x.js",
  )
  expect(broken).toMatch(/failed to load: Cannot find module 'denque'/)
  expect(broken).not.toContain('npm install')
})
