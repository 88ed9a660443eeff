import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { ClassicLevel } from 'classic-level'
import { expect, onTestFinished, test } from 'vitest'
import type { QueueDriver } from '../../../src/drivers/contract/queue.js'
import { levelDriver } from '../../../src/drivers/local/level/driver.js'
import { repairLevelStore } from '../../../src/drivers/local/level/repair/index.js'
import { type JobContext, openJobQueue } from '../../../src/index.js'
import { scratchDirectory } from '../../stores/conformance.js'
import { add, claim } from '../hints.js'
import { edit } from './directory.js'

const FIXTURE = fileURLToPath(new URL('../../fixtures/data/stores-v2/level', import.meta.url))
const WRITTEN_AT = 1_800_000_000_000

function copyOfFixture(): string {
  const dataDir = join(scratchDirectory(), 'data')
  cpSync(FIXTURE, dataDir, { recursive: true })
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
    options: { perGroup: { rate: { limit: 1, interval: 100 } }, debounce: { wait: 500 } },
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
  expect(await add(await open(copyOfFixture()), [{ body: '0', key: 'k' }])).toEqual(['replaced'])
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
  expect(damage).toEqual([expect.stringMatching(/limits.* of queue "tenants" are lost/)])
  expect(await (await open(dataDir)).counts()).toMatchObject({ waiting: 4, delayed: 2, dead: 1 })
})

test('only what format 1 cannot hold raises a queue, and only that queue', async () => {
  const dataDir = scratchDirectory()
  const [plain, raised] = [await open(dataDir, 'plain'), await open(dataDir, 'raised')]
  await add(plain, [{ body: '1', cost: 2, meta: 'm', priority: 0 }])
  await plain.control({ kind: 'resume', group: 'a' })
  await plain.control({ kind: 'overrides', overrides: null })
  await plain.control({ kind: 'options', options: { fleet: null } })
  await add(raised, [{ body: '1', priority: 1 }])
  await Promise.all([plain.close(), raised.close()])
  const keys = ['version', 'data/plain/state', 'data/raised/state']
  expect(await edit(dataDir, (level) => level.getMany(keys))).toEqual([
    '1',
    expect.stringMatching(/^\{"front"/),
    expect.stringMatching(/^format 2\n/),
  ])
})

test('a queue in a later format is refused, by a repair too', async () => {
  const dataDir = copyOfFixture()
  await edit(dataDir, (level) => level.put('data/tenants/state', 'format 3\n{}'))
  await expect(open(dataDir)).rejects.toThrow('Upgrade')
  await expect(repairLevelStore({ dataDir })).rejects.toThrow('Upgrade')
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
  expect(keys.filter((key) => /^data\/jobs\/.*\//.test(key))).toEqual([])
})
