// A clear cancels the jobs that have not started, but to a store one that was claimed ahead is active,
// and only its worker knows better. So a clear is announced, and each worker cancels its own.
import { recordTime } from '../../drivers/common/records.js'
import { CLEARED, type JobDriver } from '../../drivers/contract/jobs.js'
import { type LeasedRecord, NO_GROUP } from '../../drivers/contract/queue.js'

/** The space that has the store's time at the latest clear of the queue, and of each group. */
export const CLEARS = 'clears'
const PAGE_SIZE = 1000
/** By then every worker that can be reached has heard of a clear. */
const ANNOUNCEMENT_LIFE = 60_000
/** How many claims are remembered. News of a clear may come just after their jobs have gone back. */
const REMEMBERED_CLAIMS = 8

/** When a group was last cleared, alone or with the whole queue. */
type ClearTime = (group: string) => number

function nameOf(group: string | undefined): string {
  return group === undefined ? 'queue' : `group:${group}`
}

/** Tells the workers that a group, or the whole queue, has just been cleared. */
export async function announceClear(jobs: JobDriver, group: string | undefined): Promise<void> {
  const page = await jobs.values(CLEARS, { limit: PAGE_SIZE })
  const now = recordTime(page)
  const name = nameOf(group)
  const old = page.entries.filter(
    (entry) => entry.name !== name && Math.abs(now - Number(entry.text)) > ANNOUNCEMENT_LIFE,
  )
  const removals = old.map((entry) => ({ ...entry, text: undefined }))
  await Promise.all([
    jobs.write({ put: [{ space: CLEARS, name, text: String(now) }] }),
    // Guarded, since another clear may have renewed one of them.
    old.length > 0 && jobs.write({ expect: old, put: removals }),
  ])
}

async function readClearTimes(jobs: JobDriver): Promise<ClearTime> {
  const times = new Map<string, number>()
  let cursor: string | undefined
  do {
    const page = await jobs.values(CLEARS, { limit: PAGE_SIZE, cursor })
    for (const { name, text } of page.entries) {
      // A time to come is from another clock.
      if (Number(text) <= recordTime(page)) times.set(name, Number(text))
    }
    cursor = page.cursor
  } while (cursor !== undefined)
  const timeOf = (group?: string): number => times.get(nameOf(group)) ?? -Infinity
  return (group) => Math.max(timeOf(), timeOf(group))
}

/** The jobs of one claim that went back. Their bodies are not kept. */
interface Returned {
  readonly claimedAt: number
  readonly byId: Map<string, { readonly group: string; readonly attempts: number }>
}

/** The jobs that a worker claimed ahead and lately gave back, which a clear may have missed. */
export class ReturnedJobs {
  readonly #jobs: JobDriver
  readonly #claims: Returned[] = []

  constructor(jobs: JobDriver) {
    this.#jobs = jobs
  }

  get isEmpty(): boolean {
    return this.#claims.every(({ byId }) => byId.size === 0)
  }

  add(records: readonly LeasedRecord[], claimedAt: number): void {
    const byId: Returned['byId'] = new Map()
    for (const { id, group = NO_GROUP, history } of records) {
      byId.set(id, { group, attempts: history.attempts })
    }
    this.#claims.push({ claimedAt, byId })
    if (this.#claims.length > REMEMBERED_CLAIMS) this.#claims.shift()
  }

  /** Cancels those that were claimed before a clear, unless a worker has taken them since. */
  async cancelCleared(): Promise<void> {
    const clearTime = await readClearTimes(this.#jobs)
    await Promise.all(this.#claims.map((claim) => this.#cancel(claim, clearTime)))
  }

  /** It forgets only what it has dealt with: news of another group's clear may be on its way. */
  async #cancel({ claimedAt, byId }: Returned, clearTime: ClearTime): Promise<void> {
    const missed = [...byId].filter(([, { group }]) => claimedAt <= clearTime(group))
    if (missed.length === 0) return
    const ids = missed.map(([id]) => id)
    const found = await this.#jobs.get(ids, { bodies: false })
    const cancelling = missed.map(async ([id, { group, attempts }], at) => {
      const job = found[at]
      // One that is not older may have been added after the clear, even under the same id.
      if (job?.attempts === attempts && job.addedAt < clearTime(group)) {
        await this.#jobs.write({ change: { id, kind: 'withdraw', error: CLEARED } })
      }
      byId.delete(id)
    })
    await Promise.all(cancelling)
  }
}
