import type { QueueHandle, QueueStats } from '@pool/managed'
import type { Status } from '../shared/wire.js'
import { formatCount, formatDuration, formatRate, plural } from '../shared/wording.js'

/** How long a queue with work may show no progress before it counts as stuck. */
const PATIENCE = 30_000
/** A backlog's trend means nothing over less time than this. */
const SHORTEST_TREND = 10_000

export interface Symptoms {
  readonly queue: Pick<
    QueueHandle,
    'closed' | 'paused' | 'hasHandler' | 'activeWorkers' | 'maxWorkers'
  >
  readonly stats: QueueStats
  /** Milliseconds for which there has been work, and no sign that any of it moves. */
  readonly stillFor: number
  /** Milliseconds of the longest batch in which an item was done. */
  readonly longestBatch: number
  /** Whether the latest batch ended with none of its items done. */
  readonly lastBatchUndone: boolean
  readonly throughput: number
  /** What happened in about the last minute, which was `span` milliseconds long. */
  readonly recent: { span: number; done: number; undone: number; growth: number }
}

export interface Diagnosis {
  readonly status: Status
  readonly reason: string
}

/** Says what state a queue is in, and why. Of several that apply, it gives the one to act on first. */
export function diagnose(symptoms: Symptoms): Diagnosis {
  for (const rule of [held, stuck, failing, behind, dead]) {
    const diagnosis = rule(symptoms)
    if (diagnosis) return diagnosis
  }
  return healthy(symptoms)
}

function held({ queue, stats }: Symptoms): Diagnosis | undefined {
  if (queue.closed) return { status: 'closing', reason: 'It is shutting down.' }
  if (!queue.hasHandler || !queue.paused) return undefined
  const reason = `This process takes no items until it is resumed, and ${waitingItems(stats)}.`
  return { status: 'paused', reason }
}

function stuck({ queue, stats, stillFor, longestBatch }: Symptoms): Diagnosis | undefined {
  // A queue whose batches are slow by nature gets more time.
  if (stillFor < Math.max(PATIENCE, 3 * longestBatch)) return undefined
  const time = formatDuration(stillFor)
  if (queue.activeWorkers > 0) {
    const busy = `${queue.activeWorkers} of ${workerLimit(queue)} in the handler`
    return { status: 'stuck', reason: `No batch has ended for ${time}, with ${busy}.` }
  }
  if (stats.waiting === 0 || stats.active > 0) return undefined
  const hint = queue.hasHandler
    ? "Is it held by its rate, or by the manager's limit on workers?"
    : 'This process has no handler for it. Is a consumer running?'
  return { status: 'stuck', reason: `No worker has taken an item for ${time}. ${hint}` }
}

function failing({ stats, recent, lastBatchUndone }: Symptoms): Diagnosis | undefined {
  if (stats.waiting + stats.delayed + stats.active === 0) return undefined
  if (recent.undone > recent.done) {
    const share = `${formatCount(recent.undone)} of the last ${formatCount(recent.undone + recent.done)}`
    return { status: 'failing', reason: `${share} deliveries failed or were handed back.` }
  }
  // Between retries that are far apart, the last minute shows nothing.
  if (!lastBatchUndone || recent.done > 0 || stats.delayed === 0) return undefined
  const reason = `The last batch failed or was handed back, with ${plural(stats.delayed, 'item')} now delayed.`
  return { status: 'failing', reason }
}

function behind({ queue, stats, recent }: Symptoms): Diagnosis | undefined {
  const growing = recent.span >= SHORTEST_TREND && recent.growth > 0
  // More than the workers take in one round, or any busy queue would flicker in and out of this.
  if (!growing || stats.waiting <= stats.active || stats.active === 0) return undefined
  const growth = `The backlog grew by ${formatCount(recent.growth)} in ${formatDuration(recent.span)}`
  const saturated = queue.hasHandler && queue.activeWorkers >= queue.maxWorkers
  const cause = saturated ? ', and every worker is busy. More workers may help' : ''
  return { status: 'behind', reason: `${growth}${cause}.` }
}

function dead({ stats }: Symptoms): Diagnosis | undefined {
  if (stats.dead === 0) return undefined
  return { status: 'attention', reason: `${plural(stats.dead, 'dead item')} to retry or delete.` }
}

function healthy({ queue, stats, recent, throughput }: Symptoms): Diagnosis {
  const working = (reason: string): Diagnosis => ({ status: 'working', reason })
  if (throughput > 0) {
    const draining = recent.span >= SHORTEST_TREND && recent.growth < 0 && stats.waiting > 0
    const left = (stats.waiting / -recent.growth) * recent.span
    const outlook = draining ? `, and empty in about ${formatDuration(left)}` : ''
    return working(`Finishing ${formatRate(throughput)}${outlook}.`)
  }
  if (stats.active > 0) {
    const where = queue.activeWorkers > 0 ? 'in the handler' : 'with other processes'
    return working(`${plural(stats.active, 'item')} ${where}.`)
  }
  if (stats.waiting > 0) {
    return { status: 'waiting', reason: `No item is being handled, and ${waitingItems(stats)}.` }
  }
  const later = `${plural(stats.delayed, 'item')} delayed until later.`
  return { status: 'idle', reason: stats.delayed > 0 ? later : 'Nothing to do.' }
}

function waitingItems({ waiting }: QueueStats): string {
  return waiting === 1 ? '1 is waiting' : `${formatCount(waiting)} are waiting`
}

function workerLimit({ maxWorkers }: Symptoms['queue']): string {
  return maxWorkers === Infinity ? 'its workers' : plural(maxWorkers, 'worker')
}
