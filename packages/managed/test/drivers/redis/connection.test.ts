import { expect, onTestFinished, test, vi } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import { add, claim, drain } from '../../../src/custom-store/suite/rig.js'
import { parseRedisUrl } from '../../../src/drivers/redis/address.js'
import { Connection } from '../../../src/drivers/redis/connection.js'
import { openJobQueue } from '../../../src/index.js'
import { open } from '../../stores/conformance.js'
import { type Server, startRedis, until } from '../../support/redis.js'
import { runProducer } from '../remote/exits.js'
import { openAt, openDriver, push, redis, started, usersClient } from './setup.js'

async function callsOf(server: Server, command: string): Promise<number> {
  const stats = await server.call('INFO', 'commandstats')
  return Number(new RegExp(`cmdstat_${command}:calls=(\\d+)`).exec(stats)?.[1] ?? 0)
}

/** A master, its replica, and a queue whose pushes wait for that. */
async function replicatedQueue() {
  const master = await started(startRedis({ config: ['repl-diskless-sync-delay 0'] }))
  const replica = await started(startRedis({ config: [`replicaof 127.0.0.1 ${master.port}`] }))
  await until('the replica follows', async () => (await master.call('WAIT', 1, 100)) === 1)
  const onError = vi.fn()
  const queue = await openDriver(master.url, { onError })
  // On a busy machine the replica may lag too far to be counted, or miss its second.
  await until('a push is confirmed', async () => {
    onError.mockClear()
    const before = await callsOf(master, 'wait')
    await push(queue, [{ body: 'first' }])
    return (await callsOf(master, 'wait')) > before && onError.mock.calls.length === 0
  })
  return { master, replica, queue, onError }
}

redis('an address', () => {
  test('with tls=true is reached by TLS, under the authority that it names', async () => {
    const { port, certificate } = await started(startRedis({ tls: true, password: 'pw' }))
    const url = `redis://:pw@127.0.0.1:${port}?tls=true`
    await expect(openAt(url)).rejects.toThrow(/self.signed.*cacert=/)
    await expect(openAt(`${url}&cacert=/no/such/file`)).rejects.toThrow(/cacert cannot be read/)
    expect(await add(await openAt(`${url}&cacert=${certificate}`), ['a'])).toEqual(['added'])
  })

  test('may name a client certificate, and the name that the server has', async () => {
    const { port, certificate = '' } = await started(
      startRedis({ tls: 'localhost', config: ['tls-auth-clients yes'] }),
    )
    const key = certificate.replace('certificate.pem', 'key.pem')
    const url = `valkeys://127.0.0.1:${port}?cacert=${certificate}&cert=${certificate}&key=${key}`
    await expect(openAt(url)).rejects.toThrow(/servername=NAME/)
    expect(await add(await openAt(`${url}&servername=localhost`), ['a'])).toEqual(['added'])
  })

  test('without TLS, of a port that has it, is told the remedy', async () => {
    const { port } = await started(startRedis({ tls: true }))
    await expect(openAt(`redis://127.0.0.1:${port}`, { timeout: 700 })).rejects.toThrow(/rediss:/)
  })

  test('is looked up in the family that it names', async () => {
    const { port } = await started(startRedis())
    await openAt(`redis://localhost:${port}?family=4`)
    // The look-up may take longer than the timeout, and the error then has no reason.
    await until('the other family is named', () =>
      openAt(`redis://localhost:${port}?family=6`, { timeout: 500 }).then(
        () => false,
        ({ message }) => /::1|ENOTFOUND|EAI_/.test(message),
      ),
    )
  })
})

redis('a server', () => {
  test('that evicts any key is refused, and one that evicts only expiring keys is not', async () => {
    const config = ['maxmemory 50mb', 'maxmemory-policy volatile-lru']
    const server = await started(startRedis({ config }))
    await add(await openAt(server.url), ['a'])
    await server.call('CONFIG', 'SET', 'maxmemory-policy', 'allkeys-lfu')
    await expect(openAt(server.url)).rejects.toThrow(/allkeys-lfu.*noeviction/)
  })

  test('that has restarted is told from one that was only cut off', async () => {
    const server = await started(startRedis())
    const connection = await Connection.to(parseRedisUrl(server.url))
    onTestFinished(() => connection.close())
    const changed = vi.fn()
    connection.onServerChange(changed)
    await connection.inspect(9000, () => {})
    await server.call('CLIENT', 'KILL', 'TYPE', 'normal')
    await connection.inspect(9000, () => {})
    expect(changed).not.toHaveBeenCalled()
    await server.restart()
    await until('it is noticed', () => changed.mock.calls.length === 1, 9000)
  })

  test('with no replica is never asked to wait for one', async () => {
    const server = await started(startRedis())
    await add(await openAt(server.url), ['a'])
    expect(await callsOf(server, 'wait')).toBe(0)
  })

  test('with a replica answers a push only once that has it', async () => {
    const { master, replica, queue, onError } = await replicatedQueue()
    process.kill(replica.pid, 'SIGSTOP')
    let isStopped = true
    // A push gives up after a second, and this process may stall for that long.
    const gaveUp = () => onError.mock.calls.length > 0
    const pushing = push(queue, [{ body: '1' }]).then(() => !isStopped || gaveUp())
    await until(
      'it waits',
      async () => gaveUp() || /blocked_clients:1/.test(await master.call('INFO')),
    )
    isStopped = false
    process.kill(replica.pid, 'SIGCONT')
    expect(await pushing).toBe(true)
  })

  test('whose replica is gone takes pushes, waits for it once, and tells onError once', async () => {
    const { master, replica, queue, onError } = await replicatedQueue()
    await replica.kill()
    const before = await callsOf(master, 'wait')
    for (const body of ['1', '2', '3']) expect(await push(queue, [{ body }])).toEqual(['added'])
    expect(onError.mock.calls).toMatchObject([[{ message: expect.stringMatching(/no replica/) }]])
    expect((await callsOf(master, 'wait')) - before).toBe(1)
  })

  test('keeps no producer alive that has its result', async () => {
    const { url } = await started(startRedis())
    const worker = await openJobQueue('doubles', (n: number) => 2 * n, { url })
    onTestFinished(() => worker.shutdown())
    expect(await runProducer(url)).toBe('42\n')
  })
})

redis("a user's client", () => {
  test('that is blocked holds up no renewal', async () => {
    const server = await started(startRedis())
    const client = usersClient(server.port)
    await client.select(2)
    const queue = await open(redisStore({ client, timeout: 60_000 }))
    await add(queue, ['a'])
    const { token } = await claim(queue)
    const own = await client.client('ID')
    await until('renewals take a connection of their own', async () => {
      await queue.renew(token, 60_000)
      const clients: string = await server.call('CLIENT', 'LIST')
      return new RegExp(`^id=(?!${own} ).* cmd=eval`, 'm').test(clients)
    })
    const blocked = client.blpop('own', 0)
    const stalled = queue.counts()
    const first = await Promise.race([queue.renew(token, 60_000), stalled])
    expect(first).toBe(true)
    await usersClient(server.port, { db: 2 }).rpush('own', 'x')
    await Promise.all([blocked, stalled])
  })

  test('may change its password after a duplicate has taken over', async () => {
    const server = await started(startRedis())
    const setPassword = (password: string) =>
      server.call('ACL', 'SETUSER', 'app', 'on', 'resetpass', `>${password}`, '~*', '&*', '+@all')
    await setPassword('one')
    const client = usersClient(server.port, { username: 'app', password: 'one' })
    const queue = await until('it opens', () => open(redisStore({ client, timeout: 1000 })))
    client.blpop('own', 0).catch(() => {})
    await until('a duplicate has taken over', () => add(queue, ['a'], { token: 'a' }))
    client.options.password = 'two'
    await setPassword('two')
    await server.call('CLIENT', 'KILL', 'USER', 'app')
    await until('it is stored', () => add(queue, ['b'], { token: 'b' }))
    expect(await drain(queue)).toEqual(['a', 'b'])
  })
})
