import { rmSync } from 'node:fs'
import { join } from 'node:path'
import type { ClassicLevel } from 'classic-level'
import { expect, onTestFinished, test } from 'vitest'
import type { JobDriver } from '../../../src/drivers/contract/jobs.js'
import { levelDriver } from '../../../src/drivers/local/level/driver.js'
import { repairLevelStore } from '../../../src/drivers/local/level/repair/index.js'
import { scratchDirectory } from '../../stores/conformance.js'
import { add, claim } from '../hints.js'
import { edit } from './directory.js'

const ERROR = { name: 'Error', message: 'no' }
const IDS = ['done', 'dead', 'active', 'é_1', 'cancelled', 'last', 'delayed', 'blocked']
const FOLLOWED = 'q/jobs/record/é_1'

async function open(dataDir: string) {
  const queue = await levelDriver(dataDir, false).open('jobs', { unique: false, jobs: true })
  onTestFinished(() => queue.close())
  return { queue, jobs: queue.jobs as JobDriver }
}

/** A closed directory with a job in each state. */
async function filled(): Promise<string> {
  const dataDir = join(scratchDirectory(), 'data')
  const { queue, jobs } = await open(dataDir)
  const values = [{ space: 'job:blocked', name: 'after', text: 'é_1' }]
  await add(queue, [
    ...IDS.slice(0, 6).map((id) => ({ body: `"${id}"`, job: { id } })),
    { body: '"delayed"', delay: 3_600_000, job: { id: 'delayed' } },
    { body: '"blocked"', group: 'g', job: { id: 'blocked', blocked: true, values } },
  ])
  await jobs.follow('notices', [{ id: 'é_1', tag: 't' }])
  await jobs.cancel('cancelled', ERROR)
  const { token, records } = await claim(queue, 3)
  await queue.settle(token, [
    { kind: 'done', record: records[0], result: '42' },
    { kind: 'dead', record: records[1], history: records[1].history, error: ERROR },
  ])
  await queue.close()
  return dataDir
}

test.each<[string, (dataDir: string) => unknown]>([
  ['CURRENT', (dataDir) => rmSync(join(dataDir, 'CURRENT'))],
  ['its state', (dataDir) => edit(dataDir, (level) => level.del('q/jobs/state'))],
])('a job queue that lost %s is repaired with its jobs, results and values', async (_, harm) => {
  const dataDir = await filled()
  await harm(dataDir)
  await expect(open(dataDir)).rejects.toThrow('pool repair')
  expect((await repairLevelStore({ dataDir })).queues).toMatchObject([{ recovered: 8, damaged: 0 }])
  const { queue, jobs } = await open(dataDir)
  const states = [
    'done',
    'dead',
    'waiting',
    'waiting',
    'cancelled',
    'waiting',
    'delayed',
    'blocked',
  ]
  expect(await jobs.get(IDS, { bodies: true })).toMatchObject(
    IDS.map((id, at) => ({ id, body: `"${id}"`, state: states[at] })),
  )
  expect((await jobs.list({ state: 'done', limit: 9 })).entries).toMatchObject([{ result: '42' }])
  expect((await jobs.values('job:blocked', { limit: 9 })).entries).toMatchObject([{ text: 'é_1' }])
  await jobs.cancel('é_1', ERROR)
  expect((await jobs.values('notices', { limit: 9 })).entries).toHaveLength(1)
  await jobs.write({ change: { id: 'blocked', kind: 'unblock' } })
  await queue.retryDead(['dead'])
  const { records } = await claim(queue, 9)
  expect(records.map(({ id }) => id).sort()).toEqual(['active', 'blocked', 'dead', 'last'])
})

test.each<[string, (level: ClassicLevel) => Promise<void>, object]>([
  ['is gone', (level) => level.del(FOLLOWED), { lost: 1 }],
  [
    'has changed',
    async (level) => level.put(FOLLOWED, `${await level.get(FOLLOWED)}0`),
    { damaged: 1 },
  ],
])('a job whose input %s is handed over as damaged, so that it ends', async (_, harm, told) => {
  const dataDir = await filled()
  await edit(dataDir, harm)
  expect((await repairLevelStore({ dataDir })).queues).toMatchObject([{ recovered: 7, ...told }])
  const { queue, jobs } = await open(dataDir)
  const { token, records } = await claim(queue, 9)
  const damaged = records.filter((record) => record.damaged)
  expect(damaged).toMatchObject([{ id: 'é_1' }])
  await queue.settle(token, [
    { kind: 'dead', record: damaged[0], history: damaged[0].history, error: ERROR },
  ])
  expect((await jobs.values('notices', { limit: 9 })).entries).toMatchObject([
    { text: expect.stringMatching(/^dead\nt\n/) },
  ])
})

test('a changed result is never given out', async () => {
  const dataDir = await filled()
  const key = 'q/jobs/record/done'
  await edit(dataDir, async (level) =>
    level.put(key, `${await level.get(key)}`.replace('"42"', '"43"')),
  )
  const { jobs } = await open(dataDir)
  await expect(jobs.get(['done'], { bodies: false })).rejects.toThrow('pool repair')
})

test('a changed value is never given out, and a repair tells of it', async () => {
  const dataDir = await filled()
  await edit(dataDir, async (level) => {
    const [[key, text]] = await level.iterator({ gt: 'q/jobs/value/', limit: 1 }).all()
    await level.put(key, `${text}0`)
  })
  const { queue, jobs } = await open(dataDir)
  await expect(jobs.values('job:blocked', { limit: 9 })).rejects.toThrow('pool repair')
  await queue.close()
  const { damage } = await repairLevelStore({ dataDir })
  expect(damage).toEqual([expect.stringContaining('"value/job%003ablocked/')])
})

test('a blocked job whose record is rubbish leaves nothing blocked once it is cleared', async () => {
  const dataDir = await filled()
  await edit(dataDir, (level) => level.put('q/jobs/record/blocked', 'rubbish'))
  const { queue, jobs } = await open(dataDir)
  await expect(jobs.cancel('blocked', ERROR)).rejects.toThrow('pool repair')
  expect(await queue.clear('g')).toBe(1)
  expect(await queue.counts()).toMatchObject({ blocked: 0 })
  expect(await queue.groups({ limit: 9 })).toMatchObject({ entries: [{ group: '' }] })
})
