// Which queues are copied, and whether they hold still for it.
import { isDeepStrictEqual } from 'node:util'
import { UnsupportedError } from '../../base/errors.js'
import type { FleetState } from '../../drivers/contract/controls.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { QueueDriver } from '../../drivers/contract/queue.js'
import type { QueueInfo } from '../../drivers/contract/records.js'
import { SOURCES } from '../../features/ends/inbox.js'
import { readProcesses } from '../../features/heartbeats/heartbeats.js'
import { readValues } from '../../features/values.js'
import { rejectUnfinishedCopy } from '../open-driver.js'
import type { CopyStore, TransferDriver } from './copy-store.js'

/** A queue to copy, and how it stood at the start. */
export interface SourceQueue extends QueueInfo {
  readonly driver: TransferDriver
  readonly fleet: FleetState
  readonly fingerprint: unknown
}

export async function chooseQueues(
  store: CopyStore,
  names: readonly string[] | undefined,
): Promise<QueueInfo[]> {
  const all = await store.list()
  if (!names) return all
  const known = new Set(all.map(({ name }) => name))
  const unknown = names.find((name) => !known.has(name))
  if (unknown !== undefined)
    throw new RangeError(`The source has no queue ${JSON.stringify(unknown)}`)
  const chosen = new Set(names)
  for (const { name, jobs } of all) {
    if (!jobs) continue
    const driver = await store.open({ name, jobs })
    for (const { text } of await readValues(driver.jobs as JobDriver, SOURCES)) {
      const other = JSON.parse(text) as string
      if (!known.has(other) || chosen.has(other) === chosen.has(name)) continue
      throw new UnsupportedError(
        `Jobs of queue ${JSON.stringify(name)} depend on jobs of queue ${text} or have children there, so neither can be copied without the other`,
      )
    }
  }
  return all.filter(({ name }) => chosen.has(name))
}

export async function inspectSource(store: CopyStore, info: QueueInfo): Promise<SourceQueue> {
  const { name, jobs } = info
  const driver = await store.open({ name, jobs })
  await rejectWorkers(driver, name, 'source')
  const fingerprint = await fingerprintOf(driver)
  const fleet = await driver.fleet()
  rejectUnfinishedCopy(fleet)
  return { ...info, driver, fleet, fingerprint }
}

/** A producer may have made a queue during the copy, or a dependant in one that is left out. */
export async function checkNoNewQueue(
  store: CopyStore,
  names: readonly string[] | undefined,
  sources: readonly SourceQueue[],
): Promise<void> {
  const copied = new Set(sources.map(({ name }) => name))
  const added = (await chooseQueues(store, names)).find(({ name }) => !copied.has(name))
  if (added) throw changedError(added.name)
}

/** It is quick, and so comes last: it sees a push that was made behind the second reading. */
export async function checkCounts({ name, driver, fingerprint }: SourceQueue): Promise<void> {
  await rejectWorkers(driver, name, 'source')
  if (!isDeepStrictEqual(await fingerprintOf(driver), fingerprint)) throw changedError(name)
}

export function changedError(name: string): UnsupportedError {
  return new UnsupportedError(
    `Queue ${JSON.stringify(name)} changed while it was being copied. Stop its producers, and copy again.`,
  )
}

export async function rejectWorkers(
  driver: QueueDriver,
  name: string,
  side: 'source' | 'target',
): Promise<void> {
  const { processes, hasWorkers } = await readProcesses(driver, name)
  const [first] = processes
  if (!first && !hasWorkers) return
  const where = first ? `, in process ${first.pid} on ${first.host}` : ''
  throw new UnsupportedError(
    `Queue ${JSON.stringify(name)} has workers in the ${side}${where}. Stop them before the copy. Those that were killed count until their heartbeat runs out.`,
  )
}

async function fingerprintOf(driver: QueueDriver): Promise<unknown> {
  const { nextDelayed: _, ...counts } = await driver.counts()
  const { outcomes, options, overrides } = await driver.fleet()
  return { counts, outcomes, options, overrides }
}
