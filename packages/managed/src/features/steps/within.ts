// `step.within`: a step's outcome, stored in the user's own transaction.
import { setTimeout as sleep } from 'node:timers/promises'
import { storeBackoff } from '../../base/backoff.js'
import type { Commits } from '../../drivers/contract/jobs.js'
import type { Transaction } from '../../drivers/contract/queue.js'
import type { JobQueueDriver } from '../values.js'

/**
 * The name of a step's committed value in its job's own space. It stays beside the stored outcome:
 * the statement of a try that timed out may still be on its way, under the same lease.
 */
export function commitName(key: string): string {
  return `commit:${key}`
}

export function stepTransactions({ jobs }: JobQueueDriver): StepTransactions | undefined {
  return jobs.commits && new StepTransactions(jobs.commits)
}

/** Lets the steps of one queue commit their values, each under its idempotency key. */
export class StepTransactions {
  readonly #commits: Commits
  /** The statements that have no answer yet, each with its key. */
  readonly #unanswered = new Set<{ readonly key: string }>()

  constructor(commits: Commits) {
    this.#commits = commits
  }

  /** Rejects, and leaves `tx` unable to commit, if the key is taken or the lease is gone. */
  async store(
    tx: Transaction,
    lease: { readonly token: string; readonly id: string },
    key: string,
    text: string,
  ): Promise<void> {
    const statement = { key }
    this.#unanswered.add(statement)
    try {
      await this.#commits.put(tx, lease, { name: commitName(key), text })
    } finally {
      this.#unanswered.delete(statement)
    }
  }

  /**
   * Gives the value that is committed, if one is.
   *
   * A transaction can outlive its try and its lease, and a refund must not be followed by the
   * charge's commit. So with `closes` this waits until none is open. After that only the caller's
   * lease can still store the key, and the caller may give the step another outcome.
   *
   * Cancellation: rejects if `signal` aborts while it waits.
   */
  async read(
    id: string,
    key: string,
    closes: boolean,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    for (let looks = 1; ; looks++) {
      // The store does not know of a statement that is still on its way.
      const isOnItsWay = closes && [...this.#unanswered].some((one) => one.key === key)
      const { text, isOpen } = await this.#commits.read(id, commitName(key))
      if (text !== undefined || !closes || !(isOpen || isOnItsWay)) return text
      await sleep(storeBackoff(looks), undefined, { signal })
    }
  }
}
