// Real worker processes, whose handlers block their event loops or are killed.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { expect, onTestFinished, test } from 'vitest'
import { failureOf, onEachStore, range, sorted, until } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

const PRELUDE = `
import { writeSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { openJobQueue } from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url).href)}
const say = (value) => writeSync(1, JSON.stringify(value) + '\\n')
const block = (ms) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)
`

/** Starts workers whose handler has this body. `runs` and `errors` are those of all of them. */
async function startWorkers(count, body, options) {
  const runs: Untyped[] = []
  const errors: string[] = []
  const program = `${PRELUDE}
    const options = { ...${JSON.stringify(options)}, onError: ({ message }) => say({ message }) }
    const queue = await openJobQueue('jobs', async (input) => { say({ input }); ${body} }, options)
    say({})`
  const start = async () => {
    const child = spawn(process.execPath, ['--input-type=module', '-e', program], {
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    const exited = once(child, 'close')
    onTestFinished(async () => {
      child.kill('SIGKILL')
      await exited
    })
    const lines = createInterface({ input: child.stdout }).on('line', (line) => {
      const said = JSON.parse(line)
      if ('input' in said) runs.push(said.input)
      if ('message' in said) errors.push(said.message)
    })
    await once(lines, 'line')
    return { child, exited }
  }
  return { runs, errors, workers: await Promise.all(range(count).map(start)) }
}

const resultsOf = (jobs) => Promise.all(jobs.map((job) => job.result()))

onEachStore(
  (place) => {
    test.each([
      ['at once', 'block(400)'],
      ['after an await', 'await null; block(400)'],
    ])('ten jobs that each compute %s for a part of the lease run once', async (_, body) => {
      const options = { ...place(), leaseTime: 2000 }
      const queue = await openJobs(undefined, options)
      const { runs, errors } = await startWorkers(2, body, options)
      await resultsOf(await queue.addMany(range(10)))
      await until(() => expect(runs.length).toBeGreaterThanOrEqual(10))
      expect([sorted(runs), errors]).toEqual([range(10), []])
    })

    test.each([
      [5, 4],
      [20, 2],
    ])(
      'a computation of %i leases gets done within three runs on %i workers, and onError names it',
      async (leases, count) => {
        const options = { ...place(), leaseTime: 200 }
        const queue = await openJobs(undefined, options)
        const { runs, errors } = await startWorkers(count, `block(${leases * 200})`, options)
        await (await queue.add(1)).result()
        expect(runs.length).toBeLessThanOrEqual(3)
        await until(() => expect(errors[0]).toMatch(/event loop was blocked for about \d+ ms/))
      },
    )

    test('a job that kills its process runs maxAttempts times, and takes no other with it', async () => {
      const options = { ...place(), leaseTime: 300, maxAttempts: 2 }
      const queue = await openJobs(undefined, options)
      const [killer, ...others] = await queue.addMany(['killer', 1, 2, 3])
      const body = `await sleep(20); if (input === 'killer') process.kill(process.pid, 'SIGKILL'); await sleep(100)`
      const runs: Untyped[] = []
      for (const _ of range(2)) {
        const life = await startWorkers(1, body, options)
        await life.workers[0].exited
        runs.push(...life.runs)
      }
      const last = await startWorkers(1, body, options)
      await resultsOf(others)
      expect((await failureOf(killer.result())).message).toContain('2 times')
      expect([...runs, ...last.runs].filter((input) => input === 'killer')).toHaveLength(2)
    })

    test('the jobs that a killed process had claimed ahead come again as first attempts', async () => {
      const options = { ...place(), leaseTime: 1500 }
      const queue = await openJobs(undefined, options)
      await queue.addMany(range(3000))
      const { runs, workers } = await startWorkers(
        1,
        `if (input % 100 === 0 && (await queue.stats()).active > 30) process.kill(process.pid, 'SIGKILL')`,
        options,
      )
      await workers[0].exited
      const attempts = new Map()
      await (
        await openJobs((input, { attempt }) => void attempts.set(input, attempt), options)
      ).flush()
      expect(sorted(new Set([...runs, ...attempts.keys()]))).toEqual(range(3000))
      expect([...new Set(attempts.values())]).toEqual([1])
    })
  },
  ['redis', 'postgres'],
)
