import type { QueueHandle, QueueStats } from '@pool/managed'
import type { Status } from '../shared/wire.js'
import { formatCount, formatDuration, formatRate, plural } from '../shared/wording.js'

/** How long a queue with work may show no progress before it counts as stuck. */
const PATIENCE = 30_000
/** A backlog's trend means nothing over less time than this. */
const SHORTEST_TREND = 10_000

/** What happened in the last `span` milliseconds. */
export interface Trend {
  readonly span: number
  readonly done: number
  /** Deliveries that failed, died or were handed back. */
  readonly undone: number
  /** By how much the backlog grew. */
  readonly growth: number
}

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
  /** Trouble must show over the last minute, and is over once the last seconds say otherwise. */
  readonly minute: Trend
  readonly moment: Trend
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

export function throughputOf({ done, span }: Trend): number {
  return done / Math.max(1, span / 1000)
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
  if (stats.waiting === 0) return undefined
  if (stats.active > 0) {
    const held = `${plural(stats.active, 'item')} leased to other processes`
    return {
      status: 'stuck',
      reason: `Nothing has moved for ${time}, with ${held}. Are they alive?`,
    }
  }
  const hint = queue.hasHandler
    ? "Is it held by its rate, or by the manager's limit on workers?"
    : 'This process has no handler for it. Is a consumer running?'
  return { status: 'stuck', reason: `No worker has taken an item for ${time}. ${hint}` }
}

function failing({ stats, minute, moment, lastBatchUndone }: Symptoms): Diagnosis | undefined {
  const hasWork = stats.waiting + stats.delayed + stats.active > 0
  if (!hasWork || moment.done > moment.undone) return undefined
  // A queue that has only just begun to fail still has a good minute behind it.
  const trend = [minute, moment].find(({ done, undone }) => undone > done)
  if (trend) {
    const share = `${formatCount(trend.undone)} of ${formatCount(trend.undone + trend.done)}`
    const reason = `${share} deliveries in the last ${formatDuration(trend.span)} failed or were handed back.`
    return { status: 'failing', reason }
  }
  // Between retries that are far apart, the last minute shows nothing.
  if (!lastBatchUndone || minute.done > 0 || stats.delayed === 0) return undefined
  const reason = `The last batch failed or was handed back, with ${plural(stats.delayed, 'item')} now delayed.`
  return { status: 'failing', reason }
}

function behind({ queue, stats, minute, moment }: Symptoms): Diagnosis | undefined {
  const growing = minute.span >= 2 * SHORTEST_TREND && minute.growth > 0 && moment.growth > 0
  // More than the workers take in one round, or any busy queue would flicker in and out of this.
  if (!growing || stats.waiting <= stats.active || stats.active === 0) return undefined
  const growth = `The backlog grew by ${formatCount(minute.growth)} in ${formatDuration(minute.span)}`
  const saturated = queue.hasHandler && queue.activeWorkers >= queue.maxWorkers
  const cause = saturated ? ', and every worker is busy. More workers may help' : ''
  return { status: 'behind', reason: `${growth}${cause}.` }
}

function dead({ stats }: Symptoms): Diagnosis | undefined {
  if (stats.dead === 0) return undefined
  return { status: 'attention', reason: `${plural(stats.dead, 'dead item')} to retry or delete.` }
}

function healthy({ queue, stats, moment }: Symptoms): Diagnosis {
  const working = (reason: string): Diagnosis => ({ status: 'working', reason })
  if (moment.done > 0) {
    const rate = formatRate(throughputOf(moment))
    if (stats.waiting === 0) return working(`Keeping up, at ${rate} lately.`)
    const draining = moment.span >= SHORTEST_TREND && moment.growth < 0
    const left = (stats.waiting / -moment.growth) * moment.span
    const outlook = draining ? `, and empty in about ${formatDuration(left)}` : ''
    return working(`Finishing ${rate}${outlook}.`)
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
