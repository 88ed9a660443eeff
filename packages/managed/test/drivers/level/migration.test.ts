// The directories under fixtures/data were written by releases. Never write them again.
import { cpSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { ClassicLevel } from 'classic-level'
import { expect, onTestFinished, test, vi } from 'vitest'
import { HOUR } from '../../../src/custom-store/suite/rig.js'
import type { QueueDriver } from '../../../src/drivers/contract/queue.js'
import { levelDriver } from '../../../src/drivers/local/level/driver.js'
import { repairLevelStore } from '../../../src/drivers/local/level/repair/index.js'
import { type JobContext, openJobQueue } from '../../../src/index.js'
import { readJobQueue } from '../../fixtures/programs/read-job-queue.js'
import { scratchDirectory } from '../../stores/conformance.js'
import type { Untyped } from '../../support/untyped.js'
import { add, claim } from '../hints.js'
import { edit } from './directory.js'

const WRITTEN_AT = 1_800_000_000_000

function copyOfFixture(name = 'stores-v2/level'): string {
  const dataDir = join(scratchDirectory(), 'data')
  cpSync(fileURLToPath(new URL(`../../fixtures/data/${name}`, import.meta.url)), dataDir, {
    recursive: true,
  })
  return dataDir
}

async function open(
  dataDir: string,
  name = 'tenants',
  time = { now: WRITTEN_AT },
): Promise<QueueDriver> {
  const queue = await levelDriver(dataDir, false).open(name, {
    unique: true,
    clock: () => time.now,
  })
  onTestFinished(() => queue.close())
  return queue
}

async function expectWhole(dataDir: string): Promise<void> {
  const time = { now: WRITTEN_AT }
  const queue = await open(dataDir, 'tenants', time)
  const startedAfter = async (ms: number) => {
    time.now = WRITTEN_AT + ms
    return (await claim(queue, 9)).bodies.map((body) => JSON.parse(body))
  }
  expect(await queue.fleet()).toMatchObject({
    waiting: 4,
    delayed: 2,
    options: {
      perGroup: { rate: { limit: 1, interval: 100 } },
      debounce: { wait: 500 },
      unique: 'item',
    },
    outcomes: { failed: 1, dead: 1 },
    lastError: { at: WRITTEN_AT },
  })
  expect((await queue.groups({ limit: 1, only: 'é/x' })).entries).toMatchObject([
    { overrides: { share: 2 }, heldBy: 'rate' },
  ])
  expect(await startedAfter(0)).toEqual(['ungrouped'])
  expect(await startedAfter(100)).toEqual(['leased'])
  expect(await startedAfter(200)).toEqual(['awaited'])
  expect(await startedAfter(300)).toEqual(['behind'])
  expect(await startedAfter(500)).toEqual(['debounced'])
  await queue.retryDead()
  expect((await claim(queue, 9)).records).toMatchObject([{ group: 'b', priority: 5, cost: 3 }])
  await queue.control({ kind: 'resume', group: 'paused' })
  expect(await startedAfter(500)).toEqual(['paused'])
  expect((await claim(await open(dataDir, 'plain'))).records).toMatchObject([
    { cost: 2, meta: 'trace' },
  ])
}

test('a directory in format 2 opens whole', () => expectWhole(copyOfFixture()))

test.each([false, true])(
  'stored jobs, dependencies and schedules go on (repaired: %s)',
  async (repaired) => {
    const dataDir = copyOfFixture()
    if (repaired) await repairLevelStore({ dataDir })
    const summarise = async (_: string, ctx: JobContext) =>
      [...(await ctx.dependencies())].map((part) => (part.isOk() ? part.unwrap() : 'failed'))
    // The fixture's ended jobs are older than the default retention.
    const terms = { dataDir, keep: 1e14 }
    const summaries = await openJobQueue('summaries', summarise, terms)
    const parts = await openJobQueue('parts', (input: string) => input, terms)
    onTestFinished(() => Promise.all([summaries.shutdown(), parts.shutdown()]).then(() => {}))
    expect(await summaries.job('summary').result()).toEqual([{ got: 'good' }, 'failed', 'late'])
    await expect(parts.job('dead').result()).rejects.toMatchObject({ name: 'RangeError' })
    await expect(parts.job('cancelled').result()).rejects.toThrow('not needed')
    expect(await summaries.schedules()).toMatchObject([
      { name: 'yearly', input: 'report', cron: '0 3 1 1 *', timeZone: 'Europe/Paris' },
    ])
  },
)

test('a stored debounced record is still replaced', async () => {
  const queue = await open(copyOfFixture())
  expect(await add(queue, [{ body: '0', key: 'k', keyedBy: 'item' }])).toEqual(['replaced'])
})

test('a repair keeps groups, limits, pauses and order', async () => {
  const dataDir = copyOfFixture()
  rmSync(join(dataDir, 'CURRENT'))
  expect((await repairLevelStore({ dataDir })).queues).toMatchObject([
    { name: 'parts', recovered: 4, lost: 0 },
    { name: 'plain', recovered: 1, lost: 0 },
    { name: 'summaries', recovered: 1, lost: 0 },
    { name: 'tenants', recovered: 7, damaged: 0, lost: 0 },
  ])
  await expectWhole(dataDir)
})

test.each<[string, (level: ClassicLevel) => Promise<void>]>([
  ['state', (level) => level.del('data/tenants/state')],
  ['group', (level) => level.put('data/tenants/group/', '{')],
])('a lost %s record names the repair, which says what was set in it', async (_, harm) => {
  const dataDir = copyOfFixture()
  await edit(dataDir, harm)
  const claiming = open(dataDir).then((queue) => claim(queue).finally(() => queue.close()))
  await expect(claiming).rejects.toThrow('pool repair')
  const { damage } = await repairLevelStore({ dataDir })
  expect(damage).toEqual([expect.stringMatching(/"tenants" has lost the (limits|"group)/)])
  expect(await (await open(dataDir)).counts()).toMatchObject({ waiting: 4, delayed: 2, dead: 1 })
})

const RICH = 'stores-v2/level-jobs'

/** All that can be read of the job queue of that fixture. Its writer stored what its release read. */
async function readRich(dataDir: string) {
  const queue = await levelDriver(dataDir, false).open('jobs', {
    jobs: true,
    clock: () => WRITTEN_AT,
  })
  try {
    return JSON.parse(JSON.stringify(await readJobQueue(queue)))
  } finally {
    await queue.close()
  }
}

const AS_RELEASED = JSON.parse(
  readFileSync(new URL(`../../fixtures/data/${RICH}.json`, import.meta.url), 'utf8'),
)

test('jobs in every state read as their release read them, and no old key is left', async () => {
  const dataDir = copyOfFixture(RICH)
  expect(await readRich(dataDir)).toMatchObject(AS_RELEASED)
  expect(
    await edit(dataDir, (level) => level.keys({ gt: 'data/jobs/', lt: 'data/jobs0' }).all()),
  ).toEqual([])
})

test('a migration that stops at any write goes on from there, also through a repair', async () => {
  const real = (ClassicLevel.prototype as Untyped)._chainedBatch
  let stops = 0
  for (; ; stops++) {
    const dataDir = copyOfFixture(RICH)
    let left = stops
    const spy = vi.spyOn(ClassicLevel.prototype as Untyped, '_chainedBatch')
    spy.mockImplementation(function (this: unknown, ...terms: unknown[]) {
      if (left-- <= 0) throw new Error('The process has gone')
      return real.apply(this, terms)
    })
    const opened = await levelDriver(dataDir, false)
      .open('jobs', { jobs: true, clock: () => WRITTEN_AT })
      .catch(() => undefined)
    spy.mockRestore()
    if (opened) {
      await opened.close()
      break
    }
    const version = await edit(dataDir, (level) => level.get('version'))
    expect(version).toBe(stops === 0 ? '1' : '3')
    if (stops % 4 === 0) {
      const copy = join(scratchDirectory(), 'data')
      cpSync(dataDir, copy, { recursive: true })
      await repairLevelStore({ dataDir: copy })
      const { jobs } = await readRich(copy)
      expect(jobs, `repaired after ${stops} writes`).toMatchObject(
        AS_RELEASED.jobs.map(({ id, state, body }) => ({ id, state, body })),
      )
    }
    expect(await readRich(dataDir), `after ${stops} writes`).toMatchObject(AS_RELEASED)
  }
  expect(stops).toBeGreaterThan(12)
}, 60_000)

test('two opens at once share one migration', async () => {
  const dataDir = copyOfFixture()
  const queues = await Promise.all([open(dataDir), open(dataDir)])
  for (const queue of queues) expect(await queue.counts()).toMatchObject({ waiting: 4, delayed: 2 })
})

test('a listing migrates nothing', async () => {
  const dataDir = copyOfFixture()
  expect(await levelDriver(dataDir).list()).toHaveLength(4)
  expect(await edit(dataDir, (level) => level.get('version'))).toBe('1')
})

test("the clock's skew is carried over", async () => {
  const dataDir = copyOfFixture(RICH)
  vi.useFakeTimers({ toFake: ['Date', 'performance'], now: WRITTEN_AT + 5 * HOUR })
  onTestFinished(() => void vi.useRealTimers())
  const queue = await levelDriver(dataDir, false).open('skewed', {})
  onTestFinished(() => queue.close())
  vi.advanceTimersByTime(1000)
  expect((await queue.counts()).nextDelayed).toBe(HOUR - 1000)
})

test('items that the old state counts and that are missing are told to onError', async () => {
  const dataDir = copyOfFixture()
  await edit(dataDir, (level) => level.del('data/plain/back/0000000000000000'))
  const onError = vi.fn()
  await (await levelDriver(dataDir, false).open('plain', { onError })).close()
  expect(onError.mock.calls).toMatchObject([[{ message: expect.stringContaining('1 items of') }]])
})

test('a job that is done does not run again when the deletion of its entry was lost', async () => {
  const dataDir = copyOfFixture(RICH)
  const entry = '1 done - 0 0 0 0 0\n"done"'
  await edit(dataDir, (level) => level.put('data/jobs/back/0000000000000999', entry))
  await repairLevelStore({ dataDir })
  expect((await readRich(dataDir)).claimed).toEqual(AS_RELEASED.claimed)
})

test('a damaged directory in format 1 is repaired', async () => {
  const dataDir = copyOfFixture('stores-v1/level')
  rmSync(join(dataDir, 'CURRENT'))
  expect((await repairLevelStore({ dataDir })).queues).toEqual([
    { name: 'mail: é', recovered: 8, damaged: 0, lost: 0 },
    { name: 'plain', recovered: 2, damaged: 0, lost: 0 },
  ])
  expect(await (await open(dataDir, 'mail: é')).has('waiting')).toBe(true)
})

test('a group that is empty leaves nothing behind, once its window has passed', async () => {
  const [dataDir, time] = [scratchDirectory(), { now: WRITTEN_AT }]
  const queue = await open(dataDir, 'jobs', time)
  await queue.control({
    kind: 'options',
    options: { perGroup: { rate: { limit: 9, interval: 100 } } },
  })
  await add(queue, [{ body: '1', group: 'a' }])
  await (await claim(queue)).finish()
  time.now += 100
  expect((await claim(queue)).nextDue).toBeUndefined()
  await queue.close()
  const keys = await edit(dataDir, (level) => level.keys().all())
  expect(keys.filter((key) => /^q\/jobs\/.*\//.test(key))).toEqual(['q/jobs/receipt/0'])
})
