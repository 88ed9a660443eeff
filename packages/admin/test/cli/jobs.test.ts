import { defineJob } from '@pool/managed'
import { describe, expect, test } from 'vitest'
import { pool } from '../support/command.js'
import { AWKWARD, newManager, PATIENTLY, range, scratchDirectory } from '../support/queues.js'

const HOUR = 3_600_000

/** An application on a directory, and the command beside it. */
function setUp() {
  const dataDir = scratchDirectory()
  const run = (...args: string[]) => pool([...args, '--data', dataDir])
  const json = async (...args: string[]) => JSON.parse((await run(...args, '--json')).stdout)
  return { manager: newManager({ dataDir }), run, json }
}

describe('the commands on a job', () => {
  test('job shows attempts, steps and the log as text, and send and restart move it on', async () => {
    const { manager, run, json } = setUp()
    const ran: string[] = []
    const queue = await manager.createJobQueue(
      'orders',
      async (_, ctx) => {
        await ctx.step(`charge ${AWKWARD}`, ({ attempt }) => {
          ran.push('charge')
          ctx.log(AWKWARD, new Date(0))
          if (attempt === 1) throw new TypeError('card declined')
          return Buffer.from('hi')
        })
        const packed = await ctx.receive('packed')
        return ctx.step('ship', () => ran.push('ship') && packed?.data)
      },
      { retryDelay: 1 },
    )
    const job = await queue.add({ due: new Date(0) }, { id: 'o1', meta: { by: AWKWARD } })
    await expect.poll(async () => (await job.status())?.state, PATIENTLY).toBe('blocked')

    const { stdout } = await run('job', 'orders', 'o1')
    expect(stdout).not.toMatch(/[^\P{Cc}\n]|\u202e/u)
    expect(stdout).toMatch(/^Parked on +receive "packed#1"$/m)
    expect(stdout).toMatch(/^Input +\{"due":Date\("1970-01-01T00:00:00.000Z"\)\}$/m)
    expect(stdout).toMatch(/failed in "charge <img.*TypeError: card declined$/m)
    expect(stdout).toMatch(/charge <img.*\\u001b.* step +done +2 +Buffer\("aGk=", "base64"\)$/m)
    expect(stdout).toMatch(/\\u202e Date\("1970/)

    const send = ['send', 'orders', 'o1', 'packed', '{"by":"ada"}']
    expect(await json(...send)).toEqual({ sent: true })
    expect(await job.result()).toEqual({ by: 'ada' })
    expect(await run(...send)).toMatchObject({
      code: 8,
      stderr: expect.stringContaining('is done'),
    })
    expect(await json('restart', 'orders', 'o1', '--from', 'ship')).toEqual({ restarted: true })
    await expect.poll(() => ran, PATIENTLY).toEqual(['charge', 'charge', 'ship', 'ship'])
    await job.result()
    expect(await json('job', 'orders', 'o1')).toMatchObject({
      state: 'done',
      history: { logs: [{ message: AWKWARD }, { types: { data: 'Date' } }] },
      steps: [{ types: { value: 'Buffer' } }, { kind: 'receive' }, { name: 'ship' }],
    })
  })

  test('job gives the last of many steps to a person, and all of them to a program', async () => {
    const { manager, run, json } = setUp()
    const queue = await manager.createJobQueue(defineJob<null, void>('long'), async (_, ctx) => {
      await Promise.all(range(230).map((at) => ctx.step(`part ${at}`, () => at)))
    })
    await (await queue.add(null, { id: 'l' })).result()
    expect((await run('job', 'long', 'l')).stdout).toMatch(/last 50 of 230[\s\S]*part 229 /)
    expect((await json('job', 'long', 'l')).steps).toHaveLength(230)
  })

  test('a message that is sent twice with one id is no failure', async () => {
    const { manager, run } = setUp()
    await (await manager.createJobQueue('orders')).add(null, { id: 'o1' })
    const send = () => run('send', 'orders', 'o1', 'packed', '--message-id', 'm')
    expect((await send()).stdout).toContain('Sent "packed"')
    expect(await send()).toMatchObject({ code: 0, stdout: expect.stringContaining('before') })
  })

  test('update and remove act only in the states that allow them, and say so otherwise', async () => {
    const { manager, run, json } = setUp()
    const queue = await manager.createJobQueue('mail', () => 'sent')
    const job = await queue.add(null, { id: 'm', delay: HOUR })
    const change = ['--at', '2100-01-31T10:00+01:00', '--priority', '-5']
    expect(await json('update', 'mail', 'm', ...change)).toEqual({ updated: true })
    expect(await job.status()).toMatchObject({ priority: -5, state: 'delayed' })
    expect(Number((await job.status())?.readyAt) / HOUR).toBeCloseTo(
      Date.UTC(2100, 0, 31, 9) / HOUR,
    )
    expect(await run('remove', 'mail', 'm', '--json')).toMatchObject({
      code: 8,
      stdout: '{"removed":false}\n',
      stderr: expect.stringContaining('is delayed'),
    })
    await run('update', 'mail', 'm', '--delay', '0')
    expect(await job.result()).toBe('sent')
    expect(await json('remove', 'mail', 'm')).toEqual({ removed: true })
    expect(await run('remove', 'mail', 'm')).toMatchObject({ code: 4 })
  })

  test.each([
    [['update', 'mail', 'm'], 2, 'Say what to change'],
    [['send', 'mail', 'm', 'topic', 'packed'], 3, 'Text needs its own quotes'],
    [['send', 'mail', 'm', 'topic', '9007199254740993'], 3, 'would be stored as'],
    [['retry', 'mail', '1', '--group', 'a'], 2, 'either ids or --group'],
  ])('%j is refused with its reason', async (args, code, reason) => {
    expect(await setUp().run(...args)).toMatchObject({
      code,
      stderr: expect.stringContaining(reason),
    })
  })
})

test('dead and retry take one group, and warn of one that is unknown', async () => {
  const { manager, run, json } = setUp()
  const queue = await manager.createJobQueue<string>(
    'mail',
    (_, ctx) => ctx.fail(new Error('no')),
    {
      autoStart: false,
      group: (tenant) => tenant,
    },
  )
  await queue.addMany([...range(120).map(() => 'acme'), 'other'])
  await queue.flush()
  const dead = await json('dead', 'mail', '--group', 'acme')
  expect(dead.map(({ item }: { item: string }) => item)).toEqual(Array(120).fill('acme'))
  expect((await run('dead', 'mail', '--group', 'acme')).stderr).toContain('1 to 100 of 120')
  expect((await run('retry', 'mail', '--group', 'acne')).stderr).toContain('nothing of a group')
  expect(await json('retry', 'mail', '--group', 'acme')).toEqual({ retried: 120 })
  expect(await queue.stats()).toMatchObject({ waiting: 120, dead: 1 })
})

test("schedules shows each run's outcome in the schedule's zone, whatever the reader's is", async () => {
  const dataDir = scratchDirectory()
  const queue = await newManager({ dataDir }).createJobQueue('reports', (_, ctx) =>
    ctx.fail(new Error('no')),
  )
  await queue.schedule('tick', null, { cron: '* * * * * *', timeZone: 'Asia/Kolkata' })
  await expect.poll(async () => (await queue.stats()).dead, PATIENTLY).toBeGreaterThan(0)
  const env = { TZ: 'America/New_York' }
  const { stdout } = await pool(['schedules', 'reports', '--data', dataDir], { env })
  const [, shown, due] = /^tick +(\S+ \S+) GMT\+5:30 +dead +tick@(\S+)$/m.exec(stdout) ?? []
  expect(new Date(`${shown}+05:30`).toISOString()).toBe(due)
})

test('limit warns before it lowers a cost rate', async () => {
  const { manager, run } = setUp()
  await manager.createSimpleQueue('mail')
  expect((await run('limit', 'mail', '--cost-rate', '0.5/s')).stderr).toContain('dead list')
})
