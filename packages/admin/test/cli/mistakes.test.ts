import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { openQueue } from '@pool/managed'
import { expect, onTestFinished, test } from 'vitest'
import { hasRedis, startRedis } from '../../../managed/test/support/redis.js'
import { pool } from '../support/command.js'
import { scratchDirectory } from '../support/queues.js'

const warningsOf = ({ stderr }: { stderr: string }) => stderr.match(/^.*warning.*$/gim) ?? []

function directoryWith(settings: string): string {
  const cwd = scratchDirectory()
  writeFileSync(join(cwd, 'app.ini'), settings)
  return cwd
}

test.each([
  ['--prefix', /^pool: --prefix cannot apply.*Add --url/s],
  ['--token', /^pool: --token cannot apply without --admin/],
])('%s on LevelDB is refused, and nothing is stored', async (flag, message) => {
  const cwd = scratchDirectory()
  for (const command of [['push', 'mail'], ['list']]) {
    const result = await pool([...command, flag, 'app'], { cwd, input: '1' })
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) })
  }
  expect(existsSync(join(cwd, '.pool'))).toBe(false)
})

test('a CONN_STR with no TYPE is named, and nothing goes to the local disk', async () => {
  const cwd = directoryWith('[queue]\nCONN_STR = redis://127.0.0.1:1\n')
  const config = ['--config', 'app.ini']
  expect((await pool(['list', ...config], { cwd })).stderr).toContain('only with TYPE = redis')
  expect(await pool(['push', 'mail', ...config], { cwd, input: '1' })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/app.ini:2: \[queue\] CONN_STR: .*TYPE/),
  })
  expect(existsSync(join(cwd, '.pool'))).toBe(false)
})

test('a push to a queue with a key of its own must give one', async () => {
  const dataDir = scratchDirectory()
  const key = ({ id }: { id: number }) => id
  const application = await openQueue('pages', undefined, { dataDir, unique: true, key })
  await application.push({ id: 7 })
  await application.shutdown()
  const push = (input: string, ...flags: string[]) =>
    pool(['push', 'pages', '--data', dataDir, '--json', ...flags], { input })
  const countsOf = async (...args: Parameters<typeof push>) => {
    const { added, duplicates } = JSON.parse((await push(...args)).stdout)
    return [added, duplicates]
  }

  expect(await push('{"id":7}')).toMatchObject({ code: 2, stderr: expect.stringContaining('key') })
  expect(await countsOf('{"id":7,"v":2}', '--key', '7')).toEqual([0, 1])
  expect(await countsOf('{"id":"7"}', '--key', '"7"')).toEqual([1, 0])
  expect(await countsOf('{"id":7}\n{"id":8}\n{"id":9}', '--key-field', 'id')).toEqual([2, 1])
  expect(await push('{"id":10}\n{}', '--key-field', 'id')).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('line 2 is refused'),
  })
})

test.skipIf(!hasRedis())('flags that overrule the settings give no warning', async () => {
  const redis = await startRedis({ durable: true })
  onTestFinished(() => redis.stop())
  const cwd = directoryWith(`[queue]\nDATADIR = data\nCONN_STR = ${redis.url}\n`)
  const options = { cwd, input: '1', env: { POOL_ADMIN_TOKEN: 'sesame' } }
  for (const flags of [
    ['--data', 'other'],
    ['--url', redis.url, '--prefix', 'app'],
  ]) {
    const result = await pool(['push', 'mail', '--config', 'app.ini', ...flags], options)
    expect([result.code, warningsOf(result)]).toEqual([0, []])
  }
})
