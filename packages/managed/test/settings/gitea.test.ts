import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { loadSettings } from '../../src/index.js'
import { temporaryDirectory } from '../support/harness.js'

async function load(...lines: string[]) {
  const file = join(temporaryDirectory(), 'app.ini')
  writeFileSync(file, ['[queue]', ...lines].join('\n'))
  const warnings: string[] = []
  const { queue } = await loadSettings(file, { onWarning: (message) => warnings.push(message) })
  return { queue, warnings, keys: warnings.map((message) => /\] (\w+): /.exec(message)?.[1]) }
}

const OLD = ['LENGTH = 100', 'MAX_ATTEMPTS = 10', 'TIMEOUT = 15m30s']

test.each([
  ['TYPE = persistable-channel', []],
  ['QUEUE_NAME = _queue', []],
  ['WRAP_IF_NECESSARY = true', ['WRAP_IF_NECESSARY']],
  ['[queue.mail]\nBOOST_WORKERS = 5', ['BOOST_WORKERS']],
])('beside %j, keys of another meaning warn and keep their values', async (sign, retired) => {
  const { queue, keys, warnings } = await load(...OLD, sign)
  expect(keys).toEqual([...retired, 'LENGTH', 'MAX_ATTEMPTS', 'TIMEOUT'])
  expect(warnings.at(-1)).toMatch(/:4: \[queue\] TIMEOUT: aborts a batch.*remove it/)
  expect(queue).toMatchObject({ capacity: 100, maxAttempts: 10, timeout: 930_000 })
})

test.each([
  [OLD],
  [['TYPE = persistable-channel', 'CAPACITY = 20', 'TIMEOUT = 0', 'MAX_ATTEMPTS =']],
  [['TYPE = persistable-channel', 'LENGTH = 100000']],
  [['TYPE = channel', '[queue.mail]', 'LENGTH = 20']],
])('%j means what it says, and gives no warning', async (lines) => {
  expect((await load(...lines)).warnings).toEqual([])
})

test("Gitea's old default length warns in any file", async () => {
  expect((await load('length = 20')).warnings).toEqual([expect.stringContaining('write CAPACITY')])
})

test('a leveldb:// address points to DATADIR, and does not move the items', async () => {
  const address = 'CONN_STR = leveldb:///var/queues?nosync=true'
  await expect(load(address)).rejects.toThrow('give its path as DATADIR')
  expect(await load(address, 'TYPE = level')).toStrictEqual({
    queue: { type: 'level' },
    keys: ['CONN_STR'],
    warnings: [expect.stringContaining('give its path as DATADIR')],
  })
})

test('a reference to another key is not taken for a path', async () => {
  await expect(load('DATADIR = %(APP_DATA_PATH)s/queues')).rejects.toThrow('write out the value')
})
