import { checkCount, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { checkDelay, checkObject, checkText } from '../../base/check-value.js'
import type { ScheduleDefinition, ScheduleStatus } from '../../features/schedules/schedules.js'
import { showBody } from '../../runtime/push/codec.js'
import type { ListedSchedule, ScheduleOptions } from './types.js'

/** About 30,000 years. Much more would give a next time that no `Date` can hold. */
const MAX_EVERY = 1e15
const OPTION_NAMES = ['cron', 'timeZone', 'every', 'missed', 'overlap', 'priority', 'group']

/** Gives the value, or the first choice if there is none. */
export function checkChoice<C extends string>(
  name: string,
  value: C | undefined,
  choices: readonly [C, C],
): C {
  if (value === undefined || choices.includes(value)) return value ?? choices[0]
  const [first, second] = choices
  throw new TypeError(`${name} must be "${first}" or "${second}", got ${describeValue(value)}`)
}

/** Checks when a schedule fires. The expression and the zone are read when it is declared. */
export function checkTiming(
  options: ScheduleOptions,
): Pick<ScheduleDefinition, 'cron' | 'timeZone' | 'every' | 'missed' | 'overlap'> {
  checkObject('options', options)
  rejectUnknownOptions('schedule', options, OPTION_NAMES)
  const { cron, timeZone, every } = options
  const missed = checkChoice('missed', options.missed, ['once', 'skip'])
  const overlap = checkChoice('overlap', options.overlap, ['skip', 'allow'])
  if ((cron === undefined) === (every === undefined)) {
    throw new TypeError('A schedule needs either cron or every, and not both')
  }
  if (every !== undefined) {
    if (timeZone !== undefined) throw new TypeError('timeZone goes with cron, and not with every')
    if (checkCount('every', checkDelay('every', every)) > MAX_EVERY) {
      throw new RangeError(`every must be at most ${MAX_EVERY} milliseconds, got ${every}`)
    }
    return { every, missed, overlap }
  }
  checkText('cron', cron)
  if (timeZone !== undefined) checkText('timeZone', timeZone)
  return { cron, timeZone: timeZone ?? 'UTC', missed, overlap }
}

/** A stored schedule, as users see it. */
export function showSchedule<T>(stored: ScheduleStatus): ListedSchedule<T> {
  const { name, body, cron, timeZone, every, next, last, isOverdue, occurrences } = stored
  return {
    name,
    input: showBody(body) as T,
    ...(every === undefined ? { cron, timeZone } : { every }),
    next: new Date(next),
    ...(last && { last: { at: new Date(last.at), id: last.id } }),
    ...(isOverdue && { overdue: true }),
    ...(occurrences.length > 0 && { recent: occurrences }),
  }
}
