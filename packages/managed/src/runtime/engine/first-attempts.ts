// The adds of an `immediate` job queue wait for a run.
import { abortable } from '@pool/core/extend'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { Reporter } from '../reporter.js'

/** One wait for the end of a job's attempt. */
export interface Attempt {
  /** Never rejects. */
  readonly ended: Promise<void>
  forget(): void
}

/** Tells when a job has had an attempt, or will have none: it was cancelled, or the queue closed. */
export class FirstAttempts {
  readonly #jobs: JobDriver
  readonly #waiting = new Map<string, Set<() => void>>()

  constructor(jobs: JobDriver, { events }: Reporter) {
    this.#jobs = jobs
    events.on('finish', ({ deliveries }) => this.#tell(deliveries.map(({ id }) => id)))
    events.on('close', () => this.#tell([...this.#waiting.keys()]))
    // A turn later, so that a job which did run has had its `finish` by the time that `add` resolves.
    jobs.watchEnds((ends = []) => process.nextTick(() => this.#tell(ends.map(({ id }) => id))))
  }

  /** Call it before the job can start. */
  expect(id: string): Attempt {
    const waiters = this.#waiting.get(id) ?? new Set()
    let end = (): void => {}
    const ended = new Promise<void>((resolve) => {
      end = resolve
    })
    this.#waiting.set(id, waiters.add(end))
    const forget = (): void => {
      if (waiters.delete(end) && waiters.size === 0) this.#waiting.delete(id)
    }
    return { ended, forget }
  }

  /** For jobs that are stored already, and may have run. */
  async ofAll(ids: readonly string[], signal: AbortSignal | undefined): Promise<void> {
    const attempts = ids.map((id) => this.expect(id))
    try {
      const jobs = await this.#jobs.get(ids, { bodies: false })
      const due = attempts.filter((_, at) => {
        const job = jobs[at]
        return job?.attempts === 0 && (job.state === 'waiting' || job.state === 'active')
      })
      await abortable(Promise.all(due.map(({ ended }) => ended)), signal)
    } finally {
      for (const attempt of attempts) attempt.forget()
    }
  }

  #tell(ids: readonly string[]): void {
    for (const id of ids) for (const end of this.#waiting.get(id) ?? []) end()
  }
}
