import { cronError } from './cron.js'
import { withMidnightGaps } from './midnight-gap.js'
import { everyInterval, type Timetable } from './occurrences.js'

/** When a schedule fires. */
export interface Timing {
  /** As it was declared. */
  readonly cron?: string | undefined
  /** What croner is given, if that is not `cron` itself. It is stored, so the times never move. */
  readonly pattern?: string | undefined
  readonly timeZone?: string | undefined
  readonly every?: number | undefined
}

/** Reading an expression and its zone takes far longer than serving an occurrence. */
const timetables = new Map<string, Promise<Timetable>>()
const MAX_TIMETABLES = 256
const formats = new Map<string, Intl.DateTimeFormat>()

/**
 * `anchor` is a time that an interval is in step with.
 *
 * @throws RangeError, which names the expression or the zone that is wrong.
 */
export async function timetableOf(
  { cron = '', pattern = cron, timeZone = 'UTC', every }: Timing,
  anchor: number,
): Promise<Timetable> {
  if (every !== undefined) return everyInterval(every, anchor)
  const key = JSON.stringify([cron, pattern, timeZone])
  let timetable = timetables.get(key)
  if (!timetable) {
    if (timetables.size === MAX_TIMETABLES) timetables.clear()
    timetable = readCron(cron, pattern.trim(), timeZone).then(rememberingLast)
    timetables.set(key, timetable)
  }
  return timetable
}

async function readCron(cron: string, pattern: string, timeZone: string): Promise<Timetable> {
  const offsets = offsetFormatOf(timeZone)
  const { Cron } = await import('croner')
  const timesIn = (timezone: string): Timetable => {
    let times: InstanceType<typeof Cron>
    try {
      // Without this rule, a list of hours has one doubled or dropped when the clocks change.
      times = new Cron(pattern, { timezone, fixedTimeRule: 'no-wildcard' })
    } catch (error) {
      throw cronError(cron, `cannot be read: ${(error as Error).message}`, error)
    }
    return (time) => {
      const next = times.nextRun(new Date(time))
      if (!next) throw cronError(cron, 'names a day that never comes')
      return next.getTime()
    }
  }
  const isFixedTime = !/[*?/]/.test(pattern.split(/\s+/).slice(0, -3).join())
  if (timeZone === 'UTC' || !isFixedTime) return timesIn(timeZone)
  return withMidnightGaps(timesIn(timeZone), timesIn('UTC'), offsets)
}

/** Schedules with one expression fall due together, and all ask the same. */
function rememberingLast(timetable: Timetable): Timetable {
  let known = { from: Infinity, next: -Infinity }
  return (time) => {
    if (time < known.from || time >= known.next) known = { from: time, next: timetable(time) }
    return known.next
  }
}

function offsetFormatOf(timeZone: string): Intl.DateTimeFormat {
  try {
    const format =
      formats.get(timeZone) ??
      new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' })
    if (formats.size === MAX_TIMETABLES) formats.clear()
    formats.set(timeZone, format)
    return format
  } catch (cause) {
    const message = `timeZone must be a name such as "Europe/Paris", got ${JSON.stringify(timeZone)}`
    throw new RangeError(message, { cause })
  }
}
