import { hostname } from 'node:os'
import type { FleetStatus, QueueHandle, QueueStats } from '@pool/managed'
import { describeError } from '../describe-error.js'
import { isJobQueue } from '../job-queue.js'
import type { ErrorView, Point, QueueRow, QueueView } from '../shared/wire.js'
import { Activity } from './activity.js'
import type { Facts, WorkerFacts } from './facts.js'
import { ageOf, finiteOrNull, fleetView } from './fleet-view.js'
import { History } from './history.js'
import { type Judgement, judge } from './judge.js'
import { Probe, type Reading } from './probe.js'
import { subscribe } from './subscribe.js'

const MOMENT = 10_000
const MINUTE = 60_000
/** A backlog's trend means nothing over less time than this. */
const SHORTEST_TREND = 20_000

/** What happened in the last `span` milliseconds. */
interface Trend {
  readonly span: number
  readonly done: number
  /** By how much the backlog grew. */
  readonly growth: number
}

/** A queue, and what has been seen of it: enough to tell whether it moves, and how fast. */
export class WatchedQueue {
  readonly id: number
  readonly queue: QueueHandle
  readonly stop: () => void
  /** The latest reading, once there is one. */
  latest: Reading | undefined
  readonly #probe: Probe
  readonly #history = new History()
  readonly #activity = new Activity()
  #ownError: { error: ErrorView; at: number } | undefined
  #asked = 0
  #noted = 0

  constructor(id: number, queue: QueueHandle) {
    this.id = id
    this.queue = queue
    this.#probe = new Probe(queue)
    this.stop = subscribe(queue, {
      start: () => this.#activity.noteStart(),
      finish: (batch) => {
        this.#activity.noteFinish(batch)
        const failed = batch.deliveries.findLast(({ error }) => error !== undefined)
        if (failed) this.#noteError(failed.error)
      },
      error: ({ error }) => this.#noteError(error),
    })
  }

  /** Asks the store, and adds its answer to the history. It never rejects. */
  async sample(): Promise<Reading> {
    const turn = ++this.#asked
    const reading = await this.#probe.read()
    // An answer that a later one overtook would set the totals back, and count the rest twice.
    if (turn < this.#noted) return this.latest ?? reading
    const { queue } = this
    const { stats, fleet } = reading
    this.#activity.noteReading(stats, fleet, queue.hasHandler)
    // The first sample is what all else is counted from.
    const { done, undone } = this.latest ? this.#activity : { done: 0, undone: 0 }
    this.#history.add({ at: performance.now(), backlog: backlogOf(stats), done, undone })
    this.#noted = turn
    this.latest = reading
    return reading
  }

  /** All that the API tells of the queue, as of `reading`. */
  view(reading: Reading): Omit<QueueView, 'readOnly'> {
    const { id, queue } = this
    const fleet = reading.fleet ? fleetView(reading.fleet) : null
    return {
      id,
      ...this.row(reading),
      itemType: queue.itemType,
      unique: queue.unique,
      hasHandler: queue.hasHandler,
      paused: queue.hasHandler || !fleet ? queue.paused : fleet.paused,
      workers: queue.workers,
      activeWorkers: queue.activeWorkers,
      maxWorkers: finiteOrNull(queue.maxWorkers),
      fleet,
    }
  }

  /** The part of {@link view} that the overview shows. */
  row(reading: Reading): QueueRow {
    const { queue } = this
    const { stats } = reading
    const moment = this.#trend(MOMENT, stats)
    const throughput = moment.done / Math.max(1, moment.span / 1000)
    const { status, caveat = null, reason } = this.#judge(reading, throughput)
    return {
      name: queue.name,
      type: queue.type,
      jobs: isJobQueue(queue),
      waiting: stats?.waiting ?? null,
      delayed: stats?.delayed ?? null,
      active: stats?.active ?? null,
      dead: stats?.dead ?? null,
      blocked: stats?.blocked,
      parked: isJobQueue(queue) ? reading.fleet?.parked : undefined,
      throughput,
      status,
      caveat,
      reason,
      lastError: this.#lastError(reading),
    }
  }

  /** The points of the charts. */
  history(): Point[] {
    return this.#history.points(performance.now())
  }

  #noteError(error: unknown): void {
    this.#ownError = { error: describeError(error), at: performance.now() }
  }

  /** The later of the stored error and this process's, which may be one of the store itself. */
  #lastError({ fleet }: Reading): QueueRow['lastError'] {
    const [own, stored] = [this.#ownError, fleet?.lastError]
    const ownAge = own ? Math.round(performance.now() - own.at) : Infinity
    if (stored && ageOf(stored.at) < ownAge)
      return { ...describeError(stored), age: ageOf(stored.at) }
    return own ? { ...own.error, age: ownAge } : null
  }

  #trend(window: number, stats: QueueStats | undefined): Trend {
    const now = performance.now()
    const start = this.#history.at(now - window)
    const [before, after] = [start?.backlog, backlogOf(stats)]
    return {
      span: now - (start?.at ?? now),
      done: this.#activity.done - (start?.done ?? 0),
      growth: before === undefined || after === undefined ? 0 : after - before,
    }
  }

  #judge({ stats, fleet, retries, fault }: Reading, throughput: number): Judgement {
    if (!stats) return { status: 'down', reason: fault }
    const { queue } = this
    // A store of the user's own lists no items. What is delayed after a failure is taken for its retry.
    const guessedRetries = !fleet && this.#activity.recent?.lastFailed ? stats.delayed : 0
    return judge({
      closing: queue.closed,
      blocked: 0,
      ...stats,
      parked: fleet?.parked ?? 0,
      retrying: retries.count || guessedRetries,
      mayRetryMore: retries.mayBeMore,
      paused: fleet?.paused ?? false,
      heldBy: fleet?.heldBy,
      waitingFor: fleet?.waitingSince ? ageOf(fleet.waitingSince) : 0,
      workers: this.#workers(fleet),
      unseen: queue.type === 'immediate' ? undefined : this.#activity.unseen(fleet),
      ...this.#outlook(stats),
      throughput,
    })
  }

  /** The processes that send a heartbeat, and this one if it has a handler and sends none. */
  #workers(fleet: FleetStatus | undefined): WorkerFacts[] {
    const processes = fleet?.processes ?? []
    const workers = processes.map((each) => ({
      ...each,
      name: `process ${each.pid} on ${each.host}`,
      busy: each.activeWorkers,
      limit: Math.min(each.maxWorkers, each.sharedWorkers ?? Infinity),
      runningFor: each.longestBatchTime,
    }))
    const { hasHandler, paused, activeWorkers: busy, maxWorkers: limit } = this.queue
    if (
      !hasHandler ||
      processes.some(({ pid, host }) => pid === process.pid && host === hostname())
    ) {
      return workers
    }
    const { recent, runningFor } = this.#activity
    const own = { name: 'this process', paused, busy, limit, recent }
    return [...workers, { ...own, runningFor: busy > 0 ? runningFor : 0 }]
  }

  /** Growth must show over the last minute, and is over once the last seconds say otherwise. */
  #outlook(stats: QueueStats): Pick<Facts, 'growth' | 'emptyIn'> {
    const [minute, moment] = [this.#trend(MINUTE, stats), this.#trend(MOMENT, stats)]
    if (minute.span >= SHORTEST_TREND && minute.growth > 0 && moment.growth > 0) {
      return { growth: { by: minute.growth, span: minute.span } }
    }
    const isDraining = moment.span >= MOMENT && moment.growth < 0
    return isDraining ? { emptyIn: (stats.waiting / -moment.growth) * moment.span } : {}
  }
}

function backlogOf(stats: QueueStats | undefined): number | undefined {
  return stats && stats.waiting + stats.delayed
}
