import { expect, test } from 'vitest'
import { patternOf } from '../../src/features/schedules/cron.js'
import { timetableOf } from '../../src/features/schedules/timetable.js'

/** The first three times after noon on Thursday, 1 January 2026. */
async function timesOf(cron: string) {
  const timetable = await timetableOf({ cron, pattern: patternOf(cron) }, 0)
  let time = Date.parse('2026-01-01T12:00Z')
  const times = [0, 1, 2].map(() => {
    time = timetable(time)
    return new Date(time).toISOString().slice(5, 16)
  })
  return times.join(' ')
}

test.each([
  ['@hourly', '01-01T13:00 01-01T14:00 01-01T15:00'],
  ['@daily', '01-02T00:00 01-03T00:00 01-04T00:00'],
  [' @Midnight ', '01-02T00:00 01-03T00:00 01-04T00:00'],
  ['@weekly', '01-04T00:00 01-11T00:00 01-18T00:00'],
  ['@monthly', '02-01T00:00 03-01T00:00 04-01T00:00'],
  ['@yearly', '01-01T00:00 01-01T00:00 01-01T00:00'],
  ['0/15 * * * *', '01-01T12:15 01-01T12:30 01-01T12:45'],
  ['1,5/40 * * * *', '01-01T12:01 01-01T12:05 01-01T12:45'],
  ['10-30/20 * * * *', '01-01T12:10 01-01T12:30 01-01T13:10'],
  ['0 0 1 February/3 *', '02-01T00:00 05-01T00:00 08-01T00:00'],
  ['0 0 1 JAN-MAY/2 *', '03-01T00:00 05-01T00:00 01-01T00:00'],
  ['0 9 * * Monday', '01-05T09:00 01-12T09:00 01-19T09:00'],
  ['0 9 * * friday-SUNDAY', '01-02T09:00 01-03T09:00 01-04T09:00'],
  ['0 9 * Sept Tues,Thurs', '09-01T09:00 09-03T09:00 09-08T09:00'],
  ['0 9 */1 * 1', '01-05T09:00 01-12T09:00 01-19T09:00'],
  ['0 9 15 * */1', '01-15T09:00 02-15T09:00 03-15T09:00'],
  ['0 9 3 * 1', '01-03T09:00 01-05T09:00 01-12T09:00'],
  ['0 9 */2 * *', '01-03T09:00 01-05T09:00 01-07T09:00'],
  ['0 0 12 1/1 * ?', '01-02T12:00 01-03T12:00 01-04T12:00'],
  ['0 0 9 ? * MON#2', '01-12T09:00 02-09T09:00 03-09T09:00'],
])('%j fires as in a crontab', async (cron, times) => {
  expect(await timesOf(cron)).toBe(times)
})

test.each([
  ['0 10 * * ? *', '0 10 * * *', '0 10 * * * *'],
  ['0 18 ? * 2-6 *', '0 18 * * MON-FRI', '0 18 * * 2-6 *'],
  ['0 0 9 ? * 2', '0 0 9 ? * MON', '0 0 9 * * 2'],
  ['0 9 */2 * 1', '0 9 */2 * +1', '0 9 1-31/2 * 1'],
  ['0 9 1 * */2', '0 9 1 * +*/2', '0 9 1 * 0-6/2'],
  ['0 9 * * 1/2', '0 9 * * 1-7/2', '0 9 * * 1-6/2'],
])('%j is refused, with a way to write each of its two readings', async (cron, one, other) => {
  for (const part of ['two readings', `write "${one}"`, `write "${other}"`]) {
    expect(() => patternOf(cron)).toThrow(part)
  }
  expect(await timesOf(one)).not.toBe(await timesOf(other))
})

test.each([
  ['@reboot', '@daily'],
  ['0 9 * * Mondays', '"0 9 * * Mondays" cannot be read'],
  ['0 0 12 * * ? 2030', 'five or six fields'],
])('%j is refused', async (cron, message) => {
  await expect(timesOf(cron)).rejects.toThrow(message)
})
