import { randomInt } from 'node:crypto'
import { availableParallelism } from 'node:os'
import { parseArgs } from 'node:util'
import { map } from '@pool/core'
import { audit, type Findings, passed } from './audit.js'
import { PROCESS_FAULTS } from './faults.js'
import { PLANTS } from './plants.js'
import { report } from './report.js'
import { STORES, type StoreName } from './stores/index.js'
import { STORE_FAULTS } from './stores/store.js'
import { WORKLOADS, type WorkloadName } from './workloads/index.js'

const STORE_NAMES = Object.keys(STORES) as StoreName[]
const DEFAULT_STORES = STORE_NAMES.filter((name) => name !== 'level-alone')
const WORKLOAD_NAMES = Object.keys(WORKLOADS) as WorkloadName[]
const OTHER_FAULTS = [...Object.keys(PROCESS_FAULTS), ...STORE_FAULTS]

const usage = `Usage: npm run chaos -- [options]

Kills producers and consumers at random, and counts lost, duplicated and unexpected items.

  --store NAME     ${STORE_NAMES.join(', ')} (default: all but the last)
  --workload NAME  ${WORKLOAD_NAMES.join(', ')} (default: all, in the same processes)
  --kills N        on each store (default 200)
  --faults N       how often each other fault happens (default: once for 50 kills)
  --fault NAME     of those, only this: ${OTHER_FAULTS.join(', ')}
  --seed TEXT      decides the faults' order, victims and pauses (default: a new one)
  --seconds N      begin no fault after so long on a store, and judge those that were done
  --minutes N      give up after so long (default 30)
  --plant KIND     do damage that the audit must find: ${PLANTS.join(', ')}
  --json           print the findings as JSON

An option that takes a NAME or a KIND may be repeated.
The stores on Redis need redis-server on PATH, or in REDIS_SERVER. postgres needs PostgreSQL's
programs in Debian's place, on PATH, or in POSTGRES_BIN, and pgbouncer needs PgBouncer too.
The exit code is 0 if the audit passed, 1 if it failed, and 2 if it could not be finished.`

function count(option: string, text: string, most: number): number {
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text)
  throw new RangeError(`--${option} must be a whole number from 0 to ${most}, got "${text}"`)
}

function among<T extends string>(option: string, given: string[], known: readonly T[]): T[] {
  const unknown = given.find((name) => !known.includes(name as T))
  if (unknown === undefined) return given as T[]
  throw new RangeError(`--${option} must be one of ${known.join(', ')}, got "${unknown}"`)
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      store: { type: 'string', multiple: true, default: DEFAULT_STORES },
      workload: { type: 'string', multiple: true, default: WORKLOAD_NAMES },
      fault: { type: 'string', multiple: true },
      kills: { type: 'string', default: '200' },
      faults: { type: 'string' },
      seed: { type: 'string', default: String(randomInt(1e6)) },
      seconds: { type: 'string', default: '86400' },
      minutes: { type: 'string', default: '30' },
      plant: { type: 'string', multiple: true, default: [] },
      json: { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h', default: false },
    },
  })
  if (values.help) return console.log(usage)
  const { seed } = values
  const stores = among('store', values.store, STORE_NAMES)
  const workloads = among('workload', values.workload, WORKLOAD_NAMES)
  const only = values.fault && among('fault', values.fault, OTHER_FAULTS)
  const plants = among('plant', values.plant, PLANTS)
  const kills = count('kills', values.kills, 10_000)
  const faults = count('faults', values.faults ?? String(Math.ceil(kills / 50)), 1000)
  const budget = 1000 * count('seconds', values.seconds, 86_400)
  const minutes = count('minutes', values.minutes, 1440)

  const stop = new AbortController()
  const { signal } = stop
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.once(name, () => stop.abort(new Error(`Stopped by ${name}`)))
  }
  const auditStore = async (store: StoreName): Promise<Findings[]> => {
    console.error(`Auditing ${store} with --seed ${seed}`)
    const onProgress = (done: number, total: number): void => {
      if (done % 50 === 0 || done === total) console.error(`  ${store}: ${done} of ${total} faults`)
    }
    try {
      const options = { seed, kills, faults, only, budget, plants, signal, onProgress }
      return [await audit({ store, workloads }, options)]
    } catch (cause) {
      explain(new Error(`The audit of ${store} could not be finished`, { cause }))
      return []
    }
  }
  const late = new Error(`The audit took over ${minutes} minutes`)
  setTimeout(() => stop.abort(late), minutes * 60_000).unref()
  // A run often waits, for leases and elections, so a core can serve more than one. With many more,
  // a call to PostgreSQL outlasts the audit's short leases, and its queues hardly move.
  const all = (await map(stores, auditStore, { limit: availableParallelism() + 1 })).flat()
  if (all.length > 0) console.log(values.json ? JSON.stringify(all) : report(all))
  if (all.length < stores.length) process.exit(2)
  if (!values.json) console.log(all.every(passed) ? 'The audit passed.' : 'The audit failed.')
  if (!all.every(passed)) process.exitCode = 1
}

function explain(error: unknown): void {
  for (let link = error; link instanceof Error; link = link.cause) {
    const missing = (link as NodeJS.ErrnoException).syscall?.startsWith('spawn')
    console.error(
      missing ? `${link.message}: install that server, or use --store level` : link.message,
    )
  }
}

main().catch((error: unknown) => {
  explain(error)
  process.exit(2)
})
