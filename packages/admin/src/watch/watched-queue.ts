import type { QueueEvents, QueueHandle, QueueStats } from '@pool/managed'
import { describeError } from '../describe-error.js'
import type { Point, QueueView } from '../shared/wire.js'
import { type Diagnosis, diagnose } from './diagnose.js'
import { History } from './history.js'
import { Probe, type Reading } from './probe.js'

const THROUGHPUT_WINDOW = 10_000
const TREND_WINDOW = 60_000

/** A queue, and what has been seen of it: enough to tell whether it moves, and how fast. */
export class WatchedQueue {
  readonly id: number
  readonly queue: QueueHandle
  readonly #probe: Probe
  readonly #history = new History()
  readonly #unsubscribes: (() => void)[]
  readonly #since = performance.now()
  #done = 0
  #undone = 0
  #longestBatch = 0
  #lastBatchUndone = false
  #lastError: { name: string; message: string; at: number } | undefined
  #lastStats: QueueStats | undefined
  #movedAt = this.#since

  constructor(id: number, queue: QueueHandle) {
    this.id = id
    this.queue = queue
    this.#probe = new Probe(queue)
    this.#unsubscribes = [
      queue.on('start', () => {
        this.#movedAt = performance.now()
      }),
      queue.on('finish', (batch) => this.#noteBatch(batch)),
      queue.on('error', ({ error }) => this.#noteError(error)),
    ]
  }

  stop(): void {
    for (const unsubscribe of this.#unsubscribes) unsubscribe()
  }

  /** Reads the counts, and adds them to the history. It never rejects. */
  async sample(): Promise<Reading> {
    const reading = await this.#probe.read()
    const { stats } = reading
    const at = performance.now()
    if (!this.#isStill(stats)) this.#movedAt = at
    this.#lastStats = stats
    this.#history.add({ at, backlog: backlogOf(stats), done: this.#done, undone: this.#undone })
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
      throughput: this.#throughput(now),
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
    return last.waiting > 0 && stats.waiting >= last.waiting && stats.active + last.active === 0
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

  #throughput(now: number): number {
    const start = this.#history.at(now - THROUGHPUT_WINDOW) ?? { at: this.#since, done: 0 }
    return (this.#done - start.done) / Math.max(1, (now - start.at) / 1000)
  }

  #diagnose({ stats, fault }: Reading, now: number): Diagnosis {
    if (!stats) return { status: 'down', reason: fault }
    const start = this.#history.at(now - TREND_WINDOW)
    return diagnose({
      queue: this.queue,
      stats,
      stillFor: now - this.#movedAt,
      longestBatch: this.#longestBatch,
      lastBatchUndone: this.#lastBatchUndone,
      throughput: this.#throughput(now),
      recent: {
        span: now - (start?.at ?? now),
        done: this.#done - (start?.done ?? 0),
        undone: this.#undone - (start?.undone ?? 0),
        growth: start?.backlog === undefined ? 0 : stats.waiting + stats.delayed - start.backlog,
      },
    })
  }
}

function backlogOf(stats: QueueStats | undefined): number | undefined {
  return stats && stats.waiting + stats.delayed
}
