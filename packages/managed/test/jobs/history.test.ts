import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { hostname } from 'node:os'
import { expect, onTestFinished, test } from 'vitest'
import { driverOf } from '../../src/custom-store/to-driver.js'
import { InvalidItemError, memoryStore } from '../../src/index.js'
import { failureOf, gate, never, onEachStore, range, storeOf, until } from '../support/harness.js'
import { abortOf, jobDriverOf, openJobs, tapped, tappedJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

const ENTRY = new URL('../../dist/index.js', import.meta.url).href

const outcomesOf = async (job) => (await job.history()).attempts.map(({ outcome }) => outcome)
const messagesOf = async (job) => (await job.history()).logs.map(({ message }) => message)

onEachStore((place) => {
  test('a history has each attempt and line, through retryDead and success', async () => {
    let runs = 0
    const queue = await openJobs((_, ctx) => {
      ctx.log(`run ${++runs}`, runs === 1 ? { text: 'a\nb\0', on: new Date(5) } : undefined)
      if (runs === 1) throw new RangeError('first')
      if (runs === 2) ctx.retry()
      if (runs === 3) ctx.fail(new Error('third'))
    }, place())
    const job = await queue.add(1)
    await failureOf(job.result())
    await queue.retryDead()
    await job.result()
    const { attempts, logs } = (await job.history()) as Untyped
    const where = {
      host: hostname(),
      pid: process.pid,
      startedAt: expect.any(Date),
      endedAt: expect.any(Date),
    }
    expect(attempts).toStrictEqual([
      { outcome: 'failed', error: expect.objectContaining({ name: 'RangeError' }), ...where },
      { outcome: 'retried', ...where },
      { outcome: 'failed', error: expect.objectContaining({ message: 'third' }), ...where },
      { outcome: 'done', ...where },
    ])
    const at = expect.any(Date)
    expect(logs).toStrictEqual([
      { at, attempt: 1, message: 'run 1', data: { text: 'a\nb\0', on: new Date(5) } },
      { at, attempt: 2, message: 'run 2' },
      { at, attempt: 3, message: 'run 3' },
      { at, attempt: 1, message: 'run 4' },
    ])
    const { addedAt, endedAt } = (await job.status()) as Untyped
    expect(+attempts[0].startedAt).toBeGreaterThanOrEqual(addedAt - 2)
    expect(+attempts[3].endedAt).toBeLessThanOrEqual(+endedAt + 2)
  })

  test('a job that succeeds at once stores no value, and still has its attempt', async () => {
    const options = place()
    const queue = await openJobs(() => 1, options)
    const job = await queue.add(1, { id: 'a' })
    await job.result()
    const { startedAt, endedAt } = (await job.status()) as Untyped
    expect(await job.history()).toEqual({
      attempts: [{ outcome: 'done', startedAt, endedAt }],
      logs: [],
    })
    const jobs = await jobDriverOf(storeOf(options))
    for (const space of ['job:a', 'history:a']) {
      expect((await jobs.values(space, { limit: 10 })).entries).toEqual([])
    }
    expect(await queue.job('unknown').history()).toBeUndefined()
  })

  test('a history goes with its job', async () => {
    const queue = await openJobs((_, ctx) => ctx.fail(ctx.log('gone')), place())
    await failureOf((await queue.add(1, { id: 'a' })).result())
    await queue.clearDead()
    const again = await queue.add(1, { id: 'a', delay: 60_000 })
    expect(await again.history()).toEqual({ attempts: [], logs: [] })
  })

  test('a release and a cancel are attempts, and lines can be read while a job runs', async () => {
    const options = place()
    const job = await (await openJobs(undefined, options)).add(1)
    const handler = (_, ctx) => {
      ctx.log('began')
      return abortOf(ctx.signal).then(() => ctx.log('aborted'))
    }
    const first = await openJobs(handler, options)
    await until(async () => expect(await messagesOf(job)).toEqual(['began']))
    await first.shutdown({ timeout: 0 })
    await openJobs(handler, options)
    await until(async () => expect(await messagesOf(job)).toEqual(['began', 'began']))
    await job.cancel()
    await failureOf(job.result())
    expect(await outcomesOf(job)).toEqual(['released', 'cancelled'])
    expect(await messagesOf(job)).toEqual(['began', 'began', 'aborted'])
  })

  test('a lease that runs out is a crash, also if that makes the job dead', async () => {
    const options = place()
    const job = await (await openJobs(undefined, options)).add(1)
    const below = await driverOf(storeOf(options)).open('jobs', { unique: false, jobs: true })
    onTestFinished(() => below.close())
    await below.claim({ token: 'gone', leaseTime: 20, batches: 1, batchSize: 1, max: 1 })
    await openJobs(() => {}, { ...options, maxAttempts: 1 })
    await failureOf(job.result())
    expect((await job.history())?.attempts).toStrictEqual([
      { outcome: 'crashed', endedAt: expect.any(Date) },
    ])
  })

  test('it keeps the first 10 and last 90 attempts, and the last 1,000 lines', async () => {
    const queue = await openJobs(
      (_, ctx) => {
        for (const line of range(10)) ctx.log(`${(ctx.attempt - 1) * 10 + line}`)
        throw new Error(`${ctx.attempt}`)
      },
      { ...place(), maxAttempts: 105 },
    )
    const job = await queue.add(1)
    await failureOf(job.result())
    const numbers = (await job.history())?.attempts.map(({ error }) => Number(error?.message))
    expect(numbers).toEqual([...range(10).map((n) => n + 1), ...range(90).map((n) => n + 16)])
    expect(await messagesOf(job)).toEqual(range(1000).map((n) => `${n + 50}`))
  })

  test('it keeps the last lines within 1 MiB, whichever attempt wrote them', async () => {
    const queue = await openJobs((_, ctx) => {
      for (const line of range(3)) ctx.log(`${ctx.attempt}.${line}`, 'é'.repeat(120_000))
      if (ctx.attempt === 1) ctx.retry()
    }, place())
    const job = await queue.add(1)
    await job.result()
    expect(await messagesOf(job)).toEqual(['1.2', '2.0', '2.1', '2.2'])
  })
})

onEachStore(
  (place) => {
    test('a process that is killed leaves its lines, and says where it ran', async () => {
      const options = place()
      // With no free worker it cannot run the job again, should a stall cost it its lease.
      const brief = { ...options, leaseTime: 600, maxWorkers: 1 }
      const job = await (await openJobs(undefined, options)).add(1)
      const program = `const { openJobQueue } = await import(${JSON.stringify(ENTRY)})
        await openJobQueue('jobs', (_, ctx) => new Promise(() => ctx.log('last words')), ${JSON.stringify(brief)})`
      const child = spawn(process.execPath, ['--input-type=module', '-e', program], {
        stdio: 'inherit',
      })
      onTestFinished(() => void child.kill('SIGKILL'))
      await until(async () => expect(await messagesOf(job)).toEqual(['last words']))
      child.kill('SIGKILL')
      await once(child, 'exit')
      await openJobs(() => {}, options)
      await job.result()
      expect((await job.history())?.attempts).toMatchObject([
        { outcome: 'crashed', pid: child.pid, startedAt: expect.any(Date) },
        { outcome: 'done', pid: process.pid },
      ])
    })
  },
  ['redis'],
)

test('lines whose write failed are written again', async () => {
  let writes = 0
  const store = tappedJobs(memoryStore(), (jobs) => ({
    write: (write) =>
      write.lease && ++writes === 1 ? Promise.reject(new Error('down')) : jobs.write(write),
  }))
  const queue = await openJobs((_, ctx) => never().then(ctx.log('kept') as undefined), { store })
  const job = await queue.add(1)
  await until(async () => expect(await messagesOf(job)).toEqual(['kept']))
  expect(writes).toBe(2)
})

test.each([true, false])(
  'a cancel that the worker has not heard of overrules its success (logs: %s)',
  async (logs) => {
    const store = tapped(memoryStore(), (queue) => ({
      watch: (listener) => queue.watch((hint) => hint !== 'cancel' && listener(hint)),
    }))
    const [began, finish] = [gate(), gate()]
    const queue = await openJobs(
      (_, ctx) => {
        if (logs) ctx.log('began')
        began.open()
        return finish.opened
      },
      { store },
    )
    const job = await queue.add(1)
    await began.opened
    await job.cancel()
    finish.open()
    await failureOf(job.result())
    expect(await outcomesOf(job)).toEqual(['cancelled'])
  },
)

test('a line that cannot be stored is refused, and the others stay', async () => {
  const queue = await openJobs(
    (_, { log }) => {
      log('good')
      expect(() => log(1 as Untyped)).toThrow(TypeError)
      expect(() => log('bad', { f() {} })).toThrow('data.f')
      expect(() => log('x'.repeat(2 ** 20))).toThrow(InvalidItemError)
    },
    { maxAttempts: 1 },
  )
  const job = await queue.add(1)
  await job.result()
  expect(await messagesOf(job)).toEqual(['good'])
})
