// A schedule is a value, and each change to it is guarded by its text. So it needs no leader: of the
// processes that try to serve one occurrence, one write succeeds.
import { digestKey } from '../../drivers/common/format.js'
import type { GuardedWrite, JobDriver } from '../../drivers/contract/jobs.js'
import { readValue, readValues } from '../values.js'
import { type Timing, timetableOf } from './timetable.js'

export const SCHEDULES = 'schedules'
/** The names of the schedules, in the order of their next times. */
export const DUE = 'due'

/** What a caller declares. */
export interface ScheduleDefinition extends Timing {
  /** The input of its jobs, as JSON. */
  readonly body: string
  readonly missed: 'once' | 'skip'
  readonly overlap: 'skip' | 'allow'
  readonly group?: string | undefined
  readonly priority?: number | undefined
  readonly cost?: number | undefined
}

/** A schedule as it is stored. Times are milliseconds since 1970. */
export interface StoredSchedule extends ScheduleDefinition {
  readonly next: number
  readonly last?: { readonly at: number; readonly id: string } | undefined
}

const TIMING = ['cron', 'timeZone', 'every'] as const
const DEFINITION = [...TIMING, 'body', 'missed', 'overlap', 'group', 'priority', 'cost'] as const

/** Stores a schedule. Its next time moves only if its timing has changed. */
export async function declareSchedule(
  jobs: JobDriver,
  name: string,
  definition: ScheduleDefinition,
): Promise<void> {
  for (;;) {
    const { text, now } = await readValue(jobs, SCHEDULES, name)
    const stored = text === undefined ? undefined : (JSON.parse(text) as StoredSchedule)
    const keeps = (key: keyof ScheduleDefinition): boolean => stored?.[key] === definition[key]
    if (DEFINITION.every(keeps)) return
    const next =
      stored && TIMING.every(keeps) ? stored.next : (await timetableOf(definition, now))(now)
    if (await jobs.write(replacing(name, text, { ...definition, next, last: stored?.last }))) return
  }
}

/** Says whether there was one. */
export async function removeSchedule(jobs: JobDriver, name: string): Promise<boolean> {
  for (;;) {
    const { text } = await readValue(jobs, SCHEDULES, name)
    if (text === undefined) return false
    if (await jobs.write(replacing(name, text, undefined))) return true
  }
}

/** By name. */
export async function listSchedules(
  jobs: JobDriver,
): Promise<(StoredSchedule & { readonly name: string })[]> {
  const values = await readValues(jobs, SCHEDULES)
  return values.map(({ name, text }) => ({ ...(JSON.parse(text) as StoredSchedule), name }))
}

/** The write that turns the schedule that reads `text` into `schedule`, or removes it. */
export function replacing(
  name: string,
  text: string | undefined,
  schedule: StoredSchedule | undefined,
): GuardedWrite {
  const value = { space: SCHEDULES, name }
  const put = [{ ...value, text: schedule && JSON.stringify(schedule) }]
  const before = text === undefined ? undefined : (JSON.parse(text) as StoredSchedule).next
  const entry = (time: number): string => `${String(time).padStart(16, '0')} ${digestKey(name)}`
  if (before !== schedule?.next) {
    if (before !== undefined) put.push({ space: DUE, name: entry(before), text: undefined })
    if (schedule) put.push({ space: DUE, name: entry(schedule.next), text: name })
  }
  return { expect: [{ ...value, text }], put }
}
