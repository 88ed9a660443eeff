import { hash } from 'node:crypto'
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import type { ClassicLevel } from 'classic-level'
import { expect, onTestFinished, test, vi } from 'vitest'
import { levelStore } from '../../../src/api/stores/level.js'
import {
  add,
  assertCounts,
  claim,
  claimWhenDue,
  dead,
  done,
  drain,
  HOUR,
  numbered,
  release,
  settleAll,
} from '../../../src/custom-store/suite/rig.js'
import { levelDriver } from '../../../src/drivers/local/level/driver.js'
import { repairLevelStore } from '../../../src/drivers/local/level/repair/index.js'
import { open, scratchDirectory } from '../../stores/conformance.js'
import { add as addRecords } from '../hints.js'
import { edit, filesOf, keyOfItem, pathOf, using, warnings } from './directory.js'

const ITEMS = numbered(400).map((n) => `"${n} ${hash('sha256', n)}"`)

const NAMES_REPAIR = {
  code: 'ERR_STORE_FORMAT',
  message: expect.stringContaining('pool repair --data'),
}

/** A repair leaves its copy beside it. */
const newDataDir = (): string => join(scratchDirectory(), 'data')

/** A closed directory with 300 of the items in a table, and the rest in ten writes of its log. */
async function filled(group?: string): Promise<string> {
  const dataDir = newDataDir()
  for (const [from, to, step] of [
    [0, 300, 300],
    [300, 400, 10],
  ] as const) {
    const queue = await levelDriver(dataDir, false).open('jobs', { unique: false })
    for (let at = from; at < to; at += step) {
      await addRecords(
        queue,
        ITEMS.slice(at, at + step).map((body) => ({ body, group })),
      )
    }
    await queue.close()
  }
  return dataDir
}

function change(file: string, how: (bytes: Buffer) => unknown): void {
  const bytes = readFileSync(file)
  how(bytes)
  writeFileSync(file, bytes)
}

const flip = (bytes: Buffer, bit: number): number =>
  bytes.writeUInt8(bytes.readUInt8(bit >> 3) ^ (1 << (bit & 7)), bit >> 3)

const SEEDS = Number(process.env.DAMAGE_SEEDS ?? 12)

const HARMS = ['flip', 'garble', 'cut', 'remove'] as const

test.each(HARMS.flatMap((harm) => [false, true].map((grouped) => [harm, grouped] as const)))(
  'after a %s in a closed directory (groups: %s) no item is changed, no loss untold and no file deleted',
  async (harm, grouped) => {
    const original = await filled(grouped ? 'tenant' : undefined)
    const names = readdirSync(original).filter((name) => !/^LO/.test(name))
    const told = warnings()
    for (let seed = 1; seed <= (harm === 'remove' ? names.length : SEEDS); seed++) {
      const below = (bound: number, draw = 0): number =>
        hash('sha256', `${harm} ${seed} ${draw}`, 'buffer').readUInt32LE() % bound
      const dataDir = newDataDir()
      cpSync(original, dataDir, { recursive: true })
      const file = join(dataDir, names[seed % names.length] as string)
      const { size } = statSync(file)
      const at = below(size)
      if (harm === 'flip') change(file, (bytes) => flip(bytes, 8 * at + below(8, 1)))
      if (harm === 'garble') change(file, (b) => b.fill(below(256, 1), at, Math.min(size, at + 40)))
      if (harm === 'cut') truncateSync(file, at)
      if (harm === 'remove') rmSync(file)

      const where = `seed ${seed}: ${file} at ${at}`
      const before = filesOf(dataDir)
      const found = await using(dataDir, drain).catch((error: Error) => error)
      if (Array.isArray(found)) {
        expect(found, where).toEqual(ITEMS)
        continue
      }
      expect(found, where).toMatchObject(NAMES_REPAIR)
      expect(filesOf(dataDir), where).toEqual(before)

      const { copy, damage, queues } = await repairLevelStore({ dataDir })
      expect(filesOf(copy), where).toEqual(before)
      expect(damage, where).not.toEqual([])
      told.length = 0
      const recovered = new Set(await using(dataDir, drain))
      expect([...recovered], where).toEqual(ITEMS.filter((item) => recovered.has(item)))
      expect([queues[0]?.recovered, told], where).toEqual([recovered.size, []])
      if (file.endsWith('.ldb')) expect(queues[0]?.lost, where).toBe(400 - recovered.size)
      else if (!file.endsWith('.log')) expect(recovered.size, where).toBe(400)
    }
  },
  600_000,
)

test.each([
  ['a table', '.ldb', 8 * 5000],
  ['a log', '.log', 8 * 3000],
  ["the length of a log's record", '.log', 8 * 5 + 6],
  ["the checksum of a log's record", '.log', 3],
])('a flipped bit in %s is refused, and a repair corrects it', async (_, ending, bit) => {
  const dataDir = await filled()
  change(pathOf(dataDir, ending), (bytes) => flip(bytes, bit))
  const before = filesOf(dataDir)
  await expect(using(dataDir, drain)).rejects.toMatchObject(NAMES_REPAIR)
  expect(filesOf(dataDir)).toEqual(before)
  const { damage } = await repairLevelStore({ dataDir })
  expect(damage).toEqual([expect.stringContaining(`flipped bit in byte ${bit >> 3}`)])
  expect(await using(dataDir, drain)).toEqual(ITEMS)
})

test('a repair loses only the write that a log was garbled in, and counts its items', async () => {
  // With a group they are in no pack, which a later write would hold again.
  const dataDir = await filled('tenant')
  change(pathOf(dataDir, '.log'), (bytes) => bytes.write('garbled', bytes.indexOf('"315 ')))
  const { queues } = await repairLevelStore({ dataDir })
  expect(queues).toEqual([{ name: 'jobs', recovered: 390, damaged: 0, lost: 10 }])
})

test('a repair recovers the blocks before the cut in a table', async () => {
  const dataDir = await filled()
  const table = pathOf(dataDir, '.ldb')
  truncateSync(table, statSync(table).size - 60)
  await repairLevelStore({ dataDir })
  expect(await using(dataDir, drain)).toEqual(ITEMS)
})

test('a log that a crash left unfinished opens with a warning, and no temporary directory', async () => {
  const dataDir = await filled()
  vi.stubEnv('TMPDIR', join(dataDir, 'absent'))
  onTestFinished(() => void vi.unstubAllEnvs())
  rmSync(join(dataDir, 'CLOSED'))
  truncateSync(pathOf(dataDir, '.log'), statSync(pathOf(dataDir, '.log')).size - 9)
  const told = warnings()
  expect(await using(dataDir, drain)).toEqual(ITEMS.slice(0, 390))
  expect(told).toEqual([expect.stringContaining('unfinished write')])
})

test.each(['20261225.log', '1.log', '000002.log', '2026.sst', 'MANIFEST-7', 'LOG'])(
  "a user's %s is named, and left as it is",
  async (name) => {
    for (const dataDir of name === 'LOG'
      ? [scratchDirectory()]
      : [scratchDirectory(), await filled()]) {
      writeFileSync(join(dataDir, name), 'an application wrote this\n')
      const before = filesOf(dataDir)
      await expect(using(dataDir, drain)).rejects.toThrow(`delete: ${name}.`)
      expect(filesOf(dataDir)).toEqual(before)
    }
  },
)

test("a repair keeps the user's files, and refuses a directory that has only those", async () => {
  const [dataDir, other] = [await filled(), scratchDirectory()]
  for (const path of [dataDir, other]) writeFileSync(join(path, '20261225.log'), 'mine\n')
  await repairLevelStore({ dataDir })
  await expect(repairLevelStore({ dataDir: other })).rejects.toThrow('holds no queues')
  for (const path of [dataDir, other]) expect(existsSync(join(path, '20261225.log'))).toBe(true)
})

test('a directory without CURRENT is not listed as empty', async () => {
  const dataDir = await filled()
  rmSync(join(dataDir, 'CURRENT'))
  await expect(levelStore({ dataDir }).list()).rejects.toMatchObject(NAMES_REPAIR)
})

const STATE = 'q/jobs/state'

test.each<[string, (level: ClassicLevel) => Promise<void>]>([
  ['missing state', (level) => level.del(STATE)],
  ['garbled state', (level) => level.put(STATE, '{"front":')],
  ['state of another shape', (level) => level.put(STATE, '{}')],
  [
    'state that counts too few',
    async (level) => level.put(STATE, `${await level.get(STATE)}`.replace('"tail":3', '"tail":2')),
  ],
  ['garbled lease', (level) => level.put('q/jobs/lease/0', 'null')],
  ['missing lease', (level) => level.del('q/jobs/lease/0')],
])('a %s stops its own queue alone, until a repair', async (_, harm) => {
  const dataDir = newDataDir()
  await using(dataDir, (queue) => add(queue, numbered(3)).then(() => claim(queue, { max: 1 })))
  await edit(dataDir, harm)
  await using(
    dataDir,
    async (other) => {
      let refused: unknown
      void using(dataDir, drain).then(
        (items) => (refused = items),
        (error) => (refused = error),
      )
      while (!refused) expect(await add(other, ['a'])).toEqual(['added'])
      expect(refused).toMatchObject(NAMES_REPAIR)
    },
    'other',
  )
  await repairLevelStore({ dataDir })
  expect(await using(dataDir, drain)).toEqual(numbered(3))
})

test('a delayed record that is missing is handed over as damaged', async () => {
  const dataDir = newDataDir()
  await using(dataDir, (queue) => add(queue, [{ body: 'a', delay: 1 }]))
  await edit(dataDir, async (level) => level.del(await keyOfItem(level, 'a')))
  expect((await using(dataDir, claimWhenDue)).records).toMatchObject([{ damaged: true }])
})

test.each(['delayed', 'page'])(
  'a lost %s key names the repair, which loses nothing',
  async (range) => {
    const dataDir = newDataDir()
    await using(dataDir, (queue) => add(queue, [...numbered(40), { body: '40', delay: 1 }]))
    await edit(dataDir, (level) => level.clear({ gt: `q/jobs/${range}/`, lt: `q/jobs/${range}0` }))
    await expect(using(dataDir, drain)).rejects.toThrow('pool repair')
    await repairLevelStore({ dataDir })
    expect(await using(dataDir, drain)).toEqual(numbered(41))
  },
)

test('a large item that has changed is handed over as damaged', async () => {
  const dataDir = newDataDir()
  await using(dataDir, (queue) => add(queue, ['x'.repeat(5000)]))
  await edit(dataDir, async (level) => {
    const [[key, text]] = await level.iterator({ gt: 'q/jobs/body/', limit: 1 }).all()
    await level.put(key, `${text}x`)
  })
  expect((await using(dataDir, claim)).records).toMatchObject([{ damaged: true }])
})

test('a repair keeps each state and key, and sets a changed item aside', async () => {
  const dataDir = newDataDir()
  await using(dataDir, async (queue) => {
    const keyed = numbered(6).map((body) => ({ body, key: body }))
    await add(queue, [...keyed, { body: 'late', key: 'late', delay: HOUR }])
    await settleAll(queue, await claim(queue, { max: 1 }), done)
    await settleAll(queue, await claim(queue, { max: 1 }), dead)
    const lease = await claim(queue, { max: 1 })
    await claim(queue, { max: 1 })
    await settleAll(queue, lease, release)
  })
  await edit(dataDir, async (level) => {
    const last = await keyOfItem(level, '5')
    await level.put(last, `${await level.get(last)}0`)
  })
  const { damage, queues } = await repairLevelStore({ dataDir })
  expect([damage, queues]).toEqual([[], [{ name: 'jobs', recovered: 5, damaged: 1, lost: 0 }]])
  const queue = await open(levelStore({ dataDir }))
  await assertCounts(queue, { waiting: 3, delayed: 1, dead: 2 })
  const taken = await Promise.all(['1', '4', '5', 'late'].map((key) => queue.has(key)))
  expect(taken).toEqual([false, true, false, true])
  expect(await drain(queue)).toEqual(['3', '2', '4'])
})

test('a repair that was interrupted keeps the directory shut, and the next one ends it', async () => {
  const dataDir = newDataDir()
  mkdirSync(dataDir)
  cpSync(await filled(), join(dataDir, 'repair.ready'), { recursive: true })
  await expect(using(dataDir, drain)).rejects.toMatchObject(NAMES_REPAIR)
  await repairLevelStore({ dataDir })
  expect(await using(dataDir, drain)).toEqual(ITEMS)
})

test.each([
  ['version', 'Upgrade'],
  ['theirs', "another program's"],
])('a repair refuses a database whose %s key it does not know', async (key, advice) => {
  const dataDir = scratchDirectory()
  await edit(dataDir, (level) => level.put(key, '99'))
  const before = filesOf(dataDir)
  await expect(repairLevelStore({ dataDir })).rejects.toThrow(advice)
  expect(filesOf(dataDir)).toEqual(before)
})
