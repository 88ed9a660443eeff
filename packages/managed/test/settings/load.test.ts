import { readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { loadSettings, SettingsError } from '../../src/index.js'
import { failureOf, temporaryDirectory } from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'

const sample = readFileSync(new URL('../fixtures/settings/app.ini', import.meta.url), 'utf8')

async function load(content, name = 'app.ini') {
  const file = join(temporaryDirectory(), name)
  writeFileSync(file, content)
  const warnings: Untyped[] = []
  const onWarning = (message) => warnings.push(message.replace(file, name))
  return { ...(await loadSettings(file, { onWarning })), warnings, directory: dirname(file) }
}

test.each([
  ['as it is', sample],
  ['with a BOM and CRLF', `\uFEFF${sample.replaceAll('\n', '\r\n')}`],
  ['with CR', sample.replaceAll('\n', '\r')],
  ['in UTF-16 LE', Buffer.from(`\uFEFF${sample}`, 'utf16le')],
  ['in UTF-16 BE', Buffer.from(`\uFEFF${sample}`, 'utf16le').swap16()],
  ['with a stray byte in a comment', Buffer.from(`; café\n${sample}`, 'latin1')],
  ['with a BOM, and a stray byte', Buffer.from(`\xef\xbb\xbf; café\n${sample}`, 'latin1')],
  [
    'in other letter case',
    sample.replace(/^\w+/gm, (key) => key.toLowerCase()).replaceAll('[queue', '[Queue'),
  ],
  ['indented, with no spaces', sample.replace(/^(\w+) = /gm, '\t$1=')],
])('a whole app.ini is read %s', async (_, content) => {
  const { directory, ...loaded } = await load(content)
  expect(loaded).toStrictEqual({
    queue: {
      type: 'level',
      dataDir: join(directory, 'data/queues'),
      capacity: 5000,
      batchSize: 10,
      url: 'redis://:p#ss;word@127.0.0.1:6379/0',
      leaseTime: 90_000,
    },
    queues: {
      mail: {
        type: 'redis',
        url: 'addrs=127.0.0.1:6379 db=2',
        capacity: 100_000,
        rate: { limit: 100, interval: 60_000 },
        timeout: 30_000,
      },
      'search.index': { type: 'memory', sync: true, maxItemBytes: 65_536, retryDelay: 250 },
    },
    warnings: [],
  })
})

test.each([
  ['TYPE = Dummy', { type: 'immediate' }],
  ["TYPE = 'LevelDB' # quoted", { type: 'level' }],
  ['PREFIX = a#b;c ; comment', { prefix: 'a#b;c' }],
  ['PREFIX = `a ; b`', { prefix: 'a ; b' }],
  ['PREFIX = “app”', { prefix: 'app' }],
  ['PREFIX = ; unset', {}],
  ['batchSize: 5', { batchSize: 5 }],
  ['LENGTH = 100,000', { capacity: 100_000 }],
  ['PUSH_TIMEOUT = 0', { pushTimeout: 0 }],
  ['PUSH_TIMEOUT = 1.5 Seconds', { pushTimeout: 1500 }],
  ['RETRY_DELAY = 30d', { retryDelay: 2_592_000_000 }],
  ['TIMEOUT = 0s', {}],
  ['RATE = 5 / 10m', { rate: { limit: 5, interval: 600_000 } }],
  ['SYNC = Off', { sync: false }],
  ['MAX_ITEM_BYTES = 2 MB', { maxItemBytes: 2_000_000 }],
])('%s', async (line, queue) => {
  expect((await load(`[queue]\n${line}`)).queue).toStrictEqual(queue)
})

test.each([
  [
    'TYPE = redis://:hunter2@host',
    'level, memory, redis, postgres or immediate, got an address that may hold a password',
  ],
  ['DATADIR = redis://host', 'the path of a directory, got "redis://host"'],
  ['TYPE = disk', 'level, memory, redis, postgres or immediate, got "disk"'],
  ['LENGTH = 1.000', 'a whole number'],
  ['LENGTH = 1,5', 'a whole number'],
  ['BATCH_LENGTH = 2.5', 'a whole number'],
  ['LEASE_TIME = 5 fortnights', 'a time such as'],
  ['LEASE_TIME = 1m30', 'a time such as'],
  ['PUSH_TIMEOUT = -1', 'a time such as'],
  ['RATE = 100', 'items in a time'],
  ['SYNC = perhaps', 'true or false'],
  ['PREFIX = "open', 'no closing "'],
])('%s is refused with its place and what is allowed', async (line, allowed) => {
  const error = await failureOf(load(`[queue.mail]\n${line}`))
  const key = line.split(' ')[0]
  expect(error).toBeInstanceOf(SettingsError)
  expect(error).toMatchObject({ code: 'ERR_SETTINGS', line: 2, section: 'queue.mail', key })
  expect(error.message).toContain(`${error.file}:2: [queue.mail] ${key}: `)
  expect(error.message).toContain(allowed)
})

test.each([
  ['app.ini', '[queue]\nCONN_STR = reddis://:hunter2@host\n[queue.mail]\nTYPE = redis'],
  ['app.ini', '[queue]\nCONN_STR redis://:hunter2@host'],
  ['app.ini', '[queue]\nredis://:hunter2@host/?db=1'],
  ['app.json', '{"queue":\n{"url": redis://:hunter2@host}}'],
])('a wrong address in %s is refused, and its password is not shown', async (name, content) => {
  const error = await failureOf(load(content, name))
  expect(error).toMatchObject({ code: 'ERR_SETTINGS', line: 2 })
  expect(error.stack).not.toContain('hunter2')
})

test.each([
  ['app.ini', '[queue]\nDATADIR = données'],
  ['app.ini', '[queue.données]\nTYPE = memory'],
  ['app.json', '{"queue": {\n"dataDir": "données"}}'],
])('bytes that are not UTF-8 are refused with their line in %s: %j', async (name, text) => {
  const error = await failureOf(load(Buffer.from(text, 'latin1'), name))
  expect(error).toMatchObject({ code: 'ERR_SETTINGS', line: 2 })
  expect(error.message).toContain('save the file as UTF-8')
})

test('a stray byte in what is skipped changes no other letter', async () => {
  const stray = Buffer.from('; café\n[server]\nNAME = café\n', 'latin1')
  const bytes = Buffer.concat([stray, Buffer.from('[queue]\nPREFIX = données')])
  expect((await load(bytes)).queue).toEqual({ prefix: 'données' })
})

test('UTF-16 with no byte order mark is refused, and so is an empty file', async () => {
  await expect(load(Buffer.from(sample, 'utf16le'))).rejects.toThrow(/:1: .*save the file as UTF-8/)
  await expect(load('')).rejects.toThrow('is empty')
})

test.each([
  ['[queue]\nMAX_WORKER = 2', /:2: \[queue\] MAX_WORKER: .*nearest is MAX_WORKERS$/],
  ['[queue]\n[queues.mail]\nTYPE = redis', /:2: \[queues.mail\]: .*did you mean/],
  ['TYPE = redis', /:1: TYPE: must stand under a line \[queue\]/],
  ['{"queue": {"batchsise": 1}}', /:1: \[queue\] batchsise: .*nearest is batchSize$/],
  ['{"qeueu": {}}', /:1: qeueu: is not a section/],
  ['{"type": "redis"}', /:1: type: is not a section/],
])('the slip in %j is an error that names it', async (text, message) => {
  const error = await failureOf(load(text, 'settings'))
  expect(error).toBeInstanceOf(SettingsError)
  expect(error.message).toMatch(message)
})

test('what is retired or doubled is a warning', async () => {
  const { queue, warnings } = await load('[queue]\nBOOST_WORKERS = 5\nLENGTH = 1\nlength = 2')
  expect(queue).toEqual({ capacity: 2 })
  expect(warnings).toEqual([
    expect.stringMatching(/^app.ini:2: \[queue\] BOOST_WORKERS: is no longer a setting/),
    expect.stringMatching(/^app.ini:4: \[queue\] length: was also set on line 3/),
  ])
})

test.each(['settings.json', 'settings'])(
  'JSON in %s may have comments, either spelling, and any queue name',
  async (name) => {
    const json = `\uFEFF/* ours */ // and only ours
    { "Queue": { "TYPE": "memory", "batchSize": 5, "leaseTime": "5m", "url": null },
      "queues": { "__proto__": { "rate": { "limit": 2, "interval": "1s" } }, },
      "queue.mail": { "sync": true } }`
    const { queue, queues, warnings } = await load(json, name)
    expect(queue).toStrictEqual({ type: 'memory', batchSize: 5, leaseTime: 300_000 })
    expect(Object.entries(queues ?? {})).toEqual([
      ['__proto__', { rate: { limit: 2, interval: 1000 } }],
      ['mail', { sync: true }],
    ])
    expect(warnings).toEqual([])
  },
)

test.each(
  [
    ['{"queue": {"batchSize": [5]}}', '[queue] batchSize: must be a whole number'],
    ['{"queues": {"mail": 5}}', '[queues.mail]: must be an object'],
    ['[]', 'must be an object'],
    ['{"queue": {', 'is not valid JSON'],
    [`{"queue": ${'['.repeat(500_000)}`, 'nests too deeply'],
  ].map(([json, message]) => ({ json, message })),
)('wrong JSON: $message', async ({ json, message }) => {
  await expect(load(json, 'a.json')).rejects.toThrow(message)
})

test('a file of 1 MiB is read, and one byte more, a missing one or a binary one is refused', async () => {
  const full = '[queue]\nLENGTH = 7\n'.padEnd(1024 * 1024, ' ')
  expect((await load(full)).queue).toEqual({ capacity: 7 })
  await expect(load(`${full} `)).rejects.toThrow('at most 1 MiB')
  await expect(load(Buffer.from([80, 75, 3, 4, 0, 0]))).rejects.toThrow('is not text')
  await expect(loadSettings(join(temporaryDirectory(), 'absent.ini'))).rejects.toThrow(
    SettingsError,
  )
})
