import { expect, test, vi } from 'vitest'
import {
  DependencyError,
  InvalidItemError,
  type JobHandler,
  JobNotFoundError,
  type JobState,
  listQueues,
  memoryStore,
  TimeoutError,
  UnsupportedError,
} from '../../../src/index.js'
import {
  EMPTY,
  failureOf,
  gate,
  HOUR,
  never,
  onEachStore,
  open,
  range,
  storeOf,
  until,
} from '../../support/harness.js'
import { abortOf, JOB_STORES, openJobs, tapped } from '../../support/jobs.js'

onEachStore((place) => {
  test('a job has its result, for a handle of another queue object too', async () => {
    const options = place()
    const producer = await openJobs(undefined, options)
    const job = await producer.add({ n: 2 }, { group: 'a', priority: 3 })
    expect(await job.status()).toEqual({
      id: job.id,
      state: 'waiting',
      input: { n: 2 },
      group: 'a',
      priority: 3,
      attempts: 0,
      heldBy: 'no-workers',
      addedAt: expect.any(Date),
      readyAt: expect.any(Date),
    })
    const result = producer.job(job.id).result()
    await openJobs(({ n }, { id, attempt }) => [n * 2, id, attempt], options)
    expect(await result).toEqual([4, job.id, 1])
    expect(await job.status()).toMatchObject({ state: 'done', attempts: 1, result: await result })
    expect(JSON.parse(JSON.stringify(job))).toEqual({ id: job.id, queue: 'jobs', added: true })
  })

  test('an id is taken while its job is stored, even in a full queue', async () => {
    const options = { ...place(), capacity: 1, pushTimeout: HOUR, autoStart: false }
    const queue = await openJobs((input) => input, options)
    const adds = await Promise.all([queue.add(1, { id: 'a' }), queue.add(2, { id: 'a' })])
    expect(adds.map(({ added }) => added)).toEqual([true, false])
    const waiting = queue.addMany([3, 4], { id: (_, index) => ['b', 'a'][index] })
    expect((await queue.add(5, { id: 'a' })).added).toBe(false)
    queue.start()
    expect(await Promise.all((await waiting).map((job) => job.result()))).toEqual([3, 1])
  })

  test('a result may be any plain JSON, or nothing', async () => {
    const values = [undefined, null, 0, '', false, [], [1], { a: 'NUL\0 \ud800\n' }]
    const queue = await openJobs((at) => values[at], place())
    const jobs = await queue.addMany(range(values.length))
    expect(await Promise.all(jobs.map((job) => job.result()))).toEqual(values)
  })

  test('with any other result the job is done, and runs once', async () => {
    const handler = vi.fn((big) => (big ? 'x'.repeat(200) : { at: /a/ }))
    const queue = await openJobs(handler, { ...place(), maxItemBytes: 100 })
    const [odd, big] = await queue.addMany([false, true])
    const error = await failureOf(odd.result())
    expect([error.constructor, error.path]).toEqual([InvalidItemError, 'result.at'])
    await expect(big.result()).rejects.toThrow(/^result is larger than maxItemBytes/)
    expect(await odd.status()).toMatchObject({ state: 'done', error: { code: 'ERR_INVALID_ITEM' } })
    expect([handler.mock.calls.length, queue.errors.length]).toEqual([2, 2])
  })

  test('a throw is retried, and then the job is dead under its own id', async () => {
    let broken = true
    const handler: JobHandler<null> = (_, { attempt }) => {
      if (!broken) return 'mended'
      throw Object.assign(new TypeError(`try ${attempt}`, { cause: 'why' }), { code: 'E_NO' })
    }
    const queue = await openJobs(handler, { ...place(), maxAttempts: 3 })
    const job = await queue.add(null, { id: 'a' })
    const error = await failureOf(job.result())
    expect(error).toBeInstanceOf(TypeError)
    expect(error).toMatchObject({ message: 'try 3', code: 'E_NO', cause: { message: 'why' } })
    expect(await queue.deadItems()).toMatchObject([{ id: 'a', attempts: 3 }])
    broken = false
    expect(await queue.retryDead(['a'])).toBe(1)
    expect(await job.result()).toBe('mended')
  })

  test('a job that waits for a retry shows its latest error, a timeout too', async () => {
    const options = { ...place(), timeout: 1, retryDelay: HOUR }
    const queue = await openJobs((_, { signal }) => abortOf(signal), options)
    const job = await queue.add(1)
    await queue.flush({ delayed: false })
    expect(await job.status()).toMatchObject({ state: 'delayed', error: { name: 'TimeoutError' } })
    expect(queue.errors).toEqual([expect.any(TimeoutError)])
    expect(String(queue.errors)).toContain('A job of queue')
  })

  test('retry and fail hold even if their throw is caught', async () => {
    const handler: JobHandler<string> = (how, { attempt, retry, fail }) => {
      if (attempt > 2) return attempt
      try {
        return how === 'retry' ? retry({ delay: 1 }) : fail(new RangeError('never'))
      } catch {
        return 'ignored'
      }
    }
    const queue = await openJobs(handler, { ...place(), maxAttempts: 1, retryDelay: HOUR })
    const [retried, failed] = await queue.addMany(['retry', 'fail'])
    await expect(failed.result()).rejects.toThrow(RangeError)
    expect([await retried.result(), queue.errors.length]).toEqual([3, 1])
  })

  test('progress is stored while the job runs, and its last value before the outcome', async () => {
    const release = gate()
    const handler: JobHandler<null> = async (_, { progress }) => {
      for (const n of range(1000)) progress({ n })
      await release.opened
      progress('last')
    }
    const job = await (await openJobs(handler, place())).add(null)
    const seen: unknown[] = []
    for await (const { state, progress } of job.watch()) {
      if (progress) seen.push([state, progress])
      if (progress) release.open()
    }
    expect([seen[0], seen.at(-1)]).toEqual([
      ['active', { n: 999 }],
      ['done', 'last'],
    ])
  })

  test('jobs lists each state, the ended newest first, in pages', async () => {
    const handler: JobHandler<string> = (how, ctx) =>
      how === 'active' ? never() : how === 'dead' ? ctx.fail('no') : how
    const queue = await openJobs(handler, place())
    for (const id of ['d1', 'd2', 'd3']) {
      await (await queue.add('done', { id })).result()
      // So that no two end in one millisecond.
      await new Promise((resolve) => setTimeout(resolve, 3))
    }
    await failureOf((await queue.add('dead', { id: 'dead' })).result())
    const active = await queue.add('active', { id: 'active' })
    await until(async () => expect((await active.status())?.state).toBe('active'))
    await queue.fleet.pause()
    await queue.add('', { id: 'waiting' })
    await queue.add('', { id: 'delayed', delay: HOUR })
    await queue.add('', { id: 'blocked', after: [active] })
    await (await queue.add('', { id: 'cancelled' })).cancel()
    const states: JobState[] = ['blocked', 'delayed', 'waiting', 'active', 'dead', 'cancelled']
    const pages = await Promise.all(states.map((state) => queue.jobs({ state })))
    expect(pages.flatMap(({ entries }) => entries)).toMatchObject([
      { id: 'blocked', waitingFor: { count: 1, jobs: [{ queue: 'jobs', id: 'active' }] } },
      { id: 'delayed' },
      { id: 'waiting', heldBy: 'pause' },
      { id: 'active', attempts: 1 },
      { id: 'dead', error: { message: 'no' } },
      { id: 'cancelled', error: { name: 'CancelledError' } },
    ])
    const first = await queue.jobs({ state: 'done', limit: 2 })
    const second = await queue.jobs({ state: 'done', cursor: first.cursor })
    expect([...first.entries, ...second.entries].map(({ id }) => id)).toEqual(['d3', 'd2', 'd1'])
    expect(await queue.stats()).toEqual({ waiting: 1, delayed: 1, active: 1, dead: 1, blocked: 1 })
  })

  test('a flush waits for blocked jobs, and with delayed: false only for those that can move', async () => {
    const ran: string[] = []
    const queue = await openJobs((_, { id }) => void ran.push(id), { ...place(), autoStart: false })
    const later = await queue.add(0, { id: 'later', delay: HOUR })
    const stuck = await queue.add(0, { id: 'stuck', after: [later] })
    let last = await queue.add(0, { id: 'a' })
    for (const id of ['b', 'c']) last = await queue.add(0, { id, after: [last] })
    await queue.flush({ delayed: false })
    expect(ran).toEqual(['a', 'b', 'c'])
    const flushed = queue.flush()
    await later.cancel()
    await flushed
    expect(await queue.stats()).toEqual({ ...EMPTY, dead: 1, blocked: 0 })
    await expect(stuck.result()).rejects.toThrow(DependencyError)
  })

  test('a queue stays its kind, and listQueues tells which', async () => {
    const options = place()
    await openJobs(undefined, options)
    await open(undefined, options)
    await expect(open(undefined, { ...options, name: 'jobs' })).rejects.toThrow(TypeError)
    await expect(openJobs(undefined, { ...options, name: 'q' })).rejects.toThrow(TypeError)
    const listed = await listQueues({ store: storeOf(options) })
    expect(listed.map(({ name, jobs }) => [name, jobs])).toEqual([
      ['jobs', true],
      ['q', undefined],
    ])
  })
}, JOB_STORES)

// On memory and LevelDB a live process never loses a lease.
onEachStore(
  (place) => {
    test('a worker that has lost its lease stores neither its progress nor its result', async () => {
      const options = place()
      const [thaw, finish] = [gate(), gate()]
      const store = tapped(storeOf(options), (queue) => ({
        // As a frozen process: its lease runs out, and it does not hear of that.
        claim: (request) => queue.claim({ ...request, leaseTime: 1 }),
        renew: (...args) => thaw.opened.then(() => queue.renew(...args)),
      }))
      const late: JobHandler<null> = (_, { progress }) =>
        finish.opened.then(() => progress('stale') ?? 'stale')
      const stalled = await openJobs(late, { store, maxWorkers: 1 })
      const job = await stalled.add(null)
      await until(() => expect(stalled.activeWorkers).toBe(1))
      const holder = await openJobs(() => thaw.opened.then(() => 'live'), options)
      await until(() => expect(holder.activeWorkers).toBe(1))
      finish.open()
      await until(() => expect(String(stalled.errors)).toContain('lost its lease'))
      thaw.open()
      expect([await job.result(), (await job.status())?.progress]).toEqual(['live', undefined])
    })
  },
  JOB_STORES.filter((type) => type !== 'memory' && type !== 'level'),
)

test('wrong arguments are refused by name, and store nothing', async () => {
  const queue = await openJobs(undefined)
  const stranger = await (await openJobs(undefined)).add(1)
  const endless = (function* () {
    for (;;) yield queue.job('a')
  })()
  const refusals: [() => Promise<unknown>, RegExp | (new (...args: never[]) => Error)][] = [
    [() => queue.add(1, { id: '' }), /^id must be 1 to 512 bytes/],
    [() => queue.add(1, { mode: 'any' as never }), /^mode must be "fail-fast" or "tolerant"/],
    [() => queue.add(1, { after: 'a' as never }), /^after must be an iterable of jobs/],
    [() => queue.add(1, { after: [{ ...stranger }] }), /^after must hold jobs, as add/],
    [() => queue.add(1, { after: [stranger] }), /^after must hold jobs of the same store/],
    [() => queue.add(1, { after: endless }), /^after must hold at most 10000/],
    [() => queue.add(1, { after: [queue.job('none')] }), JobNotFoundError],
    [() => queue.add(/a/), InvalidItemError],
    [() => queue.addMany('ab'), /so use add$/],
    [() => queue.addMany([1], { id: () => 'a\0' }), /^the result of id must be well-formed/],
    [() => queue.jobs({ state: 'gone' as never }), /^state must be one of blocked/],
    [() => queue.job('a').cancel(new Error('no') as never), /^reason must be a string/],
    [() => queue.schedule('s', 1, {} as never), /either cron or every/],
    [() => queue.schedule('s', 1, { every: 0 }), /^every must/],
    [() => queue.schedule('s', 1, { every: 9e15 }), /^every must be at most/],
    [() => queue.schedule('s', 1, { every: 1, timeZone: 'UTC' } as never), /^timeZone goes with/],
    [() => queue.schedule('s', 1, { cron: '* *' }), /^cron "\* \*"/],
    [() => openJobs(undefined, { store: { ...memoryStore() } }), UnsupportedError],
  ]
  for (const [call, expected] of refusals) await expect(call()).rejects.toThrow(expected)
  expect([await queue.stats(), await queue.schedules()]).toEqual([{ ...EMPTY, blocked: 0 }, []])
})

test('an input is copied at the call, though the add must first ask for its dependencies', async () => {
  const queue = await openJobs((input) => input)
  const input = { n: 1 }
  const adding = queue.add(input, { after: [await queue.add(0)] })
  input.n = 2
  expect(await (await adding).result()).toEqual({ n: 1 })
})

test("a schedule's job knows its occurrence", async () => {
  const ran = gate()
  const queue = await openJobs((input, { scheduledFor }) => ran.open([input, scheduledFor]))
  await queue.schedule('tick', 'in', { every: 5 })
  expect(await ran.opened).toEqual(['in', expect.any(Date)])
  expect(await queue.schedules()).toMatchObject([{ name: 'tick', input: 'in', every: 5 }])
  expect([await queue.unschedule('tick'), await queue.unschedule('tick')]).toEqual([true, false])
})
