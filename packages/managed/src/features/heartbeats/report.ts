// What a process says of itself to a store, in one text for all its queues.
import { hostname } from 'node:os'
import type { Heartbeat } from '../../drivers/contract/queue.js'
import type { RecentSummary } from '../../runtime/work/recent-batches.js'

/** What a process with a handler last said of its work on a queue. */
export interface ProcessStatus {
  /** The name of its machine. */
  host: string
  /** Its process id there. */
  pid: number
  /** The most batches that it runs at once. May be Infinity. */
  maxWorkers: number
  /** The `workers` of its manager, if that has a limit. It binds where it is the lower. */
  sharedWorkers?: number
  /** Batches in its handler. */
  activeWorkers: number
  /** For how many milliseconds the oldest of those batches had run, or 0 if there was none. */
  longestBatchTime: number
  /** Whether it takes no items: it is paused by itself, not started, or shutting down. */
  paused: boolean
  /** Its option `timeout`, if it has one. */
  timeout?: number
  /** How many of the batches in its handler were running when a process crashed. Absent if none. */
  suspects?: number
  /** Present while its own option `rate` is used up. */
  rateUsedUp?: true
  /** How its latest batches ended. Absent until one has. */
  recent?: RecentSummary
  /** When it said so. */
  seenAt: Date
}

/** How one queue's workers stand in this process. */
export type WorkerStatus = Omit<ProcessStatus, 'host' | 'pid' | 'seenAt'>

/** What a row has only if there is something to say. */
type Details = Pick<WorkerStatus, 'timeout' | 'suspects' | 'rateUsedUp' | 'recent'>

/** A queue's row. JSON has no Infinity, so no limit is null. Later releases may add to its end. */
type Row = [
  name: string,
  maxWorkers: number | null,
  activeWorkers: number,
  longestBatchTime: number,
  paused: boolean,
  sharedWorkers: number | null,
  details?: Details,
]

/** What two handles of one queue in one process come to. */
export function combine(a: WorkerStatus, b: WorkerStatus): WorkerStatus {
  return {
    maxWorkers: a.maxWorkers + b.maxWorkers,
    activeWorkers: a.activeWorkers + b.activeWorkers,
    longestBatchTime: Math.max(a.longestBatchTime, b.longestBatchTime),
    paused: a.paused && b.paused,
    timeout: Math.max(a.timeout ?? Infinity, b.timeout ?? Infinity),
    suspects: (a.suspects ?? 0) + (b.suspects ?? 0),
    rateUsedUp: a.rateUsedUp && b.rateUsedUp,
    recent: idleTimeOf(a) <= idleTimeOf(b) ? a.recent : b.recent,
  }
}

function idleTimeOf({ recent }: WorkerStatus): number {
  return recent?.idleTime ?? Infinity
}

function detailsOf({ timeout, suspects, rateUsedUp, recent }: Details): Details {
  return {
    ...(Number.isFinite(timeout) && { timeout }),
    ...(suspects && { suspects }),
    ...(rateUsedUp && { rateUsedUp }),
    ...(recent && { recent }),
  }
}

/** This process as a status lists it, as of now. */
export function describeThisProcess(status: WorkerStatus): ProcessStatus {
  const { maxWorkers, activeWorkers, longestBatchTime, paused, sharedWorkers } = status
  return {
    host: hostname(),
    pid: process.pid,
    ...{ maxWorkers, activeWorkers, longestBatchTime, paused },
    ...detailsOf(status),
    ...(Number.isFinite(sharedWorkers) && { sharedWorkers }),
    seenAt: new Date(),
  }
}

/** The report on these queues. */
export function encodeReport(queues: ReadonlyMap<string, WorkerStatus>): string {
  const rows = Array.from(queues, ([name, status]): Row => {
    const { maxWorkers, activeWorkers, longestBatchTime, paused, sharedWorkers = null } = status
    const time = Math.floor(longestBatchTime)
    const row: Row = [name, maxWorkers, activeWorkers, time, paused, sharedWorkers]
    const details = detailsOf(status)
    if (Object.keys(details).length > 0) row[6] = details
    return row
  })
  return JSON.stringify({ host: hostname(), pid: process.pid, queues: rows })
}

/**
 * Changes whenever there is news to report. A running batch grows older all the time, and only each
 * whole second of that is news. That an idle queue has been so for longer is none.
 */
export function gistOf(queues: ReadonlyMap<string, WorkerStatus>): string {
  return JSON.stringify([...queues], (key, value) => {
    if (key === 'longestBatchTime' || key === 'longestDoneTime') return Math.floor(value / 1000)
    return key === 'idleTime' ? undefined : value
  })
}

/** What a report says of each queue. One that cannot be read says nothing. */
export function decodeReport({ report, seenAt }: Heartbeat): [string, ProcessStatus][] {
  try {
    const { host, pid, queues } = JSON.parse(report) as { host: string; pid: number; queues: Row[] }
    return queues.map(
      ([name, maxWorkers, activeWorkers, longestBatchTime, paused, shared, details]) => [
        name,
        {
          host,
          pid,
          maxWorkers: maxWorkers ?? Infinity,
          activeWorkers,
          longestBatchTime,
          paused,
          ...(shared && { sharedWorkers: shared }),
          ...detailsOf(details ?? {}),
          seenAt: new Date(seenAt),
        },
      ],
    )
  } catch {
    return []
  }
}
