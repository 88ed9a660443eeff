import type { Timetable } from './occurrences.js'

const DAY = 86_400_000

/**
 * croner moves a fixed time that the clocks skip to the end of the gap, but drops it if that is on
 * the next day, as in Greenland. This puts it back, at that midnight.
 *
 * @param inUtc The same expression in UTC, where no time is skipped.
 * @param format Shows a time with the zone's `longOffset`.
 */
export function withMidnightGaps(
  inZone: Timetable,
  inUtc: Timetable,
  format: Intl.DateTimeFormat,
): Timetable {
  const offsetAt = (time: number): number => {
    const [, sign, hours = 0, minutes = 0] = /GMT(\D)(\d\d):(\d\d)/.exec(format.format(time)) ?? []
    return (sign === '+' ? 60_000 : -60_000) * (Number(hours) * 60 + Number(minutes))
  }
  const wallClock = (time: number): number => time + offsetAt(time)

  return (time) => {
    const next = inZone(time)
    const due = inUtc(wallClock(time))
    const midnight = Math.ceil(due / DAY) * DAY
    const dayEnds = midnight - offsetAt(midnight + DAY)
    const isSkipped =
      due < midnight && wallClock(dayEnds - 1) < due && wallClock(dayEnds) === midnight
    return isSkipped && dayEnds > time ? Math.min(dayEnds, next) : next
  }
}
