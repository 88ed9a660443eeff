import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { hasPgBouncer, hasPostgres } from '../../packages/managed/test/support/postgres.js'
import { hasRedis } from '../../packages/managed/test/support/redis.js'
import type { Findings } from '../audit/audit.js'
import { PLANTS } from '../audit/plants.js'
import type { StoreName } from '../audit/stores/index.js'
import { STORE_FAULTS } from '../audit/stores/store.js'
import type { WorkloadName } from '../audit/workloads/index.js'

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

const brokenIn = (findings: Findings | undefined) =>
  Object.fromEntries(Object.entries(findings?.violations ?? {}).filter(([, ids]) => ids.length > 0))

const repeated = (option: string, values: readonly string[]): string =>
  values.map((value) => `--${option} ${value}`).join(' ')

const KILLS = 4
const OF_A_PROCESS = ['freeze', 'shutdown']
/** These try a driver, however its servers are arranged, so each driver meets them on one store. */
const OF_A_DRIVER = [...OF_A_PROCESS, 'clock', 'large-items', 'compute']
const FAILOVERS = ['failover', 'planned-failover']
const OF_POSTGRES = ['cut', 'lost-reply', 'terminate', 'restart']

/** The faults that each store must suffer, beside kills. */
const FAULTS = {
  level: OF_A_DRIVER,
  'level-alone': OF_A_DRIVER,
  redis: [...OF_A_DRIVER, 'cut', 'lost-reply', 'restart'],
  sentinel: [...OF_A_PROCESS, ...FAILOVERS, 'cut'],
  cluster: [...OF_A_PROCESS, ...FAILOVERS, 'cut', 'restart', 'slot-move'],
  postgres: [...OF_A_DRIVER, ...OF_POSTGRES, ...FAILOVERS],
  pgbouncer: [...OF_A_PROCESS, ...OF_POSTGRES, 'pooler-restart'],
} satisfies Record<StoreName, string[]>

const AVAILABLE = {
  level: true,
  'level-alone': true,
  redis,
  sentinel: redis,
  cluster: redis,
  postgres,
  pgbouncer,
} satisfies Record<StoreName, boolean>

async function expectPromisesKept(store: StoreName): Promise<void> {
  const expected = FAULTS[store]
  // Every fault of a store is asked for, so that one which is missing above fails the test.
  const only = expected.includes('compute')
    ? ''
    : ` ${repeated('fault', [...OF_A_PROCESS, ...STORE_FAULTS])}`
  const [findings] = await audit(`--store ${store} --kills ${KILLS} --faults 1${only}`, 0)
  const { faults, dead, counts } = findings as Findings
  const onceEach = Object.fromEntries(expected.map((name) => [name, 1]))
  expect(faults, store).toEqual({ kill: KILLS, ...onceEach })
  expect({ broken: brokenIn(findings), dead }, store).toEqual({ broken: {}, dead: 0 })
  expect(counts['runs of a key checked for overlap'], store).toBeGreaterThan(0)
  expect(counts['children of jobs'], store).toBeGreaterThan(0)
  if (expected.includes('large-items')) {
    expect(counts['items of the largest size'], store).toBeGreaterThanOrEqual(12)
  }
  if (store === 'level' && process.platform === 'linux') {
    expect(counts['kills of the holder']).toBe(KILLS)
  }
}

const containing = (text: string): unknown => expect.stringContaining(text)
const allPlanted = expect.toSatisfy((ids: string[]) => ids.every((id) => id.includes('/planted/')))
const order = (name: string): string => `orders/planted/${name}@300@0`

/** What the plants of each workload must be found to break, and no more. */
const BREACHES = {
  batches: {
    lost: [containing('simple/planted/lost')],
    unexpected: [containing('simple/planted/unexpected'), containing('simple/planted/garbled')],
    early: [containing('simple/planted/early')],
    'stored beside its twin': [containing('unique/planted/twin')],
    'refused with no twin': [containing('unique/planted/key')],
  },
  groups: {
    'past fleet.maxWorkers': allPlanted,
    'past fleet.rate': allPlanted,
    'past fleet.costRate': allPlanted,
    'past perGroup.maxWorkers': allPlanted,
    'past perGroup.rate': allPlanted,
    'past perGroup.costRate': allPlanted,
    'out of order': allPlanted,
  },
  jobs: {
    'left blocked': ['summaries/planted/blocked@300@0'],
    'ran before its dependencies': ['summaries/planted/premature@300@0'],
    'two outcomes': ['parts/planted/outcomes@300@0'],
    'an outcome with no cause': ['parts/planted/outcomes@300@0'],
    'two jobs for one occurrence': expect.arrayContaining([containing('twins/planted/')]),
  },
  keys: {
    'a key ran twice at once': [containing('syncs/planted/overlap')],
    'a change was missed': [containing('syncs/planted/missed-change')],
  },
  steps: {
    'a stored step ran again': expect.arrayContaining([`${order('restart')} ship`]),
    'a child was doubled': expect.arrayContaining([`${order('restart')}#0`]),
    'a child was orphaned': ['orders/planted/orphan#watcher'],
    'left parked': [order('parked')],
    'a message was doubled': [order('message')],
  },
} satisfies Record<WorkloadName, object>

describe('real processes', { timeout: 900_000 }, () => {
  // All at once they starve two cores, and a process that is starved loses its leases.
  test.for<{ stores: StoreName[] }>([
    { stores: ['level', 'level-alone', 'redis'] },
    { stores: ['sentinel', 'cluster'] },
    { stores: ['postgres', 'pgbouncer'] },
  ])('keep the promises of every workload, under faults, on $stores', async (group, { skip }) => {
    const stores = group.stores.filter((store) => AVAILABLE[store])
    skip(stores.length === 0)
    await Promise.all(stores.map(expectPromisesKept))
  })

  test.for<{ store: StoreName; workloads: WorkloadName[] }>([
    { store: 'level', workloads: ['batches', 'groups', 'jobs', 'keys', 'steps'] },
    { store: 'redis', workloads: ['batches', 'groups', 'jobs', 'keys'] },
    { store: 'postgres', workloads: ['steps'] },
  ])(
    'a planted breach of each promise of $workloads on $store is found',
    async ({ store, workloads }, { skip }) => {
      skip(!AVAILABLE[store])
      const damage = `${repeated('workload', workloads)} ${repeated('plant', PLANTS)}`
      const [findings] = await audit(`--store ${store} --kills 0 ${damage}`, 1)
      expect(brokenIn(findings)).toEqual({
        ...Object.assign({}, ...workloads.map((name) => BREACHES[name])),
        ...(store === 'postgres' && { 'not once in the ledger': [`${order('restart')} charge`] }),
      })
      if (workloads.includes('batches')) expect(findings?.duplicated).toBeGreaterThanOrEqual(1)
    },
  )

  test('planted repeats of handlers that compute are found', async () => {
    const only = '--kills 0 --faults 1 --fault compute --plant repeats'
    const [findings] = await audit(`--store level-alone --workload batches ${only}`, 1)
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
    const { stdout, code } = await run(
      `--store level-alone --workload batches --kills 0 --plant ${kind}`,
    )
    expect(stdout).toMatch(/^level-alone, .*planted.*\nThe audit failed/m)
    expect(code).toBe(1)
  })

  test('suffer no fault once the time is spent, and are still judged', async () => {
    const [findings] = await audit('--store level-alone --workload batches --seconds 0', 0)
    expect(findings?.faults).toEqual({})
    expect(findings?.pushed).toBeGreaterThan(0)
  })

  test('suffer only the faults that were named', async () => {
    const [findings] = await audit(
      '--store level-alone --workload batches --kills 1 --faults 2 --fault shutdown',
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
