import type { QueueHandle, QueueStats } from '@pool/managed'
import { HOLDS } from '../shared/limits.js'
import type { Caveat, FleetView, ProcessView, Status } from '../shared/wire.js'
import { formatCount, formatDuration, formatRate, plural } from '../shared/wording.js'
import type { Progress, Totals } from './progress.js'

/** How long a queue with work may show no progress before it counts as stuck. */
const STUCK_AFTER = 30_000
/** Enough, where the store says that the trouble began before the watching did. */
const STUCK_AFTER_AT_START = 3000
/** A backlog's trend means nothing over less time than this. */
const SHORTEST_TREND = 10_000

/** What happened in the last `span` milliseconds. */
export interface Trend extends Totals {
  readonly span: number
  /** By how much the backlog grew. */
  readonly growth: number
}

/** All that is known of a queue whose store answers. */
export interface Symptoms {
  readonly queue: Pick<
    QueueHandle,
    'type' | 'closed' | 'paused' | 'hasHandler' | 'activeWorkers' | 'maxWorkers'
  >
  readonly stats: QueueStats & { readonly blocked?: number }
  /** Null where the store tells nothing of other processes. */
  readonly fleet: FleetView | null
  readonly progress: Pick<Progress, 'stillFor' | 'longestBatch' | 'lastUndone' | 'hasMoved'>
  /** Trouble must show over the last minute, and is over once the last seconds say otherwise. */
  readonly minute: Trend
  readonly moment: Trend
}

/** A queue's condition, and the same in a sentence. */
export interface Diagnosis {
  readonly status: Status
  readonly caveat?: Caveat
  readonly reason: string
}

/** Says what state a queue is in, and why. Of several that apply, it gives the one to act on first. */
export function diagnose(symptoms: Symptoms): Diagnosis {
  for (const rule of [paused, stuck, failing, hanging, behind, dead]) {
    const diagnosis = rule(symptoms)
    if (diagnosis) return diagnosis
  }
  const diagnosis = healthy(symptoms)
  const doubt = blindSpot(symptoms)
  if (!doubt) return diagnosis
  return { status: diagnosis.status, caveat: 'unseen', reason: `${diagnosis.reason} ${doubt}` }
}

/** Items a second. */
export function throughputOf({ done, span }: Trend): number {
  return done / Math.max(1, span / 1000)
}

function paused({ queue, stats, fleet, minute }: Symptoms): Diagnosis | undefined {
  if (queue.closed) return { status: 'closing', reason: 'It is shutting down.' }
  const by = (cause: string): Diagnosis => ({
    status: 'paused',
    reason: `${cause}, and ${waitingItems(stats)}.`,
  })
  if (fleet?.paused) return by('No process takes items until it is resumed')
  // A paused group is also what is blamed while the others only wait for their rate.
  if (fleet?.heldBy === 'pause' && stats.active + minute.done === 0) {
    return by('Each group with work is paused or held')
  }
  const processes = fleet?.processes ?? []
  if (processes.some((process) => !process.paused)) return undefined
  if (queue.hasHandler && queue.paused) return by('This process takes no items until it is resumed')
  if (processes.length === 0) return undefined
  return by('Each process is paused by itself, not started or shutting down')
}

function stuck(symptoms: Symptoms): Diagnosis | undefined {
  const { queue, stats, fleet, progress } = symptoms
  const because = (reason: string): Diagnosis => ({ status: 'stuck', reason })
  const patience = patienceOf(symptoms)
  const time = formatDuration(progress.stillFor)
  if (progress.stillFor < patience) {
    if (progress.hasMoved || progress.stillFor < STUCK_AFTER_AT_START) return undefined
    const overdue = overdueBatch(symptoms)
    if (overdue) return because(`${overdue}, and none has ended in the last ${time}.`)
    const waited = fleet?.heldBy === 'no-workers' && stats.active === 0 && fleet.oldestWaiting
    if (!waited || waited < patience) return undefined
    return because(`An item has waited for ${formatDuration(waited)}. ${NO_CONSUMER}`)
  }
  const { busy, limit } = workersOf(symptoms)
  if (busy > 0) {
    const workers = limit === Infinity ? 'its workers' : plural(limit, 'worker')
    return because(`No batch has ended for ${time}, with ${busy} of ${workers} in the handler.`)
  }
  if (stats.active > 0) {
    if (!fleet && stats.waiting === 0) return undefined
    const held = `${plural(stats.active, 'item')} leased to other processes`
    return because(`Nothing has moved for ${time}, with ${held}. Are they alive?`)
  }
  if (stats.waiting === 0) return undefined
  const hint =
    queue.hasHandler || fleet?.processes.length
      ? "Is it held by a process's own rate, or by its manager's limit on workers?"
      : NO_CONSUMER
  return because(`No worker has taken an item for ${time}. ${hint}`)
}

const NO_CONSUMER = 'No process is known to have a handler for it. Is a consumer running?'

function failing({ stats, minute, moment, progress }: Symptoms): Diagnosis | undefined {
  // Dead items count, or a queue in which each item fails fast would be well between its pushes.
  const isUnsettled = stats.waiting + stats.delayed + stats.active + stats.dead > 0
  if (!isUnsettled || moment.done > moment.undone) return undefined
  // A queue that has only just begun to fail still has a good minute behind it.
  const trend = [minute, moment].find(({ done, undone }) => undone > done)
  if (trend) {
    const share = `${formatCount(trend.undone)} of ${formatCount(trend.undone + trend.done)}`
    const reason = `${share} deliveries in the last ${formatDuration(trend.span)} failed or were handed back.`
    return { status: 'failing', reason }
  }
  // Between retries that are far apart, the last minute shows nothing.
  if (!progress.lastUndone || minute.done > 0 || stats.delayed === 0) return undefined
  const reason = `The last batch failed or was handed back, with ${plural(stats.delayed, 'item')} now delayed.`
  return { status: 'failing', reason }
}

function hanging(symptoms: Symptoms): Diagnosis | undefined {
  const overdue = overdueBatch(symptoms)
  if (!overdue) return undefined
  const { busy } = workersOf(symptoms)
  const reason = `${overdue}, with ${plural(busy, 'worker')} in the handler. Does it hang?`
  return { status: 'working', caveat: 'hanging', reason }
}

function behind(symptoms: Symptoms): Diagnosis | undefined {
  const { stats, fleet, minute, moment } = symptoms
  const growing = minute.span >= 2 * SHORTEST_TREND && minute.growth > 0 && moment.growth > 0
  // More than the workers take in one round, or any busy queue would flicker in and out of this.
  if (!growing || stats.waiting <= stats.active) return undefined
  if (stats.active === 0 && fleet?.heldBy !== 'rate') return undefined
  const growth = `The backlog grew by ${formatCount(minute.growth)} in ${formatDuration(minute.span)}`
  const { busy, limit } = workersOf(symptoms)
  const saturated =
    busy > 0 && busy >= limit ? ', and every worker is busy. More workers may help' : ''
  const cause = fleet?.heldBy ? `, held by ${HOLDS[fleet.heldBy]}` : saturated
  return { status: 'behind', reason: `${growth}${cause}.` }
}

function dead({ stats }: Symptoms): Diagnosis | undefined {
  if (stats.dead === 0) return undefined
  return { status: 'attention', reason: `${plural(stats.dead, 'dead item')} to retry or delete.` }
}

function healthy({ queue, stats, fleet, moment }: Symptoms): Diagnosis {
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
  if (fleet?.heldBy && ['pause', 'rate', 'order'].includes(fleet.heldBy)) {
    const reason = `Held by ${HOLDS[fleet.heldBy]}, and ${waitingItems(stats)}.`
    return { status: 'waiting', caveat: 'held', reason }
  }
  if (stats.waiting > 0) {
    return { status: 'waiting', reason: `No item is being handled, and ${waitingItems(stats)}.` }
  }
  if (stats.blocked) {
    return {
      status: 'waiting',
      reason: `${plural(stats.blocked, 'job')} blocked until others end.`,
    }
  }
  const later = `${plural(stats.delayed, 'item')} delayed until later.`
  return { status: 'idle', reason: stats.delayed > 0 ? later : 'Nothing to do.' }
}

/** Why a queue that shows no trouble may have some. */
function blindSpot({ queue, stats, fleet, moment }: Symptoms): string | undefined {
  if (queue.type === 'immediate') return undefined
  if (!fleet) return 'This store tells nothing of other processes, or of their failures.'
  if (fleet.processes.length > 0 || queue.hasHandler) return undefined
  if (stats.active + stats.waiting + stats.delayed + moment.done === 0) return undefined
  return 'No worker sends a heartbeat: they are gone, or have it turned off.'
}

/** A queue whose batches are slow by nature gets more time. */
function patienceOf({ progress }: Symptoms): number {
  return Math.max(STUCK_AFTER, 3 * progress.longestBatch)
}

/** Tells of the oldest running batch, if it has run for too long. */
function overdueBatch(symptoms: Symptoms): string | undefined {
  const processes = symptoms.fleet?.processes ?? []
  const [slowest] = processes.toSorted((a, b) => b.longestBatchTime - a.longestBatchTime)
  if (!slowest || slowest.longestBatchTime < patienceOf(symptoms)) return undefined
  const { host, pid, longestBatchTime } = slowest
  return `A batch of process ${pid} on ${host} has run for ${formatDuration(longestBatchTime)}`
}

/** The workers that are in the handler, and the most that there may be, in all known processes. */
function workersOf({ queue, fleet }: Symptoms): { busy: number; limit: number } {
  if (!fleet?.processes.length) return { busy: queue.activeWorkers, limit: queue.maxWorkers }
  const sum = (count: (process: ProcessView) => number): number =>
    fleet.processes.reduce((total, process) => total + count(process), 0)
  return {
    busy: sum(({ activeWorkers }) => activeWorkers),
    limit: sum((each) => Math.min(each.maxWorkers ?? Infinity, each.sharedWorkers ?? Infinity)),
  }
}

function waitingItems({ waiting }: QueueStats): string {
  return waiting === 1 ? '1 is waiting' : `${formatCount(waiting)} are waiting`
}
