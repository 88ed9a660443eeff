// A schedule's times as people read them, on the page and on the command line.
import type { OccurrenceOutcome } from './status.js'

/** What became of an occurrence, in words. */
export const OUTCOME_LABELS: Readonly<Record<OccurrenceOutcome, string>> = {
  blocked: 'blocked',
  delayed: 'delayed',
  waiting: 'waiting to start',
  active: 'running',
  done: 'done',
  dead: 'dead',
  cancelled: 'cancelled',
  removed: 'ended, and no longer kept',
  skipped: 'skipped: the run before had not ended',
  paused: 'missed under a pause',
  missed: 'missed: no worker was running',
}

/** A time as the clocks of a zone show it, such as `2027-03-01 09:00:00 GMT+1`. */
export function formatInZone(time: string, timeZone = 'UTC'): string {
  const part = Object.fromEntries(
    formatOf(timeZone)
      .formatToParts(new Date(time))
      .map(({ type, value }) => [type, value]),
  )
  return `${part.year}-${part.month}-${part.day} ${part.hour}:${part.minute}:${part.second} ${part.timeZoneName}`
}

const formats = new Map<string, Intl.DateTimeFormat>()

function formatOf(timeZone: string): Intl.DateTimeFormat {
  let format = formats.get(timeZone)
  if (format) return format
  try {
    format = new Intl.DateTimeFormat('en-US', {
      timeZone,
      year: 'numeric',
      month: '2-digit',
      day: '2-digit',
      hour: '2-digit',
      minute: '2-digit',
      second: '2-digit',
      hourCycle: 'h23',
      timeZoneName: 'short',
    })
  } catch {
    // The worker may know a zone that is newer than this reader. The time then says that it is UTC.
    format = formatOf('UTC')
  }
  formats.set(timeZone, format)
  return format
}
