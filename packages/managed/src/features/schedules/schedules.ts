// A schedule is a value, and each change to it is guarded by its text. So it needs no leader: of the
// processes that try to serve one occurrence, one write succeeds.
import { digestKey } from '../../drivers/common/format.js'
import type { JobDriver, Value, ValueChange } from '../../drivers/contract/jobs.js'
import { readValue, valuePages } from '../values.js'
import { patternOf } from './cron.js'
import { type Occurrence, readOccurrences, type StoredOccurrence } from './recent.js'
import { type Timing, timetableOf } from './timetable.js'

export const SCHEDULES = 'schedules'
/** The names of the schedules, in the order of their next times. */
export const DUE = 'due'
/** A process with a handler serves an occurrence well within this. */
const OVERDUE_AFTER = 5000

/** What a caller declares. */
export interface ScheduleDefinition extends Omit<Timing, 'pattern'> {
  /** The input of its jobs, as JSON. */
  readonly body: string
  readonly missed: 'once' | 'skip'
  readonly overlap: 'skip' | 'allow'
  readonly group?: string | undefined
  readonly priority?: number | undefined
  readonly cost?: number | undefined
}

/** A schedule as it is stored. Times are milliseconds since 1970. */
export interface StoredSchedule extends ScheduleDefinition, Timing {
  readonly next: number
  readonly last?: { readonly at: number; readonly id: string } | undefined
  /** Newest first. */
  readonly recent?: readonly StoredOccurrence[] | undefined
}

/** A schedule, and how it stands. */
export interface ScheduleStatus extends StoredSchedule {
  readonly name: string
  readonly isOverdue: boolean
  readonly occurrences: Occurrence[]
}

const TIMING = ['cron', 'timeZone', 'every'] as const
const DEFINITION = [...TIMING, 'body', 'missed', 'overlap', 'group', 'priority', 'cost'] as const

/** Gives a value to put with a change to what a stored schedule is. */
type Revise = () => Promise<Value>

/** Stores a schedule, and gives it as it is stored. Its next time moves only if its timing has changed. */
export async function declareSchedule(
  jobs: JobDriver,
  name: string,
  definition: ScheduleDefinition,
  revise: Revise,
): Promise<StoredSchedule> {
  for (;;) {
    const { text, now } = await readValue(jobs, SCHEDULES, name)
    const stored = text === undefined ? undefined : (JSON.parse(text) as StoredSchedule)
    const keeps = (key: keyof ScheduleDefinition): boolean => stored?.[key] === definition[key]
    if (stored && DEFINITION.every(keeps)) return stored
    // An expression that is stored keeps the reading that it has, even if a new one would not get it.
    const pattern = keeps('cron') ? stored?.pattern : newPattern(definition.cron)
    const next =
      stored && TIMING.every(keeps)
        ? stored.next
        : (await timetableOf({ ...definition, pattern }, now))(now)
    const schedule = { ...definition, pattern, next, last: stored?.last, recent: stored?.recent }
    const { expect, put } = replacing(name, text, schedule)
    if (stored) put.push(await revise())
    if (await jobs.write({ expect, put })) return schedule
  }
}

/** Says whether there was one. */
export async function removeSchedule(
  jobs: JobDriver,
  name: string,
  revise: Revise,
): Promise<boolean> {
  for (;;) {
    const { text } = await readValue(jobs, SCHEDULES, name)
    if (text === undefined) return false
    const { expect, put } = replacing(name, text, undefined)
    if (await jobs.write({ expect, put: [...put, await revise()] })) return true
  }
}

/** By name. */
export async function listSchedules(jobs: JobDriver): Promise<ScheduleStatus[]> {
  const all: ScheduleStatus[] = []
  for await (const { entries, now } of valuePages(jobs, SCHEDULES)) {
    const page = entries.map(({ name, text }) => {
      const schedule = JSON.parse(text) as StoredSchedule
      return { ...schedule, name, recent: recentOf(schedule) }
    })
    const occurrences = await readOccurrences(jobs, page)
    for (const [at, schedule] of page.entries()) {
      const isOverdue = now - schedule.next > OVERDUE_AFTER
      all.push({ ...schedule, isOverdue, occurrences: occurrences[at] ?? [] })
    }
  }
  return all
}

/** A schedule that an earlier release served knows only its last occurrence. */
export function recentOf({ recent, last }: StoredSchedule): readonly StoredOccurrence[] {
  return recent ?? (last ? [{ at: last.at }] : [])
}

/** The write that turns the schedule that reads `text` into `schedule`, or removes it. */
export function replacing(
  name: string,
  text: string | undefined,
  schedule: StoredSchedule | undefined,
): { expect: ValueChange[]; put: ValueChange[] } {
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

function newPattern(cron: string | undefined): string | undefined {
  const pattern = cron && patternOf(cron)
  return pattern === cron ? undefined : pattern
}
