import type { QueueView } from '../../shared/wire.js'
import { formatCount } from '../../shared/wording.js'
import { type CommonFlags, withAllQueues } from '../connect.js'
import { Failure, quote } from '../failure.js'
import { say, sayJson, sayTable } from '../terminal.js'
import { formatStatus } from './status.js'

const COUNTS = ['waiting', 'delayed', 'blocked', 'active', 'dead'] as const

export function list(flags: CommonFlags): Promise<void> {
  // Workers and their status are an application's. A store knows only its counts.
  const isLive = flags.admin !== undefined
  return withAllQueues(flags, (queues, failures) => {
    if (flags.json) sayJson(isLive ? queues : queues.map(storedPart))
    else if (queues.length > 0) showTable(queues, isLive)
    else if (failures.length === 0) say('There are no queues.')

    const down = queues.filter(({ status }) => status === 'down')
    const [first, ...others] = [
      ...failures,
      ...down.map(({ name, reason }) => new Failure('unavailable', `${quote(name)}: ${reason}`)),
    ]
    first?.notes.push(...others.flatMap(({ message, notes }) => [message, ...notes]))
    if (first) throw first
  })
}

function storedPart(queue: QueueView): Partial<QueueView> {
  const { name, type, unique, waiting, delayed, active, dead, jobs, blocked } = queue
  return { name, type, unique, waiting, delayed, active, dead, ...(jobs && { jobs, blocked }) }
}

function showTable(queues: readonly QueueView[], isLive: boolean): void {
  const hasBlocked = queues.some(({ blocked }) => blocked)
  const counts = COUNTS.filter((state) => state !== 'blocked' || hasBlocked)
  const rows = queues.map((queue) => ({
    NAME: queue.name,
    STORE: queue.type,
    KIND: queue.jobs ? 'jobs' : queue.unique ? 'unique' : 'simple',
    ...Object.fromEntries(
      counts.map((state) => {
        const count = queue[state] ?? null
        return [state.toUpperCase(), count === null ? '-' : formatCount(count)]
      }),
    ),
    ...(isLive && {
      BUSY: queue.hasHandler ? `${queue.activeWorkers}/${queue.maxWorkers ?? '∞'}` : '-',
      STATUS: formatStatus(queue),
    }),
  }))
  sayTable(rows, [...COUNTS.map((state) => state.toUpperCase()), 'BUSY'])
}
