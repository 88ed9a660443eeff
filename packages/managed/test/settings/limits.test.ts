import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadSettings, type OpenQueueOptions, type Settings } from '../../src/index.js'
import { checkGroupName, checkPriority, storedOverridesOf } from '../../src/settings/limits.js'
import { resolveConfig } from '../../src/settings/resolve.js'
import { storedOptionsOf } from '../../src/settings/stored-options.js'
import { temporaryDirectory } from '../support/harness.js'

const rate = { limit: 10, interval: 1000 }
const resolve = (options: OpenQueueOptions, settings?: Settings) =>
  resolveConfig('mail', options, settings)

async function load(text: string) {
  const file = join(temporaryDirectory(), 'settings')
  writeFileSync(file, text)
  const warnings: string[] = []
  return { ...(await loadSettings(file, { onWarning: (each) => warnings.push(each) })), warnings }
}

test.each([
  `[queue]
  FLEET_MAX_WORKERS = 8
  FLEET_RATE = 10/s
  FLEET_COST_RATE = 90,000/m
  PER_GROUP_MAX_WORKERS = 2
  PER_GROUP_RATE = 10/s
  PER_GROUP_COST_RATE = unlimited
  PER_GROUP_ORDERED = yes
  PER_GROUP_LENGTH = 500
  DEBOUNCE_WAIT = 2s
  DEBOUNCE_MAX_WAIT = 1m
  SHARE = 0.5
  HEARTBEAT = off`,
  `{"queue": {
    "fleet": { "maxWorkers": 8, "rate": "10/s" }, "fleet.costRate": "90000/m",
    "perGroup": { "maxWorkers": 2, "rate": { "limit": 10, "interval": 1000 },
      "costRate": "unlimited", "ordered": true, "capacity": 500 },
    "debounce": { "wait": "2s", "maxWait": 60000 }, "share": 0.5, "heartbeat": false }}`,
])('every limit can be set in a file (%#)', async (text) => {
  const { queue, warnings } = await load(text)
  expect(warnings).toEqual([])
  expect(queue).toStrictEqual({
    fleet: { maxWorkers: 8, rate, costRate: { limit: 90_000, interval: 60_000 } },
    perGroup: {
      maxWorkers: 2,
      rate,
      costRate: { limit: Infinity, interval: 1000 },
      ordered: true,
      capacity: 500,
    },
    debounce: { wait: 2000, maxWait: 60_000 },
    share: 0.5,
    heartbeat: false,
  })
})

test.each([
  ['[queue]\nDEBOUNCE_MAX_WAIT = 1m', ':2: [queue] DEBOUNCE_MAX_WAIT: needs DEBOUNCE_WAIT'],
  ['[queue]\nSHARE = 0', 'a number above 0'],
  ['[queue]\nSHARE = 1.000', 'a number above 0'],
  ['{"queue": {"fleet": 5}}', 'must be an object'],
  ['{"queue": {"fleet": {\n"rate": 5}}}', ':2: [queue] fleet.rate: must be items in a time'],
])('%j is refused with its place', async (text, message) => {
  await expect(load(text)).rejects.toThrow(message)
})

test('a misspelt limit names the nearest', async () => {
  await expect(load('[queue]\nGROUP_RATE = 1/s')).rejects.toThrow(/nearest is PER_GROUP_RATE$/)
  await expect(load('[queue]\nDEBOUNCE = 1s')).rejects.toThrow(/nearest is DEBOUNCE_WAIT$/)
})

test("an operator's limit replaces or lifts that field alone", async () => {
  const { queue, queues } = await load(
    '[queue]\nFLEET_MAX_WORKERS = 4\n[queue.mail]\nFLEET_MAX_WORKERS = 0\nPER_GROUP_RATE = 10/s',
  )
  const config = resolve({ perGroup: { ordered: true, rate: undefined } }, { queue, queues })
  expect(storedOptionsOf(config)).toStrictEqual({
    fleet: null,
    perGroup: { rate, ordered: true },
  })
})

test.each(['0', 'unlimited'])(
  'a limit of %s in [queue] lifts the one that is stored',
  async (value) => {
    const { queue } = await load(`[queue]\nFLEET_MAX_WORKERS = ${value}`)
    expect(storedOptionsOf(resolve({}, { queue }))).toStrictEqual({ fleet: null })
  },
)

test('a default batch size is told from the same size that was given', () => {
  expect(resolve({}).batchSizeGiven).toBe(false)
  expect(resolve({}, { queue: { batchSize: 20 } }).batchSizeGiven).toBe(true)
})

test('debounce is for unique queues', () => {
  const debounce = { wait: 5 }
  expect(() => resolve({ debounce, unique: false })).toThrow('needs a unique queue')
  expect(resolve({}, { queue: { debounce } }).debounce).toBeUndefined()
  expect(resolve({ unique: true }, { queue: { debounce } }).debounce).toEqual(debounce)
})

test.each<[object, string]>([
  [{ fleet: 5 }, 'fleet must be an object'],
  [{ fleet: { maxWorkers: 0 } }, 'fleet.maxWorkers'],
  [{ fleet: { rate: { limit: 1.5, interval: 1 } } }, 'fleet.rate.limit'],
  [{ perGroup: { costRate: { limit: 1, interval: 0 } } }, 'perGroup.costRate.interval'],
  [{ perGroup: { ordered: 'yes' } }, 'perGroup.ordered'],
  [{ unique: true, debounce: { maxWait: 5 } }, 'debounce.wait'],
  [{ share: Infinity }, 'share must be finite'],
  [{ share: 5e-324 }, 'share must be at least'],
  [{ group: 'tenant' }, 'group'],
])('%j is refused by name', (options, message) => {
  expect(() => resolve(options)).toThrow(message)
})

test('overrides keep an Infinity, and none at all is null', () => {
  expect(storedOverridesOf({ maxWorkers: Infinity, share: 2 }, 'group')).toEqual({
    maxWorkers: Number.MAX_SAFE_INTEGER,
    share: 2,
  })
  expect(storedOverridesOf({ rate: undefined }, 'queue')).toBeNull()
  expect(() => storedOverridesOf(undefined, 'queue')).toThrow(TypeError)
})

test("a group's name is well-formed text of 1 to 512 bytes, or a number", () => {
  const good = ['😀', 'é'.repeat(256), 7, -0]
  expect(good.map((name) => checkGroupName('group', name))).toEqual(['😀', good[1], '7', '0'])
  for (const name of ['', `${good[1]}x`, 'a\0', '\ud800', Number.NaN, null, {}]) {
    expect(() => checkGroupName('group', name)).toThrow(/^group must be/)
  }
})

test('a priority is a whole number within 1,000 of 0', () => {
  expect([-1000, -0, 1000].map(checkPriority)).toEqual([-1000, 0, 1000])
  for (const priority of [1001, 0.5, Number.NaN]) {
    expect(() => checkPriority(priority)).toThrow(RangeError)
  }
  expect(() => checkPriority('1')).toThrow(TypeError)
})
