import { expect, test, vi } from 'vitest'
import { HOUR } from '../../../src/custom-store/suite/rig.js'
import { startRedis, until } from '../../support/redis.js'
import { openDriver, push, redis, started, take } from './setup.js'

const THREE = [{ body: 'a' }, { body: 'b' }, { body: 'c' }]

async function limitedWorker() {
  const server = await started(startRedis())
  const [onError, hints] = [vi.fn(), vi.fn()]
  const queue = await openDriver(server.url, { onError })
  await queue.control({ kind: 'options', options: { fleet: { maxWorkers: 1 } } })
  queue.watch(hints)
  return { server, queue, onError, hints }
}

redis('when Redis has lost a queue', () => {
  test('nothing runs without its limits, though another process made it again', async () => {
    const { server, queue, onError, hints } = await limitedWorker()
    await server.call('FLUSHALL')
    await push(await openDriver(server.url), THREE)
    expect((await take(queue)).bodies).toEqual(['a'])
    expect(onError.mock.calls).toMatchObject([[{ message: expect.stringContaining('has lost') }]])
    expect(hints).toHaveBeenCalledWith('reset')
  })

  test('a renewal finds its lease gone, and the options are stored again', async () => {
    const { server, queue, onError } = await limitedWorker()
    await push(queue, THREE)
    const { token } = await take(queue)
    await server.call('FLUSHALL')
    expect(await queue.renew(token, HOUR)).toEqual({ held: false })
    await until('it is told', () => onError.mock.calls.length > 0)
    const { options } = await (await openDriver(server.url)).fleet()
    expect(options).toEqual({ fleet: { maxWorkers: 1 } })
  })

  test('an option that was only to be set if absent leaves that of another process', async () => {
    const { server, queue } = await limitedWorker()
    await queue.control({ kind: 'options', options: { unique: 'item' }, ifAbsent: true })
    await server.call('FLUSHALL')
    await (await openDriver(server.url)).control({ kind: 'options', options: { unique: 'key' } })
    expect((await queue.fleet()).options).toEqual({ unique: 'key', fleet: { maxWorkers: 1 } })
  })

  test('an option that was removed, and then set if absent, is stored again', async () => {
    const { server, queue } = await limitedWorker()
    await queue.control({ kind: 'options', options: { unique: null } })
    await queue.control({ kind: 'options', options: { unique: 'item' }, ifAbsent: true })
    await server.call('FLUSHALL')
    expect((await queue.fleet()).options).toEqual({ unique: 'item', fleet: { maxWorkers: 1 } })
  })
})
