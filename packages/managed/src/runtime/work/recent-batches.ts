import type { Settlement } from '../../drivers/contract/queue.js'

const KEPT = 10

/** How a process's latest batches of one queue ended. */
export interface RecentSummary {
  /** How many of the last ten succeeded. A job that parked with no error is among them. */
  done: number
  /** How many of the last ten had most of their items fail, die or be handed back. */
  failed: number
  /** Whether the very last one did. */
  lastFailed: boolean
  /** Milliseconds since the last one ended. */
  idleTime: number
  /** Milliseconds of the longest batch that has succeeded since the queue was opened, or 0. */
  longestDoneTime: number
}

/** Remembers enough of the batches that have ended for a heartbeat to say whether they go well. */
export class RecentBatches {
  /** Whether each failed, in a ring. */
  readonly #failed: boolean[] = []
  #count = 0
  #endedAt = 0
  #longestDoneTime = 0

  note(outcomes: readonly Settlement[], startedAt: number, endedAt: number): void {
    let done = 0
    let failed = 0
    for (const outcome of outcomes) {
      if (isFailure(outcome)) failed++
      else if (outcome.kind === 'done' || outcome.kind === 'park') done++
    }
    if (done + failed === 0) return
    this.#failed[this.#count++ % KEPT] = failed > done
    this.#endedAt = endedAt
    if (done > 0) this.#longestDoneTime = Math.max(this.#longestDoneTime, endedAt - startedAt)
  }

  /** Undefined until a batch has ended. */
  summary(): RecentSummary | undefined {
    if (this.#count === 0) return undefined
    const failed = this.#failed.filter(Boolean).length
    return {
      done: this.#failed.length - failed,
      failed,
      lastFailed: this.#failed[(this.#count - 1) % KEPT] === true,
      idleTime: Math.round(performance.now() - this.#endedAt),
      longestDoneTime: Math.round(this.#longestDoneTime),
    }
  }
}

function isFailure(outcome: Settlement): boolean {
  if (outcome.kind === 'retry' || outcome.kind === 'release') {
    return outcome.counted === 'failed' || outcome.counted === 'retried'
  }
  return outcome.kind === 'dead' || (outcome.kind === 'park' && outcome.error !== undefined)
}
