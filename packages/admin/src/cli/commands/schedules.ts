import { formatTime } from '../../shared/limits.js'
import { formatInZone, OUTCOME_LABELS } from '../../shared/occurrences.js'
import type { ScheduleView } from '../../shared/wire.js'
import { type CommonFlags, withQueue } from '../connect.js'
import { quote } from '../failure.js'
import { say, sayJson, sayTable } from '../terminal.js'

/** Shows the schedules of a job queue, each in its own zone, and what became of their latest times. */
export function schedules(name: string, flags: CommonFlags): Promise<void> {
  return withQueue(name, flags, async (client, queue) => {
    const all = await client.read<ScheduleView[]>(queue, 'schedules')
    if (flags.json) return sayJson(all)
    if (all.length === 0) return say(`${quote(name)} has no schedules.`)
    sayTable(all.map(scheduleRow), [])
    const occurrences = all.flatMap(occurrenceRows)
    if (occurrences.length === 0) return
    say('')
    sayTable(occurrences, [])
  })
}

function scheduleRow(schedule: ScheduleView): Record<string, string> {
  const { name, cron, timeZone = 'UTC', every = 0, next, overdue } = schedule
  return {
    NAME: name,
    WHEN: cron === undefined ? `every ${formatTime(every)}` : `${cron} (${timeZone})`,
    NEXT: formatInZone(next, timeZone) + (overdue ? ', overdue: no worker is serving it' : ''),
  }
}

function occurrenceRows({ name, timeZone, recent = [] }: ScheduleView): Record<string, string>[] {
  return recent.map(({ at, outcome, until, id = '-' }) => ({
    NAME: name,
    DUE: formatInZone(at, timeZone),
    OUTCOME: OUTCOME_LABELS[outcome] + (until ? `, until ${formatInZone(until, timeZone)}` : ''),
    JOB: id,
  }))
}
