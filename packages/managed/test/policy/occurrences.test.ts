import { describe, expect, test, vi } from 'vitest'
import { everyInterval, planOccurrence } from '../../src/features/schedules/occurrences.js'
import { timetableOf } from '../../src/features/schedules/timetable.js'

const HOUR = 3_600_000

async function timesOf(cron: string, timeZone: string | undefined, from: string, count: number) {
  const timetable = await timetableOf({ cron, timeZone }, 0)
  let time = Date.parse(from)
  return Array.from({ length: count }, () => {
    time = timetable(time)
    return new Date(time).toISOString().slice(5, 16)
  })
}

describe('a timetable', () => {
  test('has 02:30 once on the day that lacks it', async () => {
    const times = await timesOf('30 2 * * *', 'Europe/Berlin', '2026-03-28T00:00Z', 3)
    expect(times.map((time) => time.slice(0, 5))).toEqual(['03-28', '03-29', '03-30'])
  })

  test('has 23:30 once when the clocks go from 23:00 to midnight, and once when they go back', async () => {
    const inNuuk = (cron: string, from: string) => timesOf(cron, 'America/Nuuk', from, 3)
    const spring = '2026-03-27T12:00Z'
    expect(await inNuuk('30 23 * * *', spring)).toEqual([
      '03-28T01:30',
      '03-29T01:00',
      '03-30T00:30',
    ])
    expect(await inNuuk('0 23 * * SAT', spring)).toEqual([
      '03-29T01:00',
      '04-05T00:00',
      '04-12T00:00',
    ])
    expect(await inNuuk('0 0,23 * * *', '2026-03-28T12:00Z')).toEqual([
      '03-29T01:00',
      '03-30T00:00',
      '03-30T01:00',
    ])
    expect(await inNuuk('30 * * * *', '2026-03-29T00:00Z')).toEqual([
      '03-29T00:30',
      '03-29T01:30',
      '03-29T02:30',
    ])
    expect(await inNuuk('30 23 * * *', '2026-10-23T12:00Z')).toEqual([
      '10-24T00:30',
      '10-25T00:30',
      '10-26T01:30',
    ])
  })

  test('has 02:30 once on the day that has it twice', async () => {
    const times = await timesOf('30 2 * * *', 'Europe/Berlin', '2026-10-24T00:00Z', 3)
    expect(times).toEqual(['10-24T00:30', '10-25T00:30', '10-26T01:30'])
  })

  test('does not have it again for a process that starts between the two', async () => {
    for (const from of ['00:45', '01:00', '01:15']) {
      const times = await timesOf('30 2 * * *', 'Europe/Berlin', `2026-10-25T${from}Z`, 1)
      expect(times).toEqual(['10-26T01:30'])
    }
  })

  test('has each of a list of hours once when the clocks go back', async () => {
    const times = await timesOf('0 1,13 * * *', 'America/New_York', '2026-11-01T00:00Z', 3)
    expect(times).toEqual(['11-01T05:00', '11-01T18:00', '11-02T06:00'])
  })

  test.each(['Asia/Kolkata', 'America/Los_Angeles'])(
    'is the same on a host in %s',
    async (zone) => {
      vi.stubEnv('TZ', zone)
      try {
        expect(new Date(0).getTimezoneOffset()).not.toBe(0)
        expect(await timesOf('30 2 * * *', undefined, '2026-03-08T00:00Z', 1)).toEqual([
          '03-08T02:30',
        ])
        expect(await timesOf('0 9 * * *', 'Asia/Tokyo', '2026-03-07T12:00Z', 1)).toEqual([
          '03-08T00:00',
        ])
      } finally {
        vi.unstubAllEnvs()
      }
    },
  )
})

describe('a schedule that is due', () => {
  const hourly = everyInterval(HOUR, 0)
  const plan = (missed: 'once' | 'skip', now: number, servingSince: number) =>
    planOccurrence({ next: HOUR, missed }, hourly, { now, servingSince })

  test.each(['once', 'skip'] as const)('adds its job when served, under %s', (missed) => {
    expect(plan(missed, HOUR + 5, 0)).toEqual({ kind: 'add', at: HOUR, next: 2 * HOUR })
    expect(plan(missed, HOUR + 20_000, 0)).toEqual({ kind: 'add', at: HOUR, next: 2 * HOUR })
  })

  test('adds each of the occurrences that a busy process is late for', () => {
    const times = { now: 350, servingSince: 0 }
    const planned = planOccurrence({ next: 100, missed: 'once' }, everyInterval(100, 0), times)
    expect(planned).toEqual({ kind: 'add', at: 100, next: 200 })
  })

  test('adds one job for the latest of all that were missed, or none', () => {
    const now = 5.5 * HOUR
    for (const servingSince of [now, 0]) {
      expect(plan('once', now, servingSince)).toEqual({ kind: 'add', at: 5 * HOUR, next: 6 * HOUR })
      expect(plan('skip', now, servingSince)).toEqual({ kind: 'skip', next: 6 * HOUR })
    }
  })

  test('is not skipped by a process that has just started, while another may be adding it', () => {
    expect(plan('skip', HOUR + 5, HOUR + 1)).toEqual({ kind: 'wait', until: HOUR + 2000 })
  })

  test('finds the latest of a year of seconds in a few steps', async () => {
    const timetable = vi.fn(await timetableOf({ cron: '* * * * * *' }, 0))
    const now = Date.parse('2027-01-01T00:00:00.500Z')
    const schedule = { next: Date.parse('2026-01-01T00:00Z'), missed: 'once' } as const
    const planned = planOccurrence(schedule, timetable, { now, servingSince: now })
    expect(planned).toEqual({ kind: 'add', at: now - 500, next: now + 500 })
    expect(timetable.mock.calls.length).toBeLessThan(100)
  })
})
