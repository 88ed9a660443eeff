import { join } from 'node:path'
import { openQueue } from '@pool/managed'
import { expect, onTestFinished, test } from 'vitest'
import { pool } from '../support/command.js'
import { scratchDirectory } from '../support/queues.js'

async function stores() {
  const [from, to] = [join(scratchDirectory(), 'from'), join(scratchDirectory(), 'to')]
  for (const name of ['mail', 'news']) {
    const queue = await openQueue(name, undefined, { dataDir: from })
    await queue.pushMany([1, 2n, 3])
    await queue.shutdown()
  }
  return { from, to }
}

test('a copy takes the queues that are named, and is not made twice', async () => {
  const { from, to } = await stores()
  const copy = (...args: string[]) => pool(['copy', ...args, '--data', from, '--to', to])
  expect(await copy('mail')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/\nmail +3\n/),
  })
  expect(await copy()).toMatchObject({ code: 8, stderr: expect.stringContaining('"mail" already') })
  expect(JSON.parse((await copy('news', '--json')).stdout)).toEqual([{ name: 'news', copied: 3 }])
})

test('directories that another process has open are copied, unless it has workers', async () => {
  const { from, to } = await stores()
  const worker = await openQueue('mail', () => {}, { dataDir: from })
  const other = await openQueue('other', undefined, { dataDir: to })
  onTestFinished(async () => void (await Promise.all([worker.shutdown(), other.shutdown()])))
  const copy = (name: string) => pool(['copy', name, '--data', from, '--to', to, '--json'])
  expect(JSON.parse((await copy('news')).stdout)).toEqual([{ name: 'news', copied: 3 }])
  expect(await copy('mail')).toMatchObject({ code: 8, stderr: expect.stringContaining('workers') })
})

test('a copy needs a queue that exists, and a target that is a URL or a directory', async () => {
  const { from, to } = await stores()
  const codeOf = async (...args: string[]) => (await pool(['copy', '--data', from, ...args])).code
  expect(await codeOf('mial', '--to', to)).toBe(4)
  expect(await codeOf('--to', 'localhost:6379')).toBe(2)
  expect(await codeOf('--to', to, '--to-prefix', 'p')).toBe(2)
})
