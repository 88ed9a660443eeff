import { randomInt } from 'node:crypto'
import { parseArgs } from 'node:util'
import { audit, type Findings, passed } from './audit.js'
import { PLANTS } from './plant.js'
import { report } from './report.js'
import { STAGES, type StoreName } from './stages/index.js'

const STORES = Object.keys(STAGES) as StoreName[]

const usage = `Usage: npm run chaos -- [options]

Kills producers and consumers at random, and counts lost, duplicated and unexpected items.

  --store NAME   ${STORES.join(', ')}; may be repeated (default: all)
  --kills N      on each store (default 200)
  --faults N     how often each other fault happens (default: once for 20 kills)
  --seed TEXT    decides the faults' order, victims and pauses (default: a new one)
  --minutes N    give up on a store after so long (default 30)
  --plant KIND   do damage that the audit must find: ${PLANTS.join(', ')}
  --json         print the findings as JSON

All stores but level need redis-server on PATH, or in REDIS_SERVER.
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
      store: { type: 'string', multiple: true, default: STORES },
      kills: { type: 'string', default: '200' },
      faults: { type: 'string' },
      seed: { type: 'string', default: String(randomInt(1e6)) },
      minutes: { type: 'string', default: '30' },
      plant: { type: 'string', multiple: true, default: [] },
      json: { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h', default: false },
    },
  })
  if (values.help) return console.log(usage)
  const { seed } = values
  const stores = among('store', values.store, STORES)
  const plants = among('plant', values.plant, PLANTS)
  const kills = count('kills', values.kills, 10_000)
  const faults = count('faults', values.faults ?? String(Math.ceil(kills / 20)), 1000)
  const minutes = count('minutes', values.minutes, 1440)

  const stop = new AbortController()
  const { signal } = stop
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.once(name, () => stop.abort(new Error(`Stopped by ${name}`)))
  }
  const all: Findings[] = []
  for (const store of stores) {
    console.error(`Auditing ${store} with --seed ${seed}`)
    const onProgress = (done: number, total: number): void => {
      if (done % 25 === 0) console.error(`  ${done} of ${total} faults`)
    }
    const late = new Error(`The audit of ${store} took over ${minutes} minutes`)
    const timer = setTimeout(() => stop.abort(late), minutes * 60_000).unref()
    all.push(await audit(store, { seed, kills, faults, plants, signal, onProgress }))
    clearTimeout(timer)
  }
  console.log(values.json ? JSON.stringify(all) : report(all))
  if (!all.every(passed)) process.exitCode = 1
}

main().catch((error: unknown) => {
  for (let link = error; link instanceof Error; link = link.cause) {
    const missing = (link as NodeJS.ErrnoException).syscall?.startsWith('spawn')
    console.error(missing ? `${link.message}: install Redis, or use --store level` : link.message)
  }
  process.exit(2)
})
