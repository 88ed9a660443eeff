import { existsSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import {
  listQueues,
  loadSettings,
  type OpenQueueOptions,
  openJobQueue,
  openQueue,
  QueueManager,
  type Settings,
  SettingsError,
} from '../../src/index.js'
import { resolveConfig } from '../../src/settings/resolve.js'
import { failureOf, temporaryDirectory } from '../support/harness.js'

const url = 'redis://:hunter2@127.0.0.1:1'
const key = (): number => 1

function load(text: string) {
  const file = join(temporaryDirectory(), 'app.ini')
  writeFileSync(file, text)
  return loadSettings(file)
}

test.each<[object, RegExp]>([
  [{ url: undefined }, /^url is unset, and no type/],
  [{ settings: { queue: { url: undefined } } }, /^url is unset, and no type/],
  [{ settings: { queues: { MAIL: { url: undefined } } } }, /^url is unset, and no type/],
  [{ url, store: { open() {} } }, /^url cannot apply.*given as store/],
  [{ prefix: 'app' }, /^prefix cannot apply.*of type level/],
  [{ type: 'level', listenUrl: url }, /^listenUrl cannot apply.*to postgres/],
  [{ url, sync: true }, /^sync cannot apply.*of type redis/],
  [{ url, settings: { queues: { mail: { dataDir: 'd' } } } }, /^dataDir cannot apply.*to level/],
  [{ type: 'memory', key }, /^key needs a unique queue.*unique: true/],
  [{ type: 'immediate', key }, /^key needs a unique queue/],
  [{ type: 'memory', debounce: { wait: 5 } }, /^debounce needs a unique queue/],
  [{ key, unique: false }, /^key needs a unique queue/],
  [{ type: 'memory', settings: { queues: { mail: { key } } } }, /^key needs a unique queue/],
  [{ keep: 5 }, /^keep cannot apply to the batch queue "mail"/],
  [{ batchsize: 5 }, /no option "batchsize". Did you mean batchSize\?/],
  [{ attempts: 1 }, /no option "attempts". Did you mean maxAttempts\?/],
  [{ concurrency: 5 }, /no option "concurrency".*It takes: .*maxWorkers/],
  [{ perGroup: { orderd: true } }, /^perGroup has no option "orderd". Did you mean ordered\?/],
  [{ rate: { limit: 1, interval: 1, burst: 5 } }, /^rate has no option "burst"/],
  [{ fleet: { rate: { limit: 1, interval: 1, burst: 5 } } }, /^fleet.rate has no option "burst"/],
  [{ settings: { queue: { unique: true } } }, /^settings.queue has no option "unique"/],
  [{ settings: { queues: { other: { URL: url } } } }, /^settings.queues.other has no option "URL"/],
  [{ settings: { queue: {}, url } }, /^settings.url must stand in a section/],
  [{ settings: { Queues: {} } }, /Did you mean queues\?/],
])('%o is a TypeError, with the remedy and no password', async (options, message) => {
  const error = await failureOf(openQueue('mail', undefined, options))
  expect(error).toBeInstanceOf(TypeError)
  expect(error.message).toMatch(message)
  expect(error.message).not.toContain('hunter2')
})

test.each([{ batchSize: 5 }, { linger: 5 }, { unique: true }, { debounce: { wait: 5 } }])(
  'a job queue refuses %o',
  async (options) => {
    const opening = openJobQueue('mail', undefined, { type: 'memory', ...options })
    await expect(opening).rejects.toThrow(`${Object.keys(options)} cannot apply to the job queue`)
  },
)

const shared: Settings = { queue: { url, prefix: 'app' }, queues: { index: { type: 'redis' } } }

test.each<OpenQueueOptions>([
  { url, prefix: 'app', sync: false },
  { key, unique: true },
  { settings: { queue: { key, keep: 5, sync: true, prefix: 'app' } } },
  { settings: shared },
  { type: 'redis', settings: { queue: { url } } },
  { url, settings: { queue: { dataDir: 'd' } } },
  { type: 'memory', dataDir: 'd', settings: { queue: { type: 'redis', url } } },
  { url, prefix: 'app', settings: { queues: { mail: { type: 'level' } } } },
  { url, settings: { queue: { type: 'level' } } },
  { type: 'level', url: undefined, prefix: 'app' },
  { type: 'memory', url },
  { type: 'redis', url, dataDir: 'd' },
  { unset: undefined } as OpenQueueOptions,
])('%o takes effect, is overruled or serves another queue, and so is allowed', (options) => {
  expect(() => resolveConfig('mail', options, options.settings)).not.toThrow()
})

test.each([
  ['is set', url],
  ['is empty', ''],
])('a CONN_STR that %s, with no TYPE, puts nothing on the local disk', async (_, address) => {
  const settings = await load(`[queue]\nCONN_STR = ${address}\nDATADIR = data\n`)
  await using manager = new QueueManager({ settings })
  for (const call of [() => manager.createJobQueue('mail'), () => listQueues({ settings })]) {
    const error = await failureOf(call())
    expect(error).toMatchObject({ code: 'ERR_SETTINGS', line: 2, key: 'CONN_STR' })
    expect(error.message).toContain('TYPE')
    expect(error.message).not.toContain('hunter2')
    expect(existsSync(join(dirname(error.file), 'data'))).toBe(false)
  }
  expect((await manager.createJobQueue('mail', undefined, { type: 'memory' })).type).toBe('memory')
})

test('an address in settings from code needs a type too', async () => {
  const opening = openQueue('mail', undefined, { settings: { queue: { url } } })
  await expect(opening).rejects.toThrow(SettingsError)
})

test("a key that cannot apply is refused with its line in a queue's section, and not in [queue]", async () => {
  const settings = await load('[queue]\nTYPE = memory\nLINGER = 1s\n[queue.mail]\nLINGER = 1s')
  await using manager = new QueueManager({ settings })
  await manager.createJobQueue('other')
  await expect(manager.createJobQueue('mail')).rejects.toMatchObject({
    code: 'ERR_SETTINGS',
    line: 5,
    section: 'queue.mail',
  })
})

test('every call of a manager and a queue refuses an option that it lacks, and does nothing', async () => {
  const wrong: object = { dealy: 1 }
  const settings: Settings = { queue: { type: 'memory' } }
  expect(() => new QueueManager({ ...wrong, settings })).toThrow('no option "dealy"')
  await using manager = new QueueManager({ settings })
  const queue = await manager.createSimpleQueue('mail', () => {}, { autoStart: false })
  const calls = [
    () => queue.push(1, wrong),
    () => queue.pushMany([2], wrong),
    () => queue.has(1, wrong),
    () => queue.flush(wrong),
    () => queue.deadItems(wrong),
    () => queue.fleet.groups(wrong),
    () => queue.fleet.setLimits(wrong),
    () => queue.shutdown(wrong),
    () => manager.flushAll(wrong),
    () => manager.shutdown(wrong),
    () => listQueues({ ...wrong, type: 'memory' }),
    () => loadSettings('app.ini', wrong),
  ]
  for (const call of calls) await expect(call()).rejects.toThrow('no option "dealy"')
  expect([await queue.size(), queue.closed]).toEqual([0, false])
})

test.each<['createSimpleQueue' | 'createUniqueQueue', object, string]>([
  ['createSimpleQueue', { unique: true }, 'Call createUniqueQueue instead'],
  ['createUniqueQueue', { unique: false }, 'Call createSimpleQueue instead'],
  ['createSimpleQueue', { settings: {} }, 'Give them to configure'],
])('%s refuses %o, which it decides by itself', async (call, options, remedy) => {
  await using manager = new QueueManager({ settings: { queue: { type: 'memory' } } })
  await expect(manager[call]('mail', undefined, options)).rejects.toThrow(remedy)
})

test('a job queue has no capacity until it is given one, and LENGTH = 0 gives none', async () => {
  const capacityOf = (name: string, settings?: Settings) =>
    resolveConfig(name, {}, settings, 'job').capacity
  const file = await load('[queue]\nLENGTH = 5\n[queue.mail]\nLENGTH = 0')
  const { settings } = new QueueManager({ settings: file })
  expect([capacityOf('a'), capacityOf('a', settings), capacityOf('mail', settings)]).toEqual([
    Infinity,
    5,
    Infinity,
  ])
  expect(resolveConfig('mail', {}, settings).capacity).toBe(100_000)
})

test('what waits for the disk is left to LevelDB, unless sync is given', () => {
  const given = [undefined, false, true]
  expect(given.map((sync) => resolveConfig('mail', { sync }).sync)).toEqual(given)
})

test('opening a queue for each section reads each section a few times, however many there are', () => {
  let reads = 0
  const section = {
    get maxWorkers() {
      reads++
      return 1
    },
  }
  const names = Array.from({ length: 200 }, (_, index) => `q${index}`)
  const settings = { queues: Object.fromEntries(names.map((name) => [name, section])) }
  for (const name of names) expect(resolveConfig(name, {}, settings).maxWorkers).toBe(1)
  expect(reads).toBeLessThan(5 * names.length)
})
