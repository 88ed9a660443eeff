import { setTimeout as delay } from 'node:timers/promises'
import { formatLimit, HOLDS, LIMIT_LABELS, type LimitName } from '../../shared/limits.js'
import type { ControlView, ProcessView, QueueView } from '../../shared/wire.js'
import { formatCount, formatDuration, formatError, formatRate } from '../../shared/wording.js'
import { type GroupFlags, withQueue } from '../connect.js'
import { Failure } from '../failure.js'
import { readGroup } from '../groups.js'
import { type Facts, say, sayFacts, sayJson, sayTable } from '../terminal.js'

/** A store has only running totals, so the throughput takes two readings. */
const WATCH_TIME = 1000
const STATES = ['waiting', 'delayed', 'blocked', 'active', 'dead'] as const

/** Shows how a queue or one of its groups stands, over all processes. */
export function status(name: string, flags: GroupFlags): Promise<void> {
  const { group, json } = flags
  return withQueue(name, flags, async (client, found) => {
    if (group !== undefined) {
      const view = await readGroup(client, found, group)
      return json ? sayJson(view) : sayFacts({ Items: countsOf(view), ...controlFacts(view) })
    }
    if (flags.admin === undefined) await delay(WATCH_TIME)
    const queue = await client.read<QueueView>(found, '')
    if (json) sayJson(queue)
    if (queue.status === 'down') throw new Failure('unavailable', queue.reason)
    if (!json) describe(queue)
  })
}

function describe(queue: QueueView): void {
  const { fleet, lastError } = queue
  sayFacts({
    Status: formatStatus(queue),
    Items: countsOf(queue),
    Parked: queue.parked ? `${formatCount(queue.parked)} of the delayed and blocked` : undefined,
    Throughput: formatRate(queue.throughput),
    'Longest wait': fleet?.oldestWaiting ? formatDuration(fleet.oldestWaiting) : undefined,
    ...(fleet && controlFacts(fleet)),
    'Last error': lastError
      ? `${formatDuration(lastError.age)} ago: ${formatError(lastError)}`
      : undefined,
    Processes: fleet ? formatCount(fleet.processes.length) : undefined,
  })
  if (!fleet?.processes.length) return
  say('')
  sayTable(fleet.processes.map(processRow), ['PID', 'BUSY', 'OLDEST BATCH'])
}

/** A queue's status, with its caveat and its reason. */
export function formatStatus({ status, caveat, reason }: QueueView): string {
  return `${status}${caveat ? ` (${caveat})` : ''}: ${reason}`
}

function countsOf(counts: Pick<QueueView, (typeof STATES)[number]>): string {
  return STATES.filter((state) => counts[state] !== undefined)
    .map((state) => `${formatCount(counts[state] ?? 0)} ${state}`)
    .join(', ')
}

function controlFacts({ paused, pausedUntil, heldBy, limits }: ControlView): Facts {
  const inForce = Object.entries(limits).map(([name, value]) => [
    LIMIT_LABELS[name as LimitName],
    formatLimit(value),
  ])
  return {
    Paused: pausedUntil ? `until ${pausedUntil}` : paused ? 'yes' : 'no',
    'Held by': heldBy ? HOLDS[heldBy] : undefined,
    ...Object.fromEntries(inForce),
  }
}

function processRow(process: ProcessView): Record<string, string> {
  const { host, pid, activeWorkers, maxWorkers, sharedWorkers, longestBatchTime } = process
  const limit = Math.min(maxWorkers ?? Infinity, sharedWorkers ?? Infinity)
  return {
    HOST: host,
    PID: String(pid),
    BUSY: `${activeWorkers}/${limit === Infinity ? '∞' : limit}`,
    'OLDEST BATCH': activeWorkers > 0 ? formatDuration(longestBatchTime) : '-',
    STATE: process.paused ? 'paused' : 'running',
  }
}
