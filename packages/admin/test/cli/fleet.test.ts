import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { hasRedis } from '../../../managed/test/support/redis.js'
import { pool } from '../support/command.js'
import { startFleet, type TestFleet } from '../support/fleet.js'
import { AWKWARD, PATIENTLY } from '../support/queues.js'

describe.skipIf(!hasRedis())('the command on a fleet', () => {
  let fleet: TestFleet
  beforeAll(async () => {
    fleet = await startFleet('redis')
  })
  afterAll(() => fleet?.stop())
  const run = (args: string[], input?: string) => pool([...args, ...fleet.flags], { input })
  const json = async (...args: string[]) => JSON.parse((await run([...args, '--json'])).stdout)

  test('pause, push and resume hold for a worker elsewhere, and status tells why it fails', async () => {
    const { pid } = await fleet.startWorker({ hooks: 'failing' })
    const { fleet: controls } = await fleet.queue('hooks')
    await expect.poll(async () => (await controls.status()).processes, PATIENTLY).toHaveLength(1)
    expect(await json('pause', 'hooks')).toEqual({ paused: true })
    await run(['push', 'hooks'], '1')
    expect(await json('status', 'hooks')).toMatchObject({
      status: 'paused',
      waiting: 1,
      fleet: { heldBy: 'pause', outcomes: { failed: 0 }, processes: [{ pid }] },
    })
    await run(['resume', 'hooks'])
    // The error comes with the outcome, and the word of a failing worker with its next heartbeat.
    await expect
      .poll(async () => (await run(['status', 'hooks'])).stdout, PATIENTLY)
      .toMatch(/^Status +failing.*TypeError: fetch failed, caused by Error: connect refused/s)
  })

  test('limit changes only what it names, and --reset gives back the rest', async () => {
    const queue = await fleet.queue('limited')
    await queue.fleet.setLimits({ maxWorkersEach: 2 })
    await run(['limit', 'limited', '--rate', '5/10m', '--max-workers', 'unlimited'])
    expect((await queue.fleet.status()).overrides).toEqual({
      maxWorkersEach: 2,
      maxWorkers: Infinity,
      rate: { limit: 5, interval: 600_000 },
    })
    expect((await run(['limit', 'limited'])).stdout).toMatch(/^Rate +5\/10m +an operator$/m)
    const only = { maxWorkers: 3 }
    expect(await json('limit', 'limited', '--reset', '--max-workers', '3')).toEqual({
      limits: only,
      overrides: only,
    })
  })

  test('push takes a group, a priority and a delay, and clear takes that group alone', async () => {
    const queue = await fleet.queue('grouped')
    await queue.push('other')
    await run(['push', 'grouped', '--group', AWKWARD, '--priority', '-7', '--delay', '2h'], '"a"')
    const { entries } = await queue.fleet.items({ state: 'delayed' })
    expect(entries).toMatchObject([{ item: 'a', group: AWKWARD, priority: -7 }])
    expect(Number(entries[0]?.readyAt) - Date.now()).toBeGreaterThan(7_000_000)
    expect(await json('clear', 'grouped', '--group', AWKWARD)).toEqual({ deleted: 1 })
    expect(await queue.stats()).toMatchObject({ waiting: 1, delayed: 0 })
  })

  test('list, push, dead, retry, clear, job, cancel and schedules work on a job queue', async () => {
    const queue = await fleet.manager.createJobQueue(
      'reports',
      (_, ctx) => ctx.fail(new Error(AWKWARD)),
      { autoStart: false },
    )
    const failed = await queue.add('x', { id: 'order/17' })
    await queue.flush()
    await queue.schedule('digest', 1, { cron: '0 7 1 1 *', timeZone: 'Asia/Tokyo' })
    const [list, dead, job, schedules] = await Promise.all([
      json('list'),
      json('dead', 'reports'),
      run(['job', 'reports', 'order/17']),
      run(['schedules', 'reports']),
      run(['push', 'reports'], '"y"'),
    ])
    expect(list).toContainEqual(expect.objectContaining({ name: 'reports', jobs: true, dead: 1 }))
    expect(dead).toMatchObject([{ id: 'order/17', item: 'x' }])
    expect(job.stdout).toMatch(/^State +dead\n[\s\S]*Error +Error: <img.*\\u001b/)
    expect(schedules.stdout).toMatch(
      /digest +0 7 1 1 \* \(Asia\/Tokyo\) +\d{4}-01-01 07:00:00 GMT\+9/,
    )
    expect(await json('retry', 'reports', 'order/17')).toEqual({ retried: 1 })
    expect(await json('cancel', 'reports', 'order/17', '--reason', 'twice')).toEqual({
      cancelled: true,
    })
    await expect(failed.result()).rejects.toThrow('twice')
    expect(await json('clear', 'reports')).toEqual({ held: 1 })
    expect(await run(['cancel', 'reports', 'none'])).toMatchObject({ code: 4 })
  }, 180_000)

  test.each([
    [['limit', 'mail', '--rate', '100'], 'like 100/s'],
    [['limit', 'mail', '--share', '2'], 'Add --group'],
    [['push', 'mail', '--delay', 'soon'], 'a time such as'],
    [['clear', 'mail', '--dead', '--group', 'a'], 'cannot be used with'],
    [['pause', 'mail', '--group', ''], 'must not be empty'],
  ])('%j is refused with its reason', async (args, reason) => {
    expect(await run(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) })
  })
})
