import type { QueueDriver } from '../../drivers/contract/queue.js'
import type { Consumer } from '../../runtime/engine/engine.js'
import {
  combine,
  decodeReport,
  describeThisProcess,
  type ProcessStatus,
  type WorkerStatus,
} from './report.js'
import { HeartbeatWriter } from './writer.js'

/** For how long one reading of a store's reports serves its other queues. */
const READING_LIFETIME = 250

/** This process's part in one store. */
interface Presence {
  readonly consumers: Map<string, Set<Consumer>>
  readonly published: Set<Consumer>
  writer?: HeartbeatWriter | undefined
}

/** The reports of a store's other processes, by queue, and the queues that have been given them. */
interface Reading {
  readonly processes: Promise<Map<string, ProcessStatus[]>>
  readonly served: Set<string>
}

const presences = new Map<unknown, Presence>()
const readings = new Map<unknown, Reading>()

/**
 * Makes a consumer part of this process's entry in its store. Await the returned function, which
 * never rejects, before the driver is closed.
 */
export function startHeartbeat(consumer: Consumer): () => Promise<void> {
  const { name, driver } = consumer
  const presence: Presence = presences.get(driver.place) ?? {
    consumers: new Map(),
    published: new Set(),
  }
  const { consumers, published } = presence
  const namesakes = consumers.get(name) ?? new Set()
  presences.set(driver.place, presence)
  consumers.set(name, namesakes.add(consumer))
  // No other process can open a memory store, so there a status needs neither a timer nor a write.
  if (consumer.isPublished && consumer.type !== 'memory') {
    published.add(consumer)
    presence.writer ??= new HeartbeatWriter(() => {
      const [first] = published
      return { driver: (first as Consumer).driver, queues: statusByQueue(published) }
    })
  }

  return async () => {
    if (!namesakes.delete(consumer)) return
    published.delete(consumer)
    if (namesakes.size === 0) consumers.delete(name)
    if (consumers.size === 0) presences.delete(driver.place)
    if (published.size > 0) return
    const { writer } = presence
    presence.writer = undefined
    await writer?.stop(driver)
  }
}

/** The processes that work on the queue `name`, and whether any of them takes items. */
export async function readProcesses(
  driver: QueueDriver,
  name: string,
): Promise<{ processes: ProcessStatus[]; hasWorkers: boolean }> {
  const others = (await readingFor(driver, name).processes).get(name) ?? []
  // This process is asked directly, so that its own changes show at once.
  const consumers = [...(presences.get(driver.place)?.consumers.get(name) ?? [])]
  // The workers of a queue that has just been opened begin at the next tick, and are not paused.
  if (consumers.length > 0) await new Promise((resolve) => process.nextTick(resolve))
  const own = statusByQueue(consumers.filter(({ isPublished }) => isPublished)).get(name)
  const processes = [...structuredClone(others), ...(own ? [describeThisProcess(own)] : [])]
  processes.sort((a, b) => a.host.localeCompare(b.host) || a.pid - b.pid)
  const statuses = [...others, ...consumers.map((consumer) => consumer.status())]
  return { processes, hasWorkers: statuses.some(({ paused }) => !paused) }
}

function statusByQueue(consumers: Iterable<Consumer>): Map<string, WorkerStatus> {
  const queues = new Map<string, WorkerStatus>()
  for (const consumer of consumers) {
    const other = queues.get(consumer.name)
    queues.set(consumer.name, other ? combine(other, consumer.status()) : consumer.status())
  }
  return queues
}

/** One reading serves each queue once: a sweep over all queues shares it, and a poll sees news. */
function readingFor(driver: QueueDriver, name: string): Reading {
  const { place } = driver
  const recent = readings.get(place)
  if (recent && !recent.served.has(name)) {
    recent.served.add(name)
    return recent
  }
  const reading = { processes: readOthers(driver), served: new Set([name]) }
  const forget = (): void => {
    if (readings.get(place) === reading) readings.delete(place)
  }
  readings.set(place, reading)
  reading.processes.then(() => setTimeout(forget, READING_LIFETIME).unref(), forget)
  return reading
}

async function readOthers(driver: QueueDriver): Promise<Map<string, ProcessStatus[]>> {
  const heartbeats = await driver.heartbeats()
  const own = presences.get(driver.place)?.writer?.id
  const byQueue = new Map<string, ProcessStatus[]>()
  for (const heartbeat of heartbeats) {
    if (heartbeat.process === own) continue
    for (const [name, status] of decodeReport(heartbeat)) {
      const processes = byQueue.get(name)
      if (processes) processes.push(status)
      else byQueue.set(name, [status])
    }
  }
  return byQueue
}
