import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { QueueStats } from '@pool/managed'
import { type FaultContext, faultsOf } from './faults.js'
import { Journal } from './journal.js'
import type { Plant } from './plants.js'
import { bundleChild } from './processes/bundle.js'
import type { Child } from './processes/child.js'
import { Fleet } from './processes/fleet.js'
import { Random } from './random.js'
import { STORES, type StoreName } from './stores/index.js'
import type { StoreUnderTest } from './stores/store.js'
import { Tally, type Totals } from './tally.js'
import { WORKLOADS, type WorkloadName } from './workloads/index.js'

/** Some workloads at once, on one store. */
export interface Run {
  readonly store: StoreName
  readonly workloads: readonly WorkloadName[]
}

export interface AuditOptions {
  readonly seed: string
  readonly kills: number
  /** How often each of the other faults happens. */
  readonly faults: number
  /** Of those, only these. Default: all that the store has. */
  readonly only: readonly string[] | undefined
  /** Milliseconds after which no further fault begins. */
  readonly budget: number
  readonly plants: readonly Plant[]
  readonly signal: AbortSignal
  onProgress(done: number, total: number): void
}

export interface Findings extends Run, Totals {
  /** How often each fault was carried out. */
  readonly faults: Readonly<Record<string, number>>
  /** No item deserves the dead list: a handler's failures here are rare and by chance. */
  readonly dead: number
}

export function passed({ violations, dead }: Findings): boolean {
  return dead === 0 && Object.values(violations).every((ids) => ids.length === 0)
}

/** Starts the store, runs the faults against the workloads, lets their queues drain, and counts. */
export async function audit(run: Run, options: AuditOptions): Promise<Findings> {
  const directory = mkdtempSync(join(tmpdir(), 'pool-audit-'))
  try {
    const store = await STORES[run.store](directory)
    return await auditOn(store, directory, run, options).finally(() => store.stop())
  } finally {
    rmSync(directory, { recursive: true, force: true })
  }
}

async function auditOn(
  store: StoreUnderTest,
  directory: string,
  run: Run,
  options: AuditOptions,
): Promise<Findings> {
  const { seed, signal, plants } = options
  const workloads = run.workloads.map((name) => WORKLOADS[name])
  const tally = new Tally()
  const specs = store.processes
  const program = await bundleChild(directory)
  const fleet = new Fleet({
    program,
    specs,
    workloads: run.workloads,
    seed,
    directory,
    tally,
    signal,
  })
  // Planting meets no fault, and should not fail because the machine is slow.
  const patient = { ...store, settings: { ...store.settings, pushTimeout: 30_000 } }
  const journal = new Journal(join(directory, 'planted.jsonl'))
  try {
    for (const workload of workloads) await workload.plant(plants, patient, journal, signal)
    tally.add(journal.read())
    fleet.start()
    const random = new Random(`${seed}/${run.store}`)
    const faults = await runFaults({ fleet, store, tally, random, plants }, options)
    const dead = await drain(fleet, tally)
    for (const workload of workloads) workload.conclude(tally)
    return { ...run, faults, ...tally.totals, dead }
  } finally {
    journal.close()
    await fleet.stop()
  }
}

async function runFaults(
  context: FaultContext,
  { kills, faults, only, budget, onProgress }: AuditOptions,
): Promise<Record<string, number>> {
  const timesOf = (name: string): number => {
    if (name === 'kill') return kills
    return !only || only.includes(name) ? faults : 0
  }
  const plan = context.random.shuffle(
    Object.entries(faultsOf(context.store)).flatMap((fault) =>
      Array.from({ length: timesOf(fault[0]) }, () => fault),
    ),
  )
  const done: Record<string, number> = {}
  const ends = performance.now() + budget
  for (const [index, [name, fault]] of plan.entries()) {
    if (performance.now() >= ends) break
    await fault(context).catch((cause: unknown) => {
      throw new Error(`Fault ${index + 1} of ${plan.length}, ${name}, did not end well`, { cause })
    })
    done[name] = (done[name] ?? 0) + 1
    onProgress(index + 1, plan.length)
  }
  return done
}

/** The consumers that are left must empty the queues with no `flush`. Gives the number of dead items. */
async function drain(fleet: Fleet, tally: Tally): Promise<number> {
  await fleet.working(fleet.children)
  await Promise.all(fleet.children.map((child) => fleet.ask(child, 'stopPushing')))
  const witness = fleet.children[0] as Child
  let stats: QueueStats[] = []
  const areEmpty = async (): Promise<boolean> => {
    stats = await fleet.ask(witness, 'stats')
    return stats.every(({ waiting, delayed, active }) => waiting + delayed + active === 0)
  }
  await fleet.until('the queues are empty', areEmpty).catch((cause: unknown) => {
    throw new Error(`The queues' last counts were ${JSON.stringify(stats)}`, { cause })
  })
  const leftovers = await fleet.ask(witness, 'leftovers')
  for (const [kind, ids] of Object.entries(leftovers)) tally.violate(kind, ids)
  await Promise.all(fleet.children.map((child) => fleet.shutDown(child)))
  return stats.reduce((sum, { dead }) => sum + dead, 0)
}
