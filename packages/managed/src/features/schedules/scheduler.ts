import { hintsAt } from '../../drivers/common/watchers.js'
import type { JobDriver, JobRecord } from '../../drivers/contract/jobs.js'
import { type DriverHint, NO_GROUP } from '../../drivers/contract/queue.js'
import { encodeMeta } from '../../runtime/meta.js'
import { BackgroundTask } from '../background-task.js'
import { sharedInFlight } from '../batching.js'
import { type JobQueueDriver, readValue, valuePages } from '../values.js'
import { planOccurrence } from './occurrences.js'
import { type Omission, occurrenceId, type StoredOccurrence, withNewer } from './recent.js'
import { DUE, recentOf, replacing, SCHEDULES, type StoredSchedule } from './schedules.js'
import { timetableOf } from './timetable.js'

/** When to try again a schedule that this process cannot read, such as one of an unknown zone. */
const UNREADABLE_RETRY = 30_000

/** How many schedules are served at once, so that their calls share round trips. */
const PAGE = 250

/** Adds the jobs of a queue's schedules. Every process with a handler runs one. */
export class Scheduler {
  readonly #queue: JobQueueDriver
  readonly #jobs: JobDriver
  readonly #report: (error: unknown) => void
  readonly #task: BackgroundTask
  readonly #unreadable = new Set<string>()
  readonly #isPaused = sharedInFlight((group) => isPaused(this.#queue, group))
  /** By the store's clock. Undefined until the store has answered, and again in an outage. */
  #servingSince: number | undefined

  constructor(queue: JobQueueDriver, report: (error: unknown) => void) {
    this.#queue = queue
    this.#jobs = queue.jobs
    this.#report = report
    this.#task = new BackgroundTask({
      run: (signal) => this.#run(signal),
      report,
      gap: 5,
      keepsAlive: true,
      clock: queue.jobs.testClock,
    })
    this.#task.wake()
  }

  /** Takes the hints of its queue. */
  hear(hint: DriverHint): void {
    if (hintsAt(hint, DUE)) this.#task.wake()
  }

  /** Never rejects. */
  close(): Promise<void> {
    return this.#task.close()
  }

  async #run(signal: AbortSignal): Promise<number | undefined> {
    const waits: number[] = []
    try {
      for await (const { entries, now } of valuePages(this.#jobs, DUE, { limit: PAGE })) {
        this.#servingSince ??= now
        const timeOf = ({ name }: { name: string }): number => Number.parseInt(name, 10)
        const due = entries.filter((entry) => timeOf(entry) <= now)
        waits.push(Math.min(...(await Promise.all(due.map(({ text }) => this.#serve(text))))))
        const coming = entries[due.length]
        if (coming) waits.push(timeOf(coming) - now)
        if (coming || signal.aborted) break
        // A store that answers without I/O would otherwise hold the event loop.
        if (entries.length === PAGE) await new Promise((resolve) => setImmediate(resolve))
      }
    } catch (error) {
      this.#servingSince = undefined
      throw error
    }
    const wait = Math.min(...waits)
    return wait === Infinity ? undefined : wait
  }

  /** Gives the time until this schedule needs another look. */
  async #serve(name: string): Promise<number> {
    const { text, now } = await readValue(this.#jobs, SCHEDULES, name)
    if (text === undefined) return Infinity
    const planned = await this.#plan(text, now)
    if (!planned) return UNREADABLE_RETRY
    const { schedule, plan } = planned
    if (plan.kind === 'wait') return plan.until - now
    const { next } = plan
    const missedUntil = plan.kind === 'skip' ? next : plan.at
    const missed: StoredOccurrence[] =
      missedUntil > schedule.next
        ? [{ at: schedule.next, omitted: 'missed', until: missedUntil }]
        : []
    if (plan.kind === 'skip') {
      const recent = withNewer(recentOf(schedule), missed)
      await this.#jobs.write(replacing(name, text, { ...schedule, next, recent }))
      return 0
    }

    const { at } = plan
    const { body, group, priority, cost, last } = schedule
    const [previous] = last ? await this.#jobs.get([last.id], { bodies: false }) : []
    const ended = previous?.endedAt === undefined ? undefined : previous.state
    const earlier = recentOf(schedule).map((one) =>
      ended && one.at === last?.at ? { ...one, ended } : one,
    )
    if (previous && !ended && schedule.overlap === 'skip') {
      const omitted = await this.#whyOverlapping(previous)
      const recent = withNewer(earlier, [{ at, omitted }, ...missed])
      await this.#jobs.write(replacing(name, text, { ...schedule, next, recent }))
      return 0
    }
    const id = occurrenceId(name, at)
    const recent = withNewer(earlier, [{ at }, ...missed])
    const meta = encodeMeta({ scheduledFor: String(at) })
    await this.#jobs.write({
      ...replacing(name, text, { ...schedule, next, last: { at, id }, recent }),
      add: { body, group, priority, cost, meta, job: { id } },
    })
    return 0
  }

  /** A schedule that cannot be read is told of once, and holds up no other. */
  async #plan(
    text: string,
    now: number,
  ): Promise<{ schedule: StoredSchedule; plan: ReturnType<typeof planOccurrence> } | undefined> {
    try {
      const schedule = JSON.parse(text) as StoredSchedule
      if (schedule.next > now) return { schedule, plan: { kind: 'wait', until: schedule.next } }
      const timetable = await timetableOf(schedule, schedule.next)
      const servingSince = this.#servingSince ?? now
      return { schedule, plan: planOccurrence(schedule, timetable, { now, servingSince }) }
    } catch (error) {
      if (!this.#unreadable.has(text)) this.#report(error)
      this.#unreadable.add(text)
      return undefined
    }
  }

  async #whyOverlapping({ state, group = NO_GROUP }: JobRecord): Promise<Omission> {
    return state === 'waiting' && (await this.#isPaused(group)) ? 'paused' : 'skipped'
  }
}

async function isPaused(queue: JobQueueDriver, group: string): Promise<boolean> {
  const [fleet, { entries }] = await Promise.all([
    queue.fleet(),
    queue.groups({ limit: 1, only: group }),
  ])
  return fleet.paused || entries.some(({ paused }) => paused)
}
