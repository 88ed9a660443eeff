import { type Link, List } from '../collections/list.js'
import { onAbort } from '../waiting/abort.js'
import { markHandled } from '../waiting/promises.js'
import type { Job } from './job.js'
import type { Lane } from './lane.js'
import type { TaskObserver } from './task.js'

/** A `submit` call that waits for room. Its job is in the queue already, to keep its place. */
interface Blocked extends Link<Blocked> {
  readonly job: Job
  readonly accept: () => void
}

/** Observes the tasks that no one awaits: accepts them as room appears, and reports failures. */
export class Submissions implements TaskObserver {
  readonly #lane: Lane
  readonly #backlog: number
  readonly #onError: ((error: unknown) => void) | undefined
  readonly #blocked = new List<Blocked>()
  #blockedCount = 0

  constructor(lane: Lane, backlog: number, onError: ((error: unknown) => void) | undefined) {
    this.#lane = lane
    this.#backlog = backlog
    this.#onError = onError
  }

  /** Whether the job that was queued last is accepted at once. */
  accepts(job: Job): boolean {
    return !job.queued || (this.#blockedCount === 0 && this.#lane.waiting <= this.#backlog)
  }

  /** Resolves when the job has a slot or a place in the backlog. */
  block(job: Job, waitSignal: AbortSignal | undefined): Promise<void> {
    if (this.#backlog > 0) this.#lane.onDeparture ??= () => this.#fillBacklog()
    const promise = new Promise<void>((resolve, reject) => {
      const giveUp = (reason: unknown): void => {
        if (job.queued) this.#lane.drop(job, reason)
      }
      const unwatch = waitSignal && onAbort(waitSignal, giveUp)
      const leave = (): void => {
        unwatch?.()
        this.#blocked.remove(blocked)
        this.#blockedCount--
        job.sink = this
      }
      const accept = (): void => {
        leave()
        resolve()
      }
      const blocked: Blocked = { prev: undefined, next: undefined, job, accept }
      this.#blocked.push(blocked)
      this.#blockedCount++
      job.sink = {
        onStart: accept,
        onDrop: (reason, failed) => {
          leave()
          if (!failed) markHandled(promise)
          reject(reason)
        },
      }
    })
    return promise
  }

  #fillBacklog(): void {
    for (let next = this.#blocked.first; next; next = this.#blocked.first) {
      const accepted = this.#lane.waiting - this.#blockedCount
      if (accepted >= this.#backlog || this.#lane.vetoOf(next.job)) return
      next.accept()
    }
  }

  onDrop(reason: unknown, failed: boolean): void {
    if (failed) this.#report(reason)
  }

  onAbort(reason: unknown, timedOut: boolean): void {
    if (timedOut) this.#report(reason)
  }

  onSettle(failed: boolean, outcome: unknown, aborted: boolean): void {
    if (failed && !aborted) this.#report(outcome)
  }

  #report(error: unknown): void {
    const onError = this.#onError ?? logFailure
    try {
      const returned: unknown = onError(error)
      if (returned instanceof Promise) returned.catch(logFailure)
    } catch (errorOfHandler) {
      logFailure(errorOfHandler)
    }
  }
}

function logFailure(error: unknown): void {
  console.error('A pool task failed:', error)
}
