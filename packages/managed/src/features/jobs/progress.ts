import { Alarm } from '../../base/alarm.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'

/** For how long progress gathers before it is written. */
const INTERVAL = 200

/** One attempt of a job, and its latest progress. */
export interface ProgressSlot {
  readonly id: string
  /** Its lease, by which the store ignores the progress of an attempt that has lost its job. */
  readonly token: string
  latest: string | undefined
  ended: boolean
}

/** Stores the latest progress of a queue's running jobs, with one write for each lease. */
export class ProgressWriter {
  readonly #jobs: JobDriver
  readonly #due = new Set<ProgressSlot>()
  readonly #alarm = new Alarm(() => this.#writeAll())
  #closed = false

  constructor(jobs: JobDriver) {
    this.#jobs = jobs
  }

  note(slot: ProgressSlot, progress: string): void {
    if (slot.ended || this.#closed) return
    slot.latest = progress
    this.#due.add(slot)
    if (!this.#alarm.isSet) this.#alarm.set(INTERVAL)
  }

  /** Writes what is left. Calls take effect in order, so it is stored before the job's outcome. */
  end(slot: ProgressSlot): void {
    slot.ended = true
    if (!this.#due.delete(slot)) return
    if (this.#due.size === 0) this.#alarm.clear()
    this.#write(slot.token, [slot])
  }

  close(): void {
    this.#closed = true
    this.#due.clear()
    this.#alarm.clear()
  }

  #writeAll(): void {
    const byLease = new Map<string, ProgressSlot[]>()
    for (const slot of this.#due) {
      const others = byLease.get(slot.token)
      if (others) others.push(slot)
      else byLease.set(slot.token, [slot])
    }
    this.#due.clear()
    for (const [token, slots] of byLease) this.#write(token, slots)
  }

  #write(token: string, slots: readonly ProgressSlot[]): void {
    const updates = slots.map(({ id, latest }) => ({ id, progress: latest as string }))
    // The renewal of the lease reports an outage. Here it only means another try, with the latest.
    this.#jobs.progress(token, updates).catch(() => {
      for (const slot of slots) this.note(slot, slot.latest as string)
    })
  }
}
