// A clear cancels the jobs that have not started, but to a store one that was claimed ahead is active,
// and only its worker knows better. So a clear is announced, and each worker cancels its own.
import { CLEARED, type JobDriver } from '../../drivers/contract/jobs.js'
import type { DriverHint, LeasedRecord } from '../../drivers/contract/queue.js'

/** The store's time at the latest clear of the queue, and of each group. */
const CLEARS = 'clears'
const PAGE = { limit: 1000 }
/** By then every worker that can be reached has heard of a clear. */
const ANNOUNCEMENT_LIFE = 60_000
/** How many claims are remembered. News of a clear may come just after their jobs have gone back. */
const REMEMBERED_CLAIMS = 8

function nameOf(group: string | undefined): string {
  return group === undefined ? 'queue' : `group:${group}`
}

/** Tells the workers that a group, or the whole queue, has just been cleared. */
export async function announceClear(jobs: JobDriver, group: string | undefined): Promise<void> {
  const { entries, now } = await jobs.values(CLEARS, PAGE)
  const name = nameOf(group)
  const removals = entries
    .filter((old) => old.name !== name && Math.abs(now - Number(old.text)) > ANNOUNCEMENT_LIFE)
    .map((old) => ({ ...old, text: undefined }))
  await jobs.write({ put: [...removals, { space: CLEARS, name, text: String(now) }] })
}

/** Whether a hint may be news of a clear. */
export function hintsAtClear(hint: DriverHint): boolean {
  return hint === `values:${CLEARS}` || hint === 'values'
}

/** The jobs of one claim that went back. Their bodies are not kept. */
interface Returned {
  readonly claimedAt: number
  readonly attemptsById: ReadonlyMap<string, number>
}

/** The jobs that a worker claimed ahead and lately gave back, which a clear may have missed. */
export class ReturnedJobs {
  readonly #jobs: JobDriver
  #claims: Returned[] = []

  constructor(jobs: JobDriver) {
    this.#jobs = jobs
  }

  get isEmpty(): boolean {
    return this.#claims.length === 0
  }

  add(records: readonly LeasedRecord[], claimedAt: number): void {
    const attemptsById = new Map(records.map(({ id, history }) => [id, history.attempts]))
    this.#claims.push({ claimedAt, attemptsById })
    if (this.#claims.length > REMEMBERED_CLAIMS) this.#claims.shift()
  }

  /** Cancels those that were claimed before a clear, unless a worker has taken them since. */
  async cancelCleared(): Promise<void> {
    const { entries, now } = await this.#jobs.values(CLEARS, PAGE)
    // A time to come is from another clock.
    const past = entries.filter(({ text }) => Number(text) <= now)
    const times = new Map(past.map(({ name, text }) => [name, Number(text)]))
    const latest = Math.max(...times.values())
    const missed = this.#claims.filter(({ claimedAt }) => claimedAt <= latest)
    this.#claims = this.#claims.filter(({ claimedAt }) => claimedAt > latest)
    await Promise.all(missed.map((claim) => this.#cancel(claim, times)))
  }

  async #cancel({ claimedAt, attemptsById }: Returned, times: Map<string, number>): Promise<void> {
    const timeOf = (group?: string): number => times.get(nameOf(group)) ?? -Infinity
    const found = await this.#jobs.get([...attemptsById.keys()], { bodies: false })
    const cancelling = found.map((job) => {
      if (!job || job.attempts !== attemptsById.get(job.id)) return undefined
      const clearedAt = Math.max(timeOf(), timeOf(job.group))
      // One that is not older may have been added after the clear, even under the same id.
      if (claimedAt > clearedAt || job.addedAt >= clearedAt) return undefined
      return this.#jobs.write({ change: { id: job.id, kind: 'withdraw', error: CLEARED } })
    })
    await Promise.all(cancelling)
  }
}
