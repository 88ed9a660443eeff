import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { hasRedis } from '../../packages/managed/test/support/redis.js'
import type { Findings } from '../audit/audit.js'
import { wrongKeys } from '../audit/keys.js'
import { Tally } from '../audit/tally.js'

const program = fileURLToPath(new URL('../audit', import.meta.url))
const redis = hasRedis()

async function run(args: string) {
  const child = spawn(process.execPath, [program, ...args.split(' ')])
  onTestFinished(() => void child.kill())
  const output = [text(child.stdout), text(child.stderr), once(child, 'close')] as const
  const [stdout, stderr, [code]] = await Promise.all(output)
  return { stdout, stderr, code }
}

async function audit(args: string, expectedCode: number): Promise<Findings> {
  const { stdout, stderr, code } = await run(`${args} --seed 1 --json`)
  expect(code, stderr + stdout).toBe(expectedCode)
  return JSON.parse(stdout)[0]
}

describe('real processes', { timeout: 300_000 }, () => {
  test.for([
    { store: 'level', kill: 8, others: {} },
    { store: 'redis', kill: 8, others: { cut: 1, 'lost reply': 1, restart: 1 } },
    { store: 'sentinel', kill: 3, others: { cut: 1, failover: 1 } },
    { store: 'cluster', kill: 3, others: { cut: 1, restart: 1 } },
  ])('lose and invent nothing on $store', async ({ store, kill, others }, { skip }) => {
    skip(store !== 'level' && !redis)
    const findings = await audit(`--store ${store} --kills ${kill} --faults 1`, 0)
    expect(findings).toMatchObject({ lost: [], unexpected: [], wrongKeys: [], dead: 0 })
    expect(findings.faults).toEqual({ kill, freeze: 1, shutdown: 1, ...others })
    expect(findings.pushed).toBeGreaterThan(0)
  })

  test.for(['level', 'redis'])('planted damage on %s is counted', async (store, { skip }) => {
    skip(store !== 'level' && !redis)
    const plants = '--plant lost --plant unexpected --plant garbled --plant duplicated --plant key'
    const findings = await audit(`--store ${store} --kills 0 ${plants}`, 1)
    expect(findings).toMatchObject({
      lost: ['simple/planted/lost'],
      unexpected: ['simple/planted/unexpected', expect.stringContaining('planted/garbled')],
      wrongKeys: ['planted'],
    })
    expect(findings.duplicated).toBeGreaterThanOrEqual(1)
  })

  test.for(['lost', 'unexpected', 'key'])(
    'one planted fault, %s, fails the audit',
    async (kind) => {
      const { stdout, code } = await run(`--store level --kills 0 --plant ${kind}`)
      expect(stdout).toMatch(/^level, .*planted.*\nThe audit failed/m)
      expect(code).toBe(1)
    },
  )
})

test.for([
  ['--store disk', '--store must be one of level, redis, sentinel, cluster, got "disk"'],
  ['--kills many', '--kills must be a whole number from 0 to 10000, got "many"'],
  ['--store level --minutes 0', 'The audit of level took over 0 minutes'],
] as const)('%s ends the audit with no verdict', async ([args, message]) => {
  const { stdout, stderr, code } = await run(args)
  expect(stderr).toContain(message)
  expect({ stdout, code }).toEqual({ stdout: '', code: 2 })
})

test('a push with no answer may go either way, and a refused one may not be handled', () => {
  const tally = new Tally()
  tally.add([
    ['handled', ['kept', 'unanswered and handled', 'refused and handled', 'kept', 'kept']],
    ['offered', ['kept', 'unanswered', 'unanswered and handled', 'refused', 'refused and handled']],
    ['stored', ['kept']],
    ['refused', ['refused', 'refused and handled']],
  ])
  expect(tally.totals).toEqual({
    pushed: 1,
    uncertain: 2,
    duplicated: 2,
    lost: [],
    unexpected: ['refused and handled'],
  })
})

test('a key is wrong without its item, missing from it, or miscounted', () => {
  const entries = ['right', 'right', 'missing', 'miscounted'].map((key) => `1 id ${key} 0 0\n{}`)
  const counts = new Map(Object.entries({ right: 2, miscounted: 2, stray: 1 }))
  expect(wrongKeys({ entries, counts })).toEqual(['missing', 'miscounted', 'stray'])
})
