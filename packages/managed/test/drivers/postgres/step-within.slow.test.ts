import { spawn } from 'node:child_process'
import { once } from 'node:events'
import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import type { Commits } from '../../../src/drivers/contract/jobs.js'
import { copyQueues, postgresStore, type StepContext } from '../../../src/index.js'
import { gate, range, temporaryDirectory, until } from '../../support/harness.js'
import { abortOf, openJobs, tappedJobs } from '../../support/jobs.js'
import { onPostgres } from './setup.js'

const ENTRY = new URL('../../../dist/index.js', import.meta.url).href

onPostgres('step.within', (shared) => {
  async function setUp() {
    const { url, prefix } = shared.place()
    const db = new pg.Pool({ connectionString: url })
    onTestFinished(() => db.end())
    const ledger = `ledger_${prefix}`
    await db.query(`create table ${ledger} (entry text)`)

    /** Writes an entry, and gives it to the step. `end` says how the transaction ends. */
    async function write(step: StepContext, entry: string, end = async () => 'commit') {
      const client = await db.connect()
      try {
        await client.query('begin')
        await client.query(`insert into ${ledger} values ($1)`, [entry])
        const value = await step.within(client, entry)
        await client.query(await end())
        return value
      } finally {
        await client.query('rollback')
        client.release()
      }
    }
    return {
      at: { type: 'postgres', url, prefix, pushTimeout: 30_000 } as const,
      db,
      ledger,
      write,
      entries: async () => (await db.query(`table ${ledger}`)).rows.map(({ entry }) => entry),
      commits: () =>
        shared.server.query(`select name from ${prefix}.job_values where name like 'commit:%'`),
    }
  }

  /** Leaves the job `a` with a step that has committed, and whose process was then killed. */
  async function killAfterCommit({ at, ledger }: Awaited<ReturnType<typeof setUp>>) {
    const program = `
      import pg from 'pg'
      import { openJobQueue } from ${JSON.stringify(ENTRY)}
      const at = ${JSON.stringify(at)}
      const client = new pg.Client(at.url)
      await client.connect()
      const charge = async (step) => {
        await client.query("begin; insert into ${ledger} values ('killed')")
        await step.within(client, 'killed')
        await client.query('commit')
        process.kill(process.pid, 'SIGKILL')
      }
      const handler = (_, ctx) => ctx.step('charge', charge, { maxAttempts: 1 })
      await (await openJobQueue('jobs', handler, { ...at, leaseTime: 2000 })).add(1, { id: 'a' })`
    const child = spawn(process.execPath, ['--input-type=module', '-e', program], {
      cwd: import.meta.dirname,
      stdio: 'inherit',
    })
    expect(await once(child, 'exit')).toEqual([null, 'SIGKILL'])
    await shared.server.query(`delete from ${at.prefix}.heartbeats`)
  }

  const neverAgain = (_, ctx) => ctx.step('charge', () => 'ran again', { maxAttempts: 1 })

  test('gives each of many jobs one row', async () => {
    const { at, write, entries } = await setUp()
    const handler = (n, ctx) => ctx.step('charge', (step) => write(step, `${n}`))
    const queue = await openJobs(handler, { ...at, maxWorkers: 8 })
    const jobs = await queue.addMany(range(30))
    const expected = range(30).map(String)
    expect(await Promise.all(jobs.map((job) => job.result()))).toEqual(expected)
    expect((await entries()).sort()).toEqual(expected.sort())
    expect(queue.errors).toEqual([])
  })

  test.for([
    ['throws', () => Promise.reject(new Error('after the commit'))],
    ['returns another value', async () => 'other'],
  ] as const)('is the outcome once committed, though the function then %s', async ([, after]) => {
    const { at, write, entries } = await setUp()
    const charge = (step) => write(step, `try ${step.attempt}`).then(after)
    const queue = await openJobs((_, ctx) => ctx.step('charge', charge), at)
    expect(await (await queue.add(1)).result()).toBe('try 1')
    expect(await entries()).toEqual(['try 1'])
  })

  test('fails a try that returns with nothing committed', async () => {
    const { at, write, entries } = await setUp()
    const charge = (step) =>
      write(step, `try ${step.attempt}`, async () => (step.attempt === 1 ? 'rollback' : 'commit'))
    const queue = await openJobs((_, ctx) => ctx.step('charge', charge), at)
    expect(await (await queue.add(1)).result()).toBe('try 2')
    expect(await entries()).toEqual(['try 2'])
    expect(queue.errors).toMatchObject([{ message: expect.stringContaining('commit') }])
  })

  test.for([
    ['commit', 'first'],
    ['rollback', 'second'],
  ])('lets one of two runs that overlap write, when the first ends in %s', async ([end, kept]) => {
    const { at, write, entries } = await setUp()
    const [isOpen, mayEnd] = [gate(), gate()]
    const hold = () => Promise.resolve(isOpen.open()).then(() => mayEnd.opened.then(() => end))
    const first = await openJobs((_, ctx) => ctx.step('s', (s) => write(s, 'first', hold)), at)
    await first.add(1, { id: 'a' })
    await isOpen.opened
    await first.shutdown({ timeout: 0 })
    const second = await openJobs((_, ctx) => ctx.step('s', (s) => write(s, 'second')), at)
    const waits = "select from pg_locks where locktype = 'transactionid' and not granted"
    await until(async () => expect(await shared.server.query(waits)).toHaveLength(1))
    mayEnd.open()
    expect(await second.job('a').result()).toBe(kept)
    expect(await entries()).toEqual([kept])
  })

  test.for([
    ['commit', 'late', ['late']],
    ['rollback', 'refunded', []],
  ] as const)('gives a step up only after a late %s', async ([end, result, rows]) => {
    const { at, write, entries } = await setUp()
    const seenOpen = gate()
    let looks = 0
    const store = tappedJobs(postgresStore({ url: at.url, prefix: at.prefix }), (jobs) => ({
      commits: {
        ...(jobs.commits as Commits),
        async read(id, name) {
          const found = await (jobs.commits as Commits).read(id, name)
          if (found.isOpen && ++looks === 3) seenOpen.open()
          return found
        },
      },
    }))
    const charge = (step) =>
      new Promise((_, reject) => {
        const giveUp = () => Promise.resolve(reject(new Error())).then(() => seenOpen.opened)
        void write(step, 'late', () => giveUp().then(() => end))
      })
    const handler = (_, ctx) =>
      ctx.step('charge', charge, { maxAttempts: 1 }).catch(() => 'refunded')
    const queue = await openJobs(handler, { type: undefined, store })
    expect(await (await queue.add(1)).result()).toBe(result)
    expect([await entries(), looks >= 3]).toEqual([rows, true])
  })

  test('refuses a try that has timed out', async () => {
    const { at, write, entries } = await setUp()
    let late: Promise<unknown> | undefined
    const charge = (step) => {
      late = abortOf(step.signal).then(() => write(step, 'late'))
      return late
    }
    const handler = async (_, ctx) => {
      await ctx.step('charge', charge, { timeout: 1, maxAttempts: 1 }).catch(() => {})
      return ctx.step('look', () => late?.catch((error) => error.name))
    }
    const queue = await openJobs(handler, at)
    expect(await (await queue.add(1)).result()).toBe('TimeoutError')
    expect(await entries()).toEqual([])
  })

  test('refuses a statement that arrives after a later try has been stored', async () => {
    const { at, db, write } = await setUp()
    const isStored = gate()
    const client = await db.connect()
    onTestFinished(() => client.release())
    const slow = { query: (...args) => isStored.opened.then(() => client.query(args[0], args[1])) }
    let late: Promise<unknown> | undefined
    const charge = (step) => {
      if (step.attempt > 1) return write(step, 'second')
      late = step.within(slow, 'first').catch(({ message }) => message)
      throw new Error('given up')
    }
    const handler = async (_, ctx) => {
      const value = await ctx.step('charge', charge)
      isStored.open()
      return [value, await ctx.step('look', () => late)]
    }
    expect(await (await (await openJobs(handler, at)).add(1)).result()).toEqual([
      'second',
      expect.stringContaining('has its outcome already'),
    ])
  })

  test('refuses a pool, in which each statement would commit alone', async () => {
    const { at, db } = await setUp()
    const handler = (_, ctx) => ctx.step('s', (step) => step.within(db, 1), { maxAttempts: 1 })
    await expect((await (await openJobs(handler, at)).add(1)).result()).rejects.toThrow('pg.Pool')
  })

  test('outlasts a kill right after the commit', async () => {
    const rig = await setUp()
    await killAfterCommit(rig)
    expect(await (await openJobs(neverAgain, rig.at)).job('a').result()).toBe('killed')
    expect(await rig.entries()).toEqual(['killed'])
  })

  test('outlasts that kill and a copy to a store that has no transactions', async () => {
    const rig = await setUp()
    await killAfterCommit(rig)
    const to = { type: 'level', dataDir: temporaryDirectory() } as const
    await copyQueues({ from: rig.at, to })
    expect(await (await openJobs(neverAgain, to)).job('a').result()).toBe('killed')
  })

  test.for(['restart', 'remove'] as const)('is forgotten by %s', async (forget) => {
    const rig = await setUp()
    await killAfterCommit(rig)
    const job = (await openJobs(undefined, rig.at)).job('a')
    await job.cancel()
    const worker = await openJobs(neverAgain, rig.at)
    await expect(job.result()).rejects.toThrow('cancelled')
    await worker.shutdown()
    expect(await rig.commits()).toHaveLength(1)
    expect(await job[forget]()).toBe(true)
    expect(await rig.commits()).toEqual([])
  })
})
