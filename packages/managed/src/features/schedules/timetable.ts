import { withMidnightGaps } from './midnight-gap.js'
import { everyInterval, type Timetable } from './occurrences.js'

/** When a schedule fires. */
export interface Timing {
  readonly cron?: string | undefined
  readonly timeZone?: string | undefined
  readonly every?: number | undefined
}

/**
 * `anchor` is a time that an interval is in step with.
 *
 * @throws RangeError, which names the expression or the zone that is wrong.
 */
export async function timetableOf(
  { cron = '', timeZone = 'UTC', every }: Timing,
  anchor: number,
): Promise<Timetable> {
  if (every !== undefined) return everyInterval(every, anchor)
  const refuse = (why: string, cause?: unknown): never => {
    throw new RangeError(`cron ${JSON.stringify(cron)} ${why}`, cause ? { cause } : undefined)
  }
  checkTimeZone(timeZone)
  // croner would take a text with a colon for one date, and has more forms than we promise.
  if (!/^[^\s:]+(\s+[^\s:]+){4,5}$/.test(cron.trim())) refuse('must have five or six fields')
  const { Cron } = await import('croner')
  const timesIn = (timezone: string): Timetable => {
    let times: InstanceType<typeof Cron>
    try {
      // Without this rule, a list of hours has one doubled or dropped when the clocks change.
      times = new Cron(cron.trim(), { timezone, fixedTimeRule: 'no-wildcard' })
    } catch (error) {
      refuse(`cannot be read: ${(error as Error).message}`, error)
    }
    return (time) =>
      times.nextRun(new Date(time))?.getTime() ?? refuse('names a day that never comes')
  }
  const isFixedTime = !/[*?/]/.test(cron.trim().split(/\s+/).slice(0, -3).join())
  if (timeZone === 'UTC' || !isFixedTime) return timesIn(timeZone)
  return withMidnightGaps(timesIn(timeZone), timesIn('UTC'), timeZone)
}

function checkTimeZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat('en', { timeZone })
  } catch (cause) {
    const message = `timeZone must be a name such as "Europe/Paris", got ${JSON.stringify(timeZone)}`
    throw new RangeError(message, { cause })
  }
}
