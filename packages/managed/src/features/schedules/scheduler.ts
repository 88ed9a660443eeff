import { digestKey } from '../../drivers/common/format.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { DriverHint } from '../../drivers/contract/queue.js'
import { encodeMeta } from '../../runtime/meta.js'
import { BackgroundTask } from '../background-task.js'
import { hintsAt, readValue, valuePages } from '../values.js'
import { planOccurrence } from './occurrences.js'
import { DUE, replacing, SCHEDULES, type StoredSchedule } from './schedules.js'
import { timetableOf } from './timetable.js'

/** A job's id has at most 512 bytes, and the time takes 25 of them. */
const LONGEST_NAME_IN_ID = 480
/** When to try again a schedule that this process cannot read, such as one of an unknown zone. */
const UNREADABLE_RETRY = 30_000

/** How many schedules are served at once, so that their calls share round trips. */
const PAGE = 250

/** Adds the jobs of a queue's schedules. Every process with a handler runs one. */
export class Scheduler {
  readonly #jobs: JobDriver
  readonly #report: (error: unknown) => void
  readonly #task: BackgroundTask
  readonly #unreadable = new Set<string>()
  /** By the store's clock. Undefined until the store has answered, and again in an outage. */
  #servingSince: number | undefined

  constructor(jobs: JobDriver, report: (error: unknown) => void) {
    this.#jobs = jobs
    this.#report = report
    this.#task = new BackgroundTask({
      run: (signal) => this.#run(signal),
      report,
      gap: 5,
      keepsAlive: true,
      clock: jobs.testClock,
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
    if (plan.kind === 'skip' || (await this.#overlaps(schedule))) {
      await this.#jobs.write(replacing(name, text, { ...schedule, next: plan.next }))
      return 0
    }
    // The id is the occurrence's own, so even a schedule that is declared anew cannot add it twice.
    const prefix = Buffer.byteLength(name) > LONGEST_NAME_IN_ID ? digestKey(name) : name
    const id = `${prefix}@${new Date(plan.at).toISOString()}`
    const { body, group, priority, cost } = schedule
    const meta = encodeMeta({ scheduledFor: String(plan.at) })
    await this.#jobs.write({
      ...replacing(name, text, { ...schedule, next: plan.next, last: { at: plan.at, id } }),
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

  async #overlaps({ overlap, last }: StoredSchedule): Promise<boolean> {
    if (overlap === 'allow' || !last) return false
    const [job] = await this.#jobs.get([last.id], { bodies: false })
    return job !== undefined && job.endedAt === undefined
  }
}
