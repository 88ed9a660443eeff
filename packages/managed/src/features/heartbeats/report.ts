// What a process says of itself to a store, in one text for all its queues.
import { hostname } from 'node:os'
import type { Heartbeat } from '../../drivers/contract/queue.js'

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
  /** When it said so. */
  seenAt: Date
}

/** How one queue's workers stand in this process. */
export type WorkerStatus = Omit<ProcessStatus, 'host' | 'pid' | 'seenAt'>

/** A queue's row. JSON has no Infinity, so no limit is null. Later releases may add to its end. */
type Row = [
  name: string,
  maxWorkers: number | null,
  activeWorkers: number,
  longestBatchTime: number,
  paused: boolean,
  sharedWorkers: number | null,
]

/** What two handles of one queue in one process come to. */
export function combine(a: WorkerStatus, b: WorkerStatus): WorkerStatus {
  return {
    maxWorkers: a.maxWorkers + b.maxWorkers,
    activeWorkers: a.activeWorkers + b.activeWorkers,
    longestBatchTime: Math.max(a.longestBatchTime, b.longestBatchTime),
    paused: a.paused && b.paused,
  }
}

/** This process as a status lists it, as of now. */
export function describeThisProcess({ sharedWorkers, ...status }: WorkerStatus): ProcessStatus {
  return {
    host: hostname(),
    pid: process.pid,
    ...status,
    ...(Number.isFinite(sharedWorkers) && { sharedWorkers }),
    seenAt: new Date(),
  }
}

/** The report on these queues, with times rounded down to a multiple of `precision`. */
export function encodeReport(queues: ReadonlyMap<string, WorkerStatus>, precision = 1): string {
  const rows = Array.from(queues, ([name, status]): Row => {
    const { maxWorkers, activeWorkers, longestBatchTime, paused, sharedWorkers = null } = status
    const time = Math.floor(longestBatchTime / precision) * precision
    return [name, maxWorkers, activeWorkers, time, paused, sharedWorkers]
  })
  return JSON.stringify({ host: hostname(), pid: process.pid, queues: rows })
}

/** What a report says of each queue. One that cannot be read says nothing. */
export function decodeReport({ report, seenAt }: Heartbeat): [string, ProcessStatus][] {
  try {
    const { host, pid, queues } = JSON.parse(report) as { host: string; pid: number; queues: Row[] }
    return queues.map(([name, maxWorkers, activeWorkers, longestBatchTime, paused, shared]) => [
      name,
      {
        host,
        pid,
        maxWorkers: maxWorkers ?? Infinity,
        activeWorkers,
        longestBatchTime,
        paused,
        ...(shared && { sharedWorkers: shared }),
        seenAt: new Date(seenAt),
      },
    ])
  } catch {
    return []
  }
}
