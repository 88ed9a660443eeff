import { inBackground } from '../../base/background.js'
import type { JobDriver, ValueChange } from '../../drivers/contract/jobs.js'
import { CALL_SIZE } from '../batching.js'

/** A write takes in no further job once it has this much text. */
const CALL_TEXT = 1024 * 1024

/** A run that writes under its lease. */
export interface Writing {
  readonly id: string
  readonly token: string
  /** Whether its outcome is on the way to the store, after which its job may be another's. */
  readonly hasEnded: boolean
}

interface Request {
  readonly run: Writing
  readonly put: readonly ValueChange[]
  readonly resolve: (isStored: boolean | Promise<boolean>) => void
}

/**
 * Gathers writes into one call for each lease: those of one tick, and those that come while the last
 * calls are unanswered, which a store would have queued anyway.
 *
 * A lease is lost as a whole, and loses a job otherwise only by that job's outcome. So one job that
 * has not ended can guard for all.
 */
export class StepWriter {
  readonly #jobs: JobDriver
  readonly #hasManyRuns: () => boolean
  #requests: Request[] = []
  #unanswered = 0
  #isScheduled = false

  /** `hasManyRuns`: whether more than one run has steps now. */
  constructor(jobs: JobDriver, hasManyRuns: () => boolean) {
    this.#hasManyRuns = hasManyRuns
    this.#jobs = jobs
  }

  /** False if the run has ended, or has lost its job. */
  write(run: Writing, put: readonly ValueChange[]): Promise<boolean> {
    return new Promise((resolve) => {
      this.#requests.push({ run, put, resolve })
      if (this.#unanswered === 0) this.#sendSoon()
    })
  }

  #sendSoon(): void {
    if (this.#isScheduled) return
    this.#isScheduled = true
    const send = (): void => this.#sendAll()
    // Runs that have just been answered need a few ticks to come with their next step.
    if (this.#hasManyRuns()) inBackground(() => setImmediate(send))
    else void inBackground(() => Promise.resolve().then(() => process.nextTick(send)))
  }

  #sendAll(): void {
    this.#isScheduled = false
    const calls = new Map<string, { requests: Request[]; values: number; text: number }>()
    const requests = this.#requests
    this.#requests = []
    for (const request of requests) {
      const { run, put, resolve } = request
      if (run.hasEnded) {
        resolve(false)
        continue
      }
      const call = calls.get(run.token) ?? { requests: [], values: 0, text: 0 }
      calls.set(run.token, call)
      call.requests.push(request)
      call.values += put.length
      for (const { text } of put) call.text += text?.length ?? 0
      if (call.values < CALL_SIZE && call.text < CALL_TEXT) continue
      calls.delete(run.token)
      this.#send(call.requests)
    }
    for (const call of calls.values()) this.#send(call.requests)
  }

  #send(requests: readonly Request[]): void {
    const { token, id } = (requests[0] as Request).run
    const put = requests.flatMap((request) => request.put)
    const write = async (): Promise<boolean> => this.#jobs.write({ lease: { token, id }, put })
    const writing = write()
    const answered = (): void => {
      if (--this.#unanswered === 0 && this.#requests.length > 0) this.#sendSoon()
    }
    this.#unanswered++
    writing.then(answered, answered)
    for (const { resolve } of requests) resolve(writing)
  }
}
