import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { hasRedis } from '../../../packages/managed/test/support/redis.js'
import { countPrimes } from '../src/primes.js'

/** The server and the workers share its stderr, so that ends only when all of them have. */
function start(args: string, env = {}) {
  const scratch = mkdtempSync(join(tmpdir(), 'rw-'))
  const program = fileURLToPath(new URL('..', import.meta.url))
  const child = spawn(process.execPath, [program, ...args.split(' ')], {
    env: { ...process.env, TMPDIR: scratch, ...env },
  })
  onTestFinished(() => {
    child.kill()
    rmSync(scratch, { recursive: true, force: true })
  })
  let stdout = ''
  child.stdout.on('data', (chunk) => {
    stdout += chunk
  })
  const ended = Promise.all([text(child.stderr), once(child, 'close')]).then(
    ([stderr, [code]]) => ({ stdout, stderr, code, leftBehind: readdirSync(scratch) }),
  )
  return { child, ended }
}

describe.runIf(hasRedis())('with a server', () => {
  test('the workers count every range between them, and nothing is left behind', async () => {
    const result = await start('--below 10000000').ended
    expect(result).toMatchObject({ code: 0, stderr: '', leftBehind: [] })
    expect(result.stdout).toContain('There are 664,579 primes below 10,000,000')
    const shares = [...result.stdout.matchAll(/counted (\d+)/g)].map(([, count]) => Number(count))
    expect(shares).toHaveLength(3)
    expect(shares.reduce((sum, share) => sum + share)).toBe(100)
  })

  test("a killed worker's ranges go to another, and the answer is the same", async () => {
    const { stdout, code } = await start('--below 1000000 --workers 2 --crash').ended
    expect(stdout).toContain('worker 1 was killed. Ranges that wait for its lease to run out: 2')
    expect(stdout).toContain('There are 78,498 primes below 1,000,000')
    expect(code).toBe(0)
  })

  test('an interrupt ends the server and the workers', async () => {
    const { child, ended } = start('--below 1000000000')
    await once(child.stdout, 'data')
    child.kill('SIGINT')
    expect(await ended).toMatchObject({ code: 130, leftBehind: [] })
  })
})

test('without a server it says how to get one', async () => {
  const result = await start('--workers 1', { REDIS_SERVER: './no-such-server' }).ended
  expect(result.stderr).toContain('Cannot run ./no-such-server. Install Redis 7 or later')
  expect(result).toMatchObject({ code: 1, leftBehind: [] })
})

test('a crash needs a second worker to take over', async () => {
  const { stderr, code } = await start('--workers 1 --crash').ended
  expect(stderr).toBe('--workers must be a whole number from 2 to 64, got "1"\n')
  expect(code).toBe(1)
})

test.for([
  [0, 1, 0],
  [0, 2, 0],
  [0, 3, 1],
  [0, 100, 25],
  [48, 50, 0],
  [97, 102, 2],
] as const)('from %i up to %i there are %i primes', ([from, to, primes]) => {
  expect(countPrimes({ from, to })).toBe(primes)
})
