import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { hasPgBouncer, hasPostgres } from '../../packages/managed/test/support/postgres.js'
import { hasRedis } from '../../packages/managed/test/support/redis.js'
import type { Findings } from '../audit/audit.js'
import { PLANTS } from '../audit/plants.js'

const program = fileURLToPath(new URL('../audit', import.meta.url))
const redis = hasRedis()
const postgres = hasPostgres()
const pgbouncer = postgres && hasPgBouncer()

async function run(args: string) {
  const child = spawn(process.execPath, [program, ...args.split(' ')])
  onTestFinished(() => void child.kill())
  const output = [text(child.stdout), text(child.stderr), once(child, 'close')] as const
  const [stdout, stderr, [code]] = await Promise.all(output)
  return { stdout, stderr, code }
}

async function audit(args: string, expectedCode: number): Promise<Findings[]> {
  const { stdout, stderr, code } = await run(`${args} --seed 1 --json`)
  expect(code, stderr + stdout).toBe(expectedCode)
  return JSON.parse(stdout)
}

describe('real processes', { timeout: 900_000 }, () => {
  test('keep the promises of every workload, under each fault of each store', async () => {
    const common = { kill: 4, freeze: 1, shutdown: 1, clock: 1, 'large-items': 1, compute: 1 }
    const failovers = { failover: 1, 'planned-failover': 1 }
    const onPostgres = { ...common, cut: 1, 'lost-reply': 1, terminate: 1, restart: 1 }
    const faults = {
      level: common,
      'level-alone': common,
      ...(redis && {
        redis: { ...common, cut: 1, 'lost-reply': 1, restart: 1 },
        sentinel: { ...common, ...failovers, cut: 1 },
        cluster: { ...common, ...failovers, cut: 1, restart: 1, 'slot-move': 1 },
      }),
      ...(postgres && { postgres: { ...onPostgres, ...failovers } }),
      ...(pgbouncer && { pgbouncer: { ...onPostgres, 'pooler-restart': 1 } }),
    }
    const stores = Object.keys(faults).map((store) => `--store ${store}`)
    // All at once they starve two cores, and a process that is starved loses its leases.
    const all: Findings[] = []
    for (const some of [stores.slice(0, 3), stores.slice(3, 5), stores.slice(5)]) {
      if (some.length > 0) all.push(...(await audit(`${some.join(' ')} --kills 4 --faults 1`, 0)))
    }
    expect(Object.fromEntries(all.map((one) => [one.store, one.faults]))).toEqual(faults)
    for (const { violations, dead, counts } of all) {
      expect({ broken: Object.values(violations).flat(), dead }).toEqual({ broken: [], dead: 0 })
      expect(counts['items of the largest size']).toBeGreaterThanOrEqual(12)
      expect(counts['runs of a key checked for overlap']).toBeGreaterThan(0)
      expect(counts['children of jobs']).toBeGreaterThan(0)
    }
    if (process.platform === 'linux') expect(all[0]?.counts['kills of the holder']).toBe(4)
  })

  test.for(['level', 'redis'])('planted damage on %s is counted', async (store, { skip }) => {
    skip(store !== 'level' && !redis)
    const plants = PLANTS.map((kind) => `--plant ${kind}`).join(' ')
    const [findings] = await audit(`--store ${store} --workload batches --kills 0 ${plants}`, 1)
    const planted = (kind: string): unknown => expect.stringContaining(`simple/planted/${kind}`)
    expect(findings?.violations).toMatchObject({
      lost: [planted('lost')],
      unexpected: [planted('unexpected'), planted('garbled')],
      early: [planted('early')],
      'stored beside its twin': [expect.stringContaining('unique/planted/twin')],
      'refused with no twin': [expect.stringContaining('unique/planted/key')],
    })
    expect(findings?.duplicated).toBeGreaterThanOrEqual(1)
  })

  test.for(['level', 'redis'])(
    'a planted breach of the order and of each limit on %s is found',
    async (store, { skip }) => {
      skip(store !== 'level' && !redis)
      const [findings] = await audit(
        `--store ${store} --workload groups --kills 0 --plant order --plant limits`,
        1,
      )
      const broken = Object.entries(findings?.violations ?? {}).filter(([, ids]) => ids.length > 0)
      const limits = ['fleet', 'perGroup'].flatMap((scope) =>
        ['maxWorkers', 'rate', 'costRate'].map((limit) => `past ${scope}.${limit}`),
      )
      expect(broken.map(([kind]) => kind)).toEqual([...limits, 'out of order'])
      expect(broken.flatMap(([, ids]) => ids).filter((id) => !id.includes('/planted/'))).toEqual([])
    },
  )

  test.for(['level', 'redis'])(
    'a planted breach of each promise of jobs on %s is found',
    async (store, { skip }) => {
      skip(store !== 'level' && !redis)
      const plants = '--plant blocked --plant premature --plant outcomes --plant occurrence'
      const [findings] = await audit(`--store ${store} --workload jobs --kills 0 ${plants}`, 1)
      const broken = Object.entries(findings?.violations ?? {}).filter(([, ids]) => ids.length > 0)
      expect(Object.fromEntries(broken)).toEqual({
        'left blocked': ['summaries/planted/blocked@300@0'],
        'ran before its dependencies': ['summaries/planted/premature@300@0'],
        'two outcomes': ['parts/planted/outcomes@300@0'],
        'an outcome with no cause': ['parts/planted/outcomes@300@0'],
        'two jobs for one occurrence': expect.arrayContaining([
          expect.stringContaining('twins/planted/'),
        ]),
      })
    },
  )

  test.for(['level', 'redis'])(
    'a planted breach of each promise of keys on %s is found',
    async (store, { skip }) => {
      skip(store !== 'level' && !redis)
      const plants = '--plant overlap --plant missed-change'
      const [findings] = await audit(`--store ${store} --workload keys --kills 0 ${plants}`, 1)
      const broken = Object.entries(findings?.violations ?? {}).filter(([, ids]) => ids.length > 0)
      expect(Object.fromEntries(broken)).toEqual({
        'a key ran twice at once': [expect.stringContaining('syncs/planted/overlap')],
        'a change was missed': [expect.stringContaining('syncs/planted/missed-change')],
      })
    },
  )

  test.for(['level', 'postgres'])(
    'a planted breach of each promise of steps on %s is found',
    async (store, { skip }) => {
      skip(store !== 'level' && !postgres)
      const plants = '--plant restart --plant parked --plant orphan --plant message'
      const [findings] = await audit(`--store ${store} --workload steps --kills 0 ${plants}`, 1)
      const broken = Object.entries(findings?.violations ?? {}).filter(([, ids]) => ids.length > 0)
      const order = (name: string): string => `orders/planted/${name}@300@0`
      const restarted = order('restart')
      expect(Object.fromEntries(broken)).toEqual({
        'a stored step ran again': expect.arrayContaining([`${restarted} ship`]),
        'a child was doubled': expect.arrayContaining([`${restarted}#0`]),
        'a child was orphaned': ['orders/planted/orphan#watcher'],
        'left parked': [order('parked')],
        'a message was doubled': [order('message')],
        ...(store === 'postgres' && { 'not once in the ledger': [`${restarted} charge`] }),
      })
    },
  )

  test('planted repeats of handlers that compute are found', async () => {
    const only = '--kills 0 --faults 1 --fault compute --plant repeats'
    const [findings] = await audit(`--store level --workload batches ${only}`, 1)
    expect(findings?.violations['a short computation ran too often']).toHaveLength(10)
    expect(findings?.violations['a long computation ran too often']).toHaveLength(1)
  })

  test.for(['sentinel', 'postgres'])(
    'a push that the replica lacks at a failover of %s is found lost',
    async (store, { skip }) => {
      skip(!(store === 'postgres' ? postgres : redis))
      const only = '--kills 0 --faults 1 --fault failover --plant stale-replica'
      const [findings] = await audit(`--store ${store} --workload batches ${only}`, 1)
      expect(findings?.violations.lost).not.toEqual([])
    },
  )

  test.for(['lost', 'key'])('one planted fault, %s, fails the audit', async (kind) => {
    const { stdout, code } = await run(`--store level --workload batches --kills 0 --plant ${kind}`)
    expect(stdout).toMatch(/^level, .*planted.*\nThe audit failed/m)
    expect(code).toBe(1)
  })

  test('suffer no fault once the time is spent, and are still judged', async () => {
    const [findings] = await audit('--store level --workload batches --seconds 0', 0)
    expect(findings?.faults).toEqual({})
    expect(findings?.pushed).toBeGreaterThan(0)
  })

  test('suffer only the faults that were named', async () => {
    const [findings] = await audit(
      '--store level --workload batches --kills 1 --faults 2 --fault shutdown',
      0,
    )
    expect(findings?.faults).toEqual({ kill: 1, shutdown: 2 })
  })
})

test.for([
  [
    '--store disk',
    '--store must be one of level, redis, sentinel, cluster, postgres, pgbouncer, level-alone, got "disk"',
  ],
  ['--kills many', '--kills must be a whole number from 0 to 10000, got "many"'],
  ['--store level --minutes 0', 'The audit took over 0 minutes'],
  ['--fault flood', '--fault must be one of freeze, shutdown, clock,'],
] as const)('%s ends the audit with no verdict', async ([args, message]) => {
  const { stdout, stderr, code } = await run(args)
  expect(stderr).toContain(message)
  expect({ stdout, code }).toEqual({ stdout: '', code: 2 })
})
