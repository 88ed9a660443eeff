import type { FleetStatus, QueueEvents, QueueStats, RecentSummary } from '@pool/managed'
import type { Facts } from './facts.js'
import { PATIENCE } from './judge.js'

const KEPT_BATCHES = 10

/** Running totals of deliveries. */
export interface Totals {
  readonly done: number
  /** Those that failed, died or were handed back. */
  readonly undone: number
}

/**
 * What has been seen of a queue: totals for the charts, and a stand-in for heartbeats where there are
 * none, on a `Store` of the user's own or with `heartbeat: false`.
 */
export class Activity implements Totals {
  /** Since the watching began. */
  done = 0
  undone = 0
  #storedTotals: Totals | undefined
  #last: { readonly stats: QueueStats; readonly hadProcesses: boolean } | undefined
  #stillSince = performance.now()
  /** When the totals last moved with no heartbeat to account for it. */
  #movedUnseenAt = -Infinity
  /** Whether each of this process's latest batches failed. */
  #failures: boolean[] = []
  #changedAt = performance.now()
  #endedAt = 0
  #longestDoneTime = 0

  /** The least for which this process's oldest batch has run, if it runs any. */
  get runningFor(): number {
    return performance.now() - this.#changedAt
  }

  /** As this process's heartbeat would have it. */
  get recent(): RecentSummary | undefined {
    const lastFailed = this.#failures.at(-1)
    if (lastFailed === undefined) return undefined
    const failed = this.#failures.filter(Boolean).length
    const done = this.#failures.length - failed
    const idleTime = performance.now() - this.#endedAt
    return { done, failed, lastFailed, idleTime, longestDoneTime: this.#longestDoneTime }
  }

  /** Whether there may be workers that `fleet` does not list. */
  unseen(fleet: FleetStatus | undefined): Facts['unseen'] {
    const now = performance.now()
    const stillFor = now - this.#stillSince
    if (!fleet) return { why: 'store', stillFor }
    return now - this.#movedUnseenAt < PATIENCE ? { why: 'heartbeat', stillFor } : undefined
  }

  /** This process began a batch. */
  noteStart(): void {
    this.#stillSince = this.#changedAt = performance.now()
  }

  /** This process ended a batch. */
  noteFinish({ deliveries, duration = 0 }: QueueEvents['finish']): void {
    let done = 0
    let undone = 0
    for (const { outcome } of deliveries) {
      if (outcome === 'done') done++
      else if (outcome === 'failed' || outcome === 'dead' || outcome === 'retried') undone++
    }
    this.#stillSince = this.#changedAt = this.#endedAt = performance.now()
    if (done > 0) this.#longestDoneTime = Math.max(this.#longestDoneTime, duration)
    if (this.#failures.push(undone > done) > KEPT_BATCHES) this.#failures.shift()
    // Once the store's totals are known, they bring this batch too.
    if (this.#storedTotals) return
    this.done += done
    this.undone += undone
  }

  /** The store gave these counts, or was down. */
  noteReading(
    stats: QueueStats | undefined,
    fleet: FleetStatus | undefined,
    hasHandler: boolean,
  ): void {
    const now = performance.now()
    const last = this.#last
    const hasProcesses = hasHandler || Boolean(fleet?.processes.length)
    this.#last = stats && { stats, hadProcesses: hasProcesses }
    const hasEnded = fleet !== undefined && this.#noteTotals(fleet)
    if (hasProcesses) this.#movedUnseenAt = -Infinity
    else if (hasEnded && last && !last.hadProcesses) this.#movedUnseenAt = now
    if (hasEnded || !stats || !last || !standsStill(last.stats, stats)) this.#stillSince = now
  }

  /** Says whether they have moved. */
  #noteTotals({ outcomes }: FleetStatus): boolean {
    const before = this.#storedTotals
    const undone = outcomes.retried + outcomes.failed + outcomes.dead
    this.#storedTotals = { done: outcomes.done, undone }
    if (!before) {
      // What this process has counted meanwhile may not be in these totals, and would count twice.
      this.done = 0
      this.undone = 0
      return false
    }
    // A store that lost its data starts its totals again.
    this.done += Math.max(0, outcomes.done - before.done)
    this.undone += Math.max(0, undone - before.undone)
    return outcomes.done > before.done || undone > before.undone
  }
}

/** Whether items waited at both readings, with no sign that any was taken. */
function standsStill(last: QueueStats, stats: QueueStats): boolean {
  if (last.waiting === 0 || stats.active !== last.active) return false
  // Workers that cannot keep up show a steady `active` under a growing backlog.
  return stats.active === 0 ? stats.waiting >= last.waiting : stats.waiting === last.waiting
}
