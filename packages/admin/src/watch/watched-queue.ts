import type { QueueEvents, QueueHandle, QueueStats } from '@pool/managed'
import { describeError } from '../describe-error.js'
import type { Point, QueueView } from '../shared/wire.js'
import { type Diagnosis, diagnose, type Trend, throughputOf } from './diagnose.js'
import { History } from './history.js'
import { Probe, type Reading } from './probe.js'
import { subscribe } from './subscribe.js'

const MOMENT = 10_000
const MINUTE = 60_000

/** A queue, and what has been seen of it: enough to tell whether it moves, and how fast. */
export class WatchedQueue {
  readonly id: number
  readonly queue: QueueHandle
  readonly stop: () => void
  readonly #probe: Probe
  readonly #history = new History()
  #done = 0
  #undone = 0
  #longestBatch = 0
  #lastBatchUndone = false
  #lastError: { name: string; message: string; at: number } | undefined
  #lastStats: QueueStats | undefined
  #movedAt = performance.now()

  constructor(id: number, queue: QueueHandle) {
    this.id = id
    this.queue = queue
    this.#probe = new Probe(queue)
    this.stop = subscribe(queue, {
      start: () => {
        this.#movedAt = performance.now()
      },
      finish: (batch) => this.#noteBatch(batch),
      error: ({ error }) => this.#noteError(error),
    })
  }

  /** Reads the counts, and adds them to the history. It never rejects. */
  async sample(): Promise<Reading> {
    // The first sample is what all else is counted from, so its totals are from before the wait.
    const totals = { done: this.#done, undone: this.#undone }
    const reading = await this.#probe.read()
    const { stats } = reading
    const at = performance.now()
    if (!this.#isStill(stats)) this.#movedAt = at
    this.#lastStats = stats
    this.#history.add({ at, backlog: backlogOf(stats), ...totals })
    return reading
  }

  async view(): Promise<Omit<QueueView, 'readOnly'>> {
    const reading = await this.sample()
    const { id, queue } = this
    const { stats } = reading
    const now = performance.now()
    const error = this.#lastError
    return {
      id,
      name: queue.name,
      type: queue.type,
      itemType: queue.itemType,
      unique: queue.unique,
      hasHandler: queue.hasHandler,
      paused: queue.paused,
      workers: queue.workers,
      activeWorkers: queue.activeWorkers,
      maxWorkers: queue.maxWorkers === Infinity ? null : queue.maxWorkers,
      waiting: stats?.waiting ?? null,
      delayed: stats?.delayed ?? null,
      active: stats?.active ?? null,
      dead: stats?.dead ?? null,
      throughput: throughputOf(this.#trend(MOMENT, stats)),
      ...this.#diagnose(reading, now),
      lastError: error
        ? { name: error.name, message: error.message, age: Math.round(now - error.at) }
        : null,
    }
  }

  history(): Point[] {
    return this.#history.points(performance.now())
  }

  /** Whether there is work that could have moved since the last sample, and the counts show none. */
  #isStill(stats: QueueStats | undefined): boolean {
    const { queue } = this
    const last = this.#lastStats
    // This process's own batches tell of their ends, so the counts need not.
    if (queue.activeWorkers > 0) return true
    if (!stats || !last || (queue.hasHandler && queue.paused)) return false
    if (last.waiting === 0 || stats.active !== last.active) return false
    // Workers elsewhere that cannot keep up also show a steady `active` under a growing backlog.
    return stats.active === 0 ? stats.waiting >= last.waiting : stats.waiting === last.waiting
  }

  #noteBatch({ deliveries, duration = 0 }: QueueEvents['finish']): void {
    let done = 0
    let undone = 0
    let error: unknown
    for (const delivery of deliveries) {
      if (delivery.outcome === 'done') done++
      else if (delivery.outcome !== 'released') undone++
      error = delivery.error ?? error
    }
    this.#done += done
    this.#undone += undone
    this.#lastBatchUndone = done === 0 && undone > 0
    this.#movedAt = performance.now()
    if (done > 0) this.#longestBatch = Math.max(this.#longestBatch, duration)
    if (error !== undefined) this.#noteError(error)
  }

  #noteError(error: unknown): void {
    this.#lastError = { ...describeError(error), at: performance.now() }
  }

  #trend(window: number, stats: QueueStats | undefined): Trend {
    const now = performance.now()
    const start = this.#history.at(now - window)
    const [before, after] = [start?.backlog, backlogOf(stats)]
    return {
      span: now - (start?.at ?? now),
      done: this.#done - (start?.done ?? 0),
      undone: this.#undone - (start?.undone ?? 0),
      growth: before === undefined || after === undefined ? 0 : after - before,
    }
  }

  #diagnose({ stats, fault }: Reading, now: number): Diagnosis {
    if (!stats) return { status: 'down', reason: fault }
    return diagnose({
      queue: this.queue,
      stats,
      stillFor: now - this.#movedAt,
      longestBatch: this.#longestBatch,
      lastBatchUndone: this.#lastBatchUndone,
      minute: this.#trend(MINUTE, stats),
      moment: this.#trend(MOMENT, stats),
    })
  }
}

function backlogOf(stats: QueueStats | undefined): number | undefined {
  return stats && stats.waiting + stats.delayed
}
