import { escapeName } from '../../../common/format.js'
import { keptKey } from '../../jobs/registry.js'
import { emptyJobsState, type Job, type JobsState, type Kept } from '../../jobs/tables.js'
import type { StoredRecord } from '../../storage.js'
import type { Database } from '../database.js'
import { escapeId, JOBS, TEXTS } from '../job-tables.js'
import type { Section } from '../section.js'

/** The part of a rebuild that makes a job queue's jobs agree with its records again. */
export class JobRebuild {
  readonly state: JobsState = emptyJobsState()
  /** How many done and cancelled jobs were found whole, and how many jobs could not be read. */
  kept = 0
  unreadable = 0
  readonly #database: Database
  readonly #section: Section
  readonly #placed = new Set<string>()

  constructor(database: Database, section: Section, old: JobsState | undefined) {
    this.#database = database
    this.#section = section
    // The state may be older than some notices, and a notice's name is never used again.
    this.state.notices = Math.max(old?.notices ?? 0, Date.now() * 1000)
  }

  /** Whether a record is one whose deletion was lost: its job has ended, or is elsewhere by now. */
  isLeftover({ id }: StoredRecord): boolean {
    return this.#placed.has(id) || this.#read(id)?.remains !== undefined
  }

  place({ id, readyAt }: StoredRecord, change: Partial<Job>): void {
    const job: Job = {
      id,
      state: 'waiting',
      addedAt: readyAt,
      ...this.#read(id),
      endedAt: undefined,
    }
    this.#section.write(`job/${escapeName(id)}`, JOBS.encode({ ...job, ...change }))
    this.#placed.add(id)
  }

  /**
   * Numbers the kept jobs again. Gives an entry for each job that has lost its record: it reads as
   * damaged, so the first claim makes the job dead, and tells those who follow it.
   */
  async finish(): Promise<string[]> {
    const kept: { id: string; end: Kept; endedAt: number }[] = []
    const orphans: string[] = []
    for await (const [key, text] of this.#section.scan('job')) {
      const job = JOBS.decode(text)
      if (!job) {
        this.#section.erase(`job/${key}`)
        this.unreadable++
      } else if (job.state === 'done' || job.state === 'cancelled') {
        kept.push({ id: job.id, end: job.state, endedAt: job.endedAt ?? 0 })
      } else if (!this.#placed.has(job.id))
        orphans.push(`0 ${escapeId(job.id)} (its input is lost)`)
    }
    for (const { id, end } of kept.sort((a, b) => a.endedAt - b.endedAt)) {
      this.#section.write(`kept/${keptKey(end, this.state[end].tail++)}`, id)
      await this.#database.commitIfLarge()
    }
    this.kept = kept.length
    return orphans
  }

  /** Deletes the values and followers that have changed, and says how many. */
  async dropChangedTexts(): Promise<number> {
    let dropped = 0
    for (const range of ['value', 'follower']) {
      for await (const [key, text] of this.#section.scan(range)) {
        if (TEXTS.decode(text) !== undefined) continue
        this.#section.erase(`${range}/${key}`)
        dropped++
      }
    }
    return dropped
  }

  #read(id: string): Job | undefined {
    return JOBS.decode(this.#section.read(`job/${escapeName(id)}`) ?? '')
  }
}
