import { expect, test } from 'vitest'
import { FullError, InvalidItemError, JobNotFoundError } from '../../../src/index.js'
import { useFakeClock } from '../../support/fake-clock.js'
import { failureOf, gate, HOUR, range, turn, until } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import { inState, oneStore, parkedOn, stepsOf } from './support.js'

test('a sleep parks the job, which is no attempt, runs no finally and keeps its log', async () => {
  const advance = useFakeClock()
  const seen: unknown[] = []
  const queue = await openJobs(
    async (_, ctx) => {
      ctx.log('top')
      await ctx.sleep('nap', HOUR).finally(() => seen.push('finally'))
      return ctx.attempt
    },
    { expiresIn: 1000, middleware: [async (_, __, next) => seen.push((await next()).outcome)] },
  )
  queue.on('finish', ({ deliveries }) => seen.push(`event ${deliveries[0]?.outcome}`))
  const job = await queue.add(1)
  await queue.flush({ delayed: false })
  expect(await job.status()).toMatchObject({
    state: 'delayed',
    parkedOn: [{ name: 'nap', kind: 'sleep', until: new Date(Date.now() + HOUR) }],
  })
  await queue.clear()
  expect(await job.update({ delay: 0 })).toBe(false)
  await advance(HOUR)
  expect(await job.result()).toBe(1)
  await queue.flush()
  expect(seen).toEqual(['parked', 'event parked', 'finally', 'done', 'event done'])
  expect(await job.history()).toMatchObject({ attempts: [{ outcome: 'done' }], logs: [{}, {}] })
  expect(queue.errors).toEqual([])
})

test('each receive takes one message, in order, and a repeated id is refused', async () => {
  const queue = await openJobs(async (_, { receive }) => {
    const all: unknown[] = []
    for (const _ of range(3)) all.push((await receive('t')).data)
    return [...all, (await receive('t', { timeout: 0 })) ?? 'none']
  })
  const job = await queue.add(1)
  expect((await parkedOn(job, 't#1')).state).toBe('blocked')
  const sends = [
    job.send('other', 0),
    job.send('t', null, { id: 'a' }),
    job.send('t', 2, { id: 'a' }),
  ]
  expect(await Promise.all(sends)).toEqual([true, true, false])
  await parkedOn(job, 't#2')
  await Promise.all([job.send('t', new Date(5)), job.send('t', 4)])
  expect(await job.result()).toEqual([null, new Date(5), 4, 'none'])
  expect(await job.send('t')).toBe(false)
  await job.restart({ from: 't#2' })
  expect(await job.result()).toEqual([null, new Date(5), 4, 'none'])
  await expect(queue.job('unknown').send('t')).rejects.toThrow(JobNotFoundError)
})

test('a job has at most 1,000 unread messages', async () => {
  const queue = await openJobs(async (_, ctx) => {
    await ctx.receive('a')
    await ctx.receive('b')
  })
  const job = await queue.add(1)
  await job.send('a')
  await parkedOn(job, 'b#1')
  await Promise.all(range(1000).map((at) => job.send('c', at)))
  await expect(job.send('c')).rejects.toThrow(FullError)
})

test("a job's messages have at most 32 MiB, whether or not they are read", async () => {
  const queue = await openJobs(async (_, ctx) => {
    await ctx.receive('large')
    return (await ctx.receive('small')).data
  })
  const job = await queue.add(1)
  const data = 'é'.repeat(500_000)
  await job.send('large', data)
  await parkedOn(job, 'small#1')
  queue.pause()
  const sent = await Promise.all(range(33).map(() => job.send('large', data).catch((one) => one)))
  expect(sent.pop()).toEqual(expect.any(RangeError))
  expect(sent).toEqual(Array(32).fill(true))
  await expect(job.send('large', data, { id: 'last' })).rejects.toThrow('32 MiB')
  expect(await job.send('small', 'fits', { id: 'last' })).toBe(true)
  queue.resume()
  expect(await job.result()).toBe('fits')
})

test.each([
  [HOUR - 1, 'message'],
  [HOUR + 1, 'timeout'],
])('with no worker, what was sent after %i ms makes it a %s', async (sentAfter, winner) => {
  const advance = useFakeClock()
  const queue = await openJobs(async (_, ctx) => {
    const late = ctx.sleep('late', 2 * HOUR).then(() => 'sleep')
    const message = ctx.receive('t', { timeout: HOUR })
    return Promise.race([late, message.then((got) => (got ? 'message' : 'timeout'))])
  })
  const job = await queue.add(1)
  await queue.flush({ delayed: false })
  queue.pause()
  await advance(sentAfter)
  await job.send('t')
  await advance(3 * HOUR)
  queue.resume()
  expect(await job.result()).toBe(winner)
})

test('a wait that its signal drops takes no message, and a second open one is an error', async () => {
  const queue = await openJobs(async (_, ctx) => {
    const loser = new AbortController()
    const first = ctx.receive('t', { signal: loser.signal })
    const clash = await ctx.receive('t').catch(({ name }) => name)
    await Promise.race([first, ctx.receive('go')])
    loser.abort('lost')
    return [clash, await first.catch((reason) => reason), (await ctx.receive('t')).data]
  })
  const job = await queue.add(1)
  await parkedOn(job, 'go#1')
  await Promise.all([job.send('go'), job.send('t', 7)])
  expect(await job.result()).toEqual(['TypeError', 'lost', 7])
})

test('a message and a time reach a job that runs a step beside them', async () => {
  const [slept, received] = [gate(), gate()]
  let runs = 0
  const queue = await openJobs(async (_, ctx) => {
    runs++
    void ctx.sleep('short', 5).then(slept.open)
    void ctx.receive('t').then(received.open)
    await ctx.step('long', async () => void (await received.opened))
  })
  const job = await queue.add(1)
  await slept.opened
  await job.send('t')
  await job.result()
  expect(runs).toBe(1)
})

test('a message that was sent after the claim is seen, by a look and by a park', async () => {
  const queue = await openJobs(async (_, ctx) => {
    const send = (topic) => ctx.step(`send ${topic}`, () => queue.job(ctx.id).send(topic, topic))
    await send('a')
    const looked = await ctx.receive('a', { timeout: 0 })
    await send('b')
    return [looked?.data, (await ctx.receive('b')).data]
  })
  expect(await (await queue.add(1)).result()).toEqual(['a', 'b'])
})

test('a message that does not fit the schema fails its receive, and a retry takes the next', async () => {
  const validate = (value) =>
    typeof value === 'number' ? { value: value * 2 } : { issues: [{ message: 'No number' }] }
  const schema = { '~standard': { version: 1, vendor: 'test', validate } } as const
  const queue = await openJobs(async (_, ctx) => (await ctx.receive('t', { schema })).data)
  const job = await queue.add(1)
  await job.send('t', 'text')
  expect(await failureOf(job.result())).toBeInstanceOf(InvalidItemError)
  expect(await job.send('t', 2)).toBe(true)
  await job.retry()
  expect(await job.result()).toBe(4)
})

test('a parked run that goes on is reported, and the next waits in its worker', async () => {
  const works = [gate(), gate()]
  let runs = 0
  const queue = await openJobs((_, ctx) =>
    Promise.race([ctx.sleep('long', HOUR), works[runs++]?.opened.then(() => 'work')]),
  )
  const job = await queue.add(1)
  await parkedOn(job, 'long')
  works[0]?.open()
  await until(() => expect(runs).toBe(2))
  await turn().then(turn).then(turn)
  expect((await job.status())?.state).toBe('active')
  works[1]?.open()
  expect(await job.result()).toBe('work')
  expect(queue.errors).toMatchObject([{ message: expect.stringMatching(/still at work/) }])
})

test('a cancel ends a parked job at once, with its steps as they were', async () => {
  const queue = await openJobs((_, ctx) => ctx.receive('t').catch(() => ctx.step('undo', () => {})))
  const job = await queue.add(1)
  await parkedOn(job, 't#1')
  await job.cancel()
  expect([(await job.status())?.state, await stepsOf(job)]).toEqual(['cancelled', ['t#1:open']])
})

test('a parked job holds its place in an ordered group', async () => {
  const handler = (input, ctx) => (input === 'waits' ? ctx.receive('t').then(() => {}) : undefined)
  const queue = await oneStore()('jobs', handler, { perGroup: { ordered: true } })
  const [first, second] = await queue.addMany(['waits', 'next'], { group: 'a' })
  await parkedOn(first, 't#1')
  await (await queue.add('other', { group: 'b' })).result()
  expect((await second?.status())?.state).toBe('waiting')
  await first?.send('t')
  await inState(second, 'done')
})

test.each([
  [/name must be a string/, (ctx) => ctx.step(() => {})],
  [/maxAttempt\b/, (ctx) => ctx.step('a', () => {}, { maxAttempt: 1 })],
  [/time must be finite/, (ctx) => ctx.sleep('a', Infinity)],
  [/timeout must/, (ctx) => ctx.receive('a', { timeout: -1 })],
  [/what defineJob gives/, (ctx) => ctx.run('a', 'queue', 1)],
  [/at most 10000/, (ctx) => ctx.map('a', { name: 'q', options: {} }, range(10_001))],
])('a wrong argument rejects with %s, and stores nothing', async (message, call) => {
  const queue = await openJobs((_, ctx) => call(ctx).catch(String))
  const job = await queue.add(1)
  expect(await job.result()).toMatch(message)
  expect(await stepsOf(job)).toEqual([])
})
