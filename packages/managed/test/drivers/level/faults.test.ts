import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { inspect } from 'node:util'
import { ClassicLevel } from 'classic-level'
import { expect, onTestFinished, test, vi } from 'vitest'
import { levelStore } from '../../../src/api/stores/level.js'
import {
  add,
  assertCounts,
  claim,
  dead,
  done,
  drain,
  HOUR,
  numbered,
  release,
  settleAll,
} from '../../../src/custom-store/suite/rig.js'
import type { JobDriver } from '../../../src/drivers/contract/jobs.js'
import { levelDriver } from '../../../src/drivers/local/level/driver.js'
import { lockDirectory } from '../../../src/drivers/local/level/owner-lock.js'
import { repairLevelStore } from '../../../src/drivers/local/level/repair/index.js'
import { startChild } from '../../stores/child.js'
import { open, scratchDirectory } from '../../stores/conformance.js'
import { openJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'
import { edit, keyOfItem, using } from './directory.js'

const openIn = (dataDir: string, name?: string) => open(levelStore({ dataDir }), name)

const keysUnder = (dataDir: string, range: string) =>
  edit(dataDir, (level) => level.keys({ gt: `q/jobs/${range}/`, lt: `q/jobs/${range}0` }).all())

function hasPrlimit(): boolean {
  if (spawnSync('prlimit', ['--version']).status === 0) return true
  const advice = 'A full disk is made with prlimit, from util-linux, which was not found'
  if (process.env.CI === 'true') throw new Error(advice)
  console.warn(advice)
  return false
}

function spyOnLevel(method: string) {
  const spy = vi.spyOn(ClassicLevel.prototype as Untyped, method)
  onTestFinished(() => spy.mockRestore())
  return spy
}

const TRY_TO_OPEN = `
const opened = levelStore({ dataDir: argument }).open('jobs', { unique: false })
console.log(await opened.then(() => 'opened', (error) => error.code))`

test.each([3, 40, 333])(
  'a kill after %i steps loses no record and strands no key',
  async (steps) => {
    const dataDir = scratchDirectory()
    const child = startChild(
      `import { writeSync } from 'node:fs'
    const queue = await levelStore({ dataDir: argument }).open('jobs', { unique: true })
    void (async () => {
      for (let n = 0; ; n++) {
        await rig.add(queue, [{ body: String(n), key: String(n) }])
        writeSync(1, 'pushed ' + n + '\\n')
      }
    })()
    for (;;) {
      const lease = await rig.claim(queue, { max: 1 })
      for (const body of lease.bodies) writeSync(1, 'handled ' + body + '\\n')
      await rig.settleAll(queue, lease, rig.done)
    }`,
      dataDir,
    )
    const seen = { pushed: [] as string[], handled: [] as string[] }
    for (let line = await child.line(); line; line = await child.line()) {
      const [what, body] = line.split(' ')
      seen[what].push(body)
      if (--steps === 0) child.process.kill('SIGKILL')
    }
    await child.exited

    const queue = await openIn(dataDir)
    const bodies = numbered(seen.pushed.length + 2)
    const taken = await Promise.all(bodies.map((body) => queue.has(body)))
    const left = await drain(queue)
    expect(seen.pushed).not.toEqual([])
    expect([...seen.handled, ...left]).toEqual(expect.arrayContaining(seen.pushed))
    expect(bodies.filter((_, index) => taken[index])).toEqual(left)
  },
)

test("opening frees a killed owner's leases at once, in order, and marks what they held", async () => {
  const dataDir = scratchDirectory()
  const child = startChild(
    `const queue = await levelStore({ dataDir: argument }).open('jobs', { unique: false })
    await rig.add(queue, rig.numbered(7))
    const first = await rig.claim(queue, { max: 1 })
    const second = await rig.claim(queue, { max: 4 })
    await rig.settleAll(queue, first, rig.done)
    await rig.claim(queue, { max: 1 })
    await queue.settle(second.token, [rig.done(second.records[1])])
    process.kill(process.pid, 'SIGKILL')`,
    dataDir,
  )
  await child.exited
  const queue = await openIn(dataDir)
  await assertCounts(queue, { waiting: 5 })
  const { records } = await claim(queue)
  expect(records.map(({ body, lost }) => `${body}:${lost}`).join(' ')).toBe('1:3 3:3 4:3 5:1 6:0')
})

test('a repair is refused with the directory and what to do, until its holder has gone', async () => {
  const dataDir = scratchDirectory()
  const owner = startChild(`${TRY_TO_OPEN}; for await (const _ of requests());`, dataDir)
  expect(await owner.line()).toBe('opened')
  const error = await repairLevelStore({ dataDir }).catch((error) => error)
  expect(error.code).toBe('ERR_STORE_LOCKED')
  expect(error.message).toContain(dataDir)
  expect(error.message).toContain('Stop that process')
  expect(inspect(error)).not.toMatch(/\0|\\x00/)
  owner.process.kill()
  await owner.exited
  await assertCounts(await openIn(dataDir), {})
})

test('all spellings of a path share one handle, which keeps its lock until the last closes', async () => {
  const parent = scratchDirectory()
  const dataDir = join(parent, 'data')
  const first = await openIn(dataDir)
  symlinkSync(dataDir, join(parent, 'link'))
  const spellings = [join(parent, 'link'), `${dataDir}/../data/`, relative('.', dataDir)]
  for (const queue of await Promise.all(spellings.map((path) => openIn(path)))) {
    await add(queue, ['a'])
    await queue.close()
  }
  await assertCounts(first, { waiting: 3 })
  await expect(lockDirectory(dataDir)).rejects.toMatchObject({ code: 'ERR_STORE_LOCKED' })
  await first.close()
  expect(await startChild(TRY_TO_OPEN, dataDir).line()).toBe('opened')
})

test('a directory can be opened while it is being closed', async () => {
  const dataDir = scratchDirectory()
  let queue = await openIn(dataDir)
  for (let round = 0; round < 10; round++) {
    await add(queue, ['a'])
    ;[, queue] = await Promise.all([queue.close(), openIn(dataDir)])
  }
  await assertCounts(queue, { waiting: 10 })
})

test.skipIf(!hasPrlimit())('a full disk refuses the push, and what follows is kept', async () => {
  const dataDir = scratchDirectory()
  const child = startChild(
    `const queue = await levelStore({ dataDir: argument }).open('jobs', { unique: true })
    await rig.add(queue, ['running'])
    const lease = await rig.claim(queue)
    console.log('ready')
    for await (const key of requests()) {
      const call = key === 'finish'
        ? rig.settleAll(queue, lease, rig.done).then(() => 'finished')
        : rig.add(queue, [{ body: key.padEnd(3000), key }], { token: key }).then(String)
      console.log(await call.catch((error) => error.code))
    }`,
    dataDir,
  )
  await child.line()
  const limitFiles = (bytes: string) =>
    execFileSync('prlimit', [`--pid=${child.process.pid}`, `--fsize=${bytes}:`])

  // The limit tears a record in the middle, as a disk does when it fills.
  limitFiles('20000')
  let stored = 0
  while ((await child.ask(String(stored))) === 'added') stored++
  expect(stored).toBeGreaterThan(0)
  limitFiles('0')
  expect(await child.ask(String(stored))).toBe('ERR_STORE_UNAVAILABLE')
  expect(await child.ask('finish')).toBe('ERR_STORE_UNAVAILABLE')

  limitFiles('unlimited')
  for (; stored < 40; stored++) expect(await child.ask(String(stored))).toBe('added')
  expect(await child.ask('finish')).toBe('finished')
  child.process.kill('SIGKILL')
  await child.exited
  const bodies = await drain(await openIn(dataDir))
  expect(bodies.map((body) => body.trim())).toEqual(numbered(40))
})

test('a write that fails takes no lease from its holder', async () => {
  const queue = await openIn(scratchDirectory())
  await add(queue, ['a', 'b'])
  const lease = await claim(queue, { max: 1 })
  spyOnLevel('_chainedBatch').mockImplementationOnce(() => {
    throw new Error('No space left on device')
  })
  const failed = await Promise.allSettled([settleAll(queue, lease, done), claim(queue)])
  expect(failed.map(({ status }) => status)).toEqual(['rejected', 'rejected'])
  expect((await claim(queue)).bodies).toEqual(['b'])
  await settleAll(queue, lease, done)
  await assertCounts(queue, { active: 1 })
})

test('a damaged or missing record is handed over as such, and its key comes free', async () => {
  const dataDir = scratchDirectory()
  const before = await openIn(dataDir)
  await add(
    before,
    numbered(4).map((body) => ({ body, key: body })),
  )
  await before.close()
  await edit(dataDir, async (level) => {
    await level.put(await keyOfItem(level, '1'), 'rubbish')
    await level.del(await keyOfItem(level, '2'))
  })
  const queue = await openIn(dataDir)
  const lease = await claim(queue)
  expect(lease.bodies).toEqual(['0', 'rubbish', '', '3'])
  await settleAll(queue, lease, (record) => (record.damaged ? dead(record) : done(record)))
  const buried = await queue.listDead({ offset: 0, limit: 9 })
  expect(buried.map((record) => record.body)).toEqual(['rubbish', ''])
  expect([await queue.has('1'), await queue.has('2')]).toEqual([false, false])
})

test('the flow of records never scans, so deleted keys cannot slow it', async () => {
  const dataDir = scratchDirectory()
  const before = await openIn(dataDir)
  await add(before, [{ body: 'late', delay: HOUR }, ...numbered(3000)])
  await claim(before)
  await before.close()
  const queue = await openIn(dataDir)
  // The first claim reads the start of the indexes of groups.
  await claim(queue, { max: 1 }).then((lease) => settleAll(queue, lease, release))
  const scans = spyOnLevel('_iterator')
  await add(queue, [{ body: 'last', key: 'k' }])
  expect(await drain(queue)).toHaveLength(3001)
  await assertCounts(queue, { delayed: 1 })
  expect(scans).not.toHaveBeenCalled()
  await queue.clear()
  expect(scans).toHaveBeenCalled()
})

test('concurrent calls on the queues of a directory share one write', async () => {
  const dataDir = scratchDirectory()
  const queues = [await openIn(dataDir, 'a'), await openIn(dataDir, 'b')]
  const writes = spyOnLevel('_chainedBatch')
  await Promise.all(numbered(100).map((body, index) => add(queues[index % 2], [body])))
  expect(writes).toHaveBeenCalledTimes(1)
})

test.each([
  [undefined, [true, false, false]],
  [true, [true, true, true]],
  [false, [false, false, false]],
])('with sync %s a push, a claim and a settlement wait for the disk: %j', async (sync, waits) => {
  const dataDir = scratchDirectory()
  const queue = await open(levelStore({ dataDir, sync }))
  const quick = await open(levelStore({ dataDir, sync: false }), 'quick')
  const batches = spyOnLevel('_chainedBatch')
  await add(quick, ['a'])
  const writes = vi.spyOn(Object.getPrototypeOf(batches.mock.results[0].value), '_write')
  onTestFinished(() => writes.mockRestore())
  await add(queue, ['a'])
  await settleAll(queue, await claim(queue), done)
  await add(quick, ['a'])
  expect(writes.mock.calls).toMatchObject([...waits, false].map((sync) => [{ sync }]))
})

test('by default a cancel, a pause and a clear wait for the disk', async () => {
  const queue = await openJobs(undefined, { type: 'level', dataDir: scratchDirectory() })
  const batches = spyOnLevel('_chainedBatch')
  const [job] = await queue.addMany([1, 2])
  const writes = vi.spyOn(Object.getPrototypeOf(batches.mock.results[0].value), '_write')
  onTestFinished(() => writes.mockRestore())
  for (const change of [() => job?.cancel(), () => queue.fleet.pause(), () => queue.clear()]) {
    writes.mockClear()
    await change()
    expect(writes).toHaveBeenCalledWith(expect.objectContaining({ sync: true }))
  }
})

test('jobs that have values are removed in one write, and not in one each', async () => {
  const queue = await levelDriver(scratchDirectory(), false).open('jobs', { jobs: true })
  onTestFinished(() => queue.close())
  const jobs = queue.jobs as JobDriver
  const ids = numbered(50)
  const valuesOf = (id: string) => [{ space: `job:${id}`, name: 'step', text: '1' }]
  const records = ids.map((id) => ({ body: id, job: { id, values: valuesOf(id) } }))
  await queue.add(records, { capacity: Infinity, token: 't' })
  await queue.clear()
  const writes = spyOnLevel('_chainedBatch')
  await jobs.prune({ keep: 0, maxKept: 0, grace: 0 })
  expect(writes).toHaveBeenCalledTimes(1)
  expect(await queue.transfer?.dumpValues(undefined)).toEqual({ entries: [] })
})

test('a push that is repeated after a restart is stored once', async () => {
  const dataDir = scratchDirectory()
  for (const _ of [1, 2]) {
    const queue = await openIn(dataDir)
    expect(await add(queue, ['a'], { token: 'same' })).toEqual(['added'])
    await assertCounts(queue, { waiting: 1 })
    await queue.close()
  }
})

test.skipIf(process.platform === 'win32')('a new directory is private to its user', async () => {
  const dataDir = join(scratchDirectory(), 'new', 'data')
  await openIn(dataDir)
  expect(statSync(dataDir).mode & 0o777).toBe(0o700)
})

test('an unknown option is refused', () => {
  expect(() => levelStore({ dataDir: 'a', snyc: true } as Untyped)).toThrow('Did you mean sync?')
})

test('items that were pushed together are settled, retried and deleted one by one', async () => {
  const dataDir = scratchDirectory()
  const bodies = numbered(100).map((n) => `${n}\né😀`)
  await using(dataDir, (queue) =>
    add(
      queue,
      bodies.map((body) => ({ body, key: body })),
    ),
  )
  expect(await keysUnder(dataDir, 'record')).toEqual([])
  await using(dataDir, async (queue) => {
    const { token, records } = await claim(queue, { max: 50 })
    const outcomes = [done, release, dead]
    await queue.settle(
      token,
      records.slice(0, 48).map((record, at) => outcomes[at % 3](record)),
    )
  })
  await using(dataDir, async (queue) => {
    expect([await queue.has(bodies[99]), await queue.has(bodies[0])]).toEqual([true, false])
    const released = bodies.filter((_, at) => at < 48 && at % 3 === 1)
    const expected = [...bodies.slice(48, 50), ...released, ...bodies.slice(50)]
    expect(await drain(queue)).toEqual(expected)
    expect(await queue.clearDead()).toBe(16)
  })
  expect([await keysUnder(dataDir, 'record'), await keysUnder(dataDir, 'pack')]).toEqual([[], []])
})

test('a drained queue leaves only its bookkeeping', async () => {
  const dataDir = scratchDirectory()
  const queue = await openIn(dataDir)
  await add(queue, [{ body: 'a', key: 'k' }, 'b', { body: 'c', key: 'late', delay: HOUR }])
  await drain(queue)
  await queue.clear()
  await queue.close()
  const keys = await edit(dataDir, (level) => level.keys().all())
  expect(keys.filter((key) => /^q\/jobs\/.*\//.test(key))).toEqual(['q/jobs/receipt/0'])
})

test.each([
  ['a newer format', 'version', '4', 'Upgrade'],
  ["another program's database", 'theirs', 'data', "another program's"],
])('%s is refused, and left as it is', async (_, key, value, advice) => {
  const dataDir = scratchDirectory()
  await edit(dataDir, (level) => level.put(key, value))
  await expect(openIn(dataDir)).rejects.toMatchObject({
    code: 'ERR_STORE_FORMAT',
    message: expect.stringContaining(advice),
  })
  expect(await edit(dataDir, (level) => level.iterator().all())).toEqual([[key, value]])
})

test('a dataDir that cannot be one is named in the error', async () => {
  const file = join(scratchDirectory(), 'file')
  writeFileSync(file, '')
  await expect(openIn(file)).rejects.toMatchObject({
    code: 'ERR_STORE_UNAVAILABLE',
    message: expect.stringContaining(file),
  })
  expect(() => levelStore({ dataDir: '' })).toThrow(TypeError)
})

test('listing a directory that is not there creates nothing', async () => {
  const dataDir = join(scratchDirectory(), 'absent')
  expect(await levelStore({ dataDir }).list()).toEqual([])
  expect(existsSync(dataDir)).toBe(false)
})
