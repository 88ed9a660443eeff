import { type Permit, Semaphore } from '@pool/core'
import { Alarm } from '../../base/alarm.js'
import type { LeasedBatch, LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import { isSuspect } from '../policy/crashes.js'

/** One suspect at a time in the whole process, since a crash takes every queue with it. */
const turns = new Semaphore(1)

/**
 * Lets an item that may be killing the process run with no batch beside it, so that the next crash
 * can be laid at its door.
 *
 * - `open`: there is no suspect.
 * - `clearing`: a suspect was put back, and nothing is claimed until the running batches have ended
 *   and it is this queue's turn. It waits in the store, so a crash meanwhile is not held against it.
 * - `overdue`: that took too long. A handler that hangs must not stop the queue.
 * - `occupied`: the suspect runs.
 */
export class Quarantine {
  readonly #maxAttempts: number
  readonly #patience: number
  readonly #onChange: () => void
  readonly #alarm = new Alarm(() => {
    this.#state = 'overdue'
    this.#onChange()
  })
  #state: 'open' | 'clearing' | 'overdue' | 'occupied' = 'open'
  /** The group that the awaited suspect is at the front of. */
  #group: string | undefined
  #turn: Permit | undefined
  #request: AbortController | undefined

  constructor(maxAttempts: number, patience: number, onChange: () => void) {
    this.#maxAttempts = maxAttempts
    this.#patience = patience
    this.#onChange = onChange
  }

  /** Whether claims must wait, while so many batches run. */
  blocks(running: number): boolean {
    if (this.#state === 'clearing') return running > 0 || !this.#turn
    return this.#state === 'occupied'
  }

  isSuspect({ records }: LeasedBatch): boolean {
    return isSuspect((records[0] as LeasedRecord).history, this.#maxAttempts)
  }

  /**
   * Whether a claim's batches may run at all. A crash must be on record before its items run again,
   * or they could cause it without end. And a suspect that shares a claim would share its crash.
   */
  allows(batches: readonly LeasedBatch[]): boolean {
    if (batches.some(({ records }) => records.some(({ lost }) => lost > 0))) return false
    return batches.length === 1 || !batches.some((batch) => this.isSuspect(batch))
  }

  /**
   * Stops waiting if a claim shows that the suspect has gone elsewhere. The batch of another group
   * shows nothing: the suspect lost its turn when it was put back, and the next may be its own.
   */
  observe(batches: readonly LeasedBatch[]): void {
    if (this.#state === 'open') return
    const isInItsPlace = (batch: LeasedBatch): boolean =>
      batch.records[0]?.group === this.#group && !this.isSuspect(batch)
    if (batches.length === 0 || batches.some(isInItsPlace)) this.cancel()
  }

  /** Whether a suspect may run now. If not, it must be put back, and the way is cleared for it. */
  admit({ records }: LeasedBatch, running: number): boolean {
    this.#turn ??= turns.tryAcquire()
    if (this.#state === 'overdue' || (running === 0 && this.#turn)) {
      this.#stopWaiting()
      this.#state = 'occupied'
      return true
    }
    this.#clearWay(records[0] as LeasedRecord)
    return false
  }

  /** Clears the way, if the verdict on a crash has made a suspect. */
  expectAmong(outcomes: readonly Settlement[]): void {
    const suspect = outcomes.find(
      (one) =>
        one.kind === 'release' && one.record.lost > 0 && isSuspect(one.history, this.#maxAttempts),
    )
    if (suspect) this.#clearWay(suspect.record)
  }

  /** The suspect has ended. */
  leave(): void {
    this.#stopWaiting()
    this.#turn?.release()
    this.#turn = undefined
    this.#state = 'open'
  }

  /** No suspect is coming after all. One that runs is not disturbed. */
  cancel(): void {
    if (this.#state === 'clearing' || this.#state === 'overdue') this.leave()
  }

  #clearWay(suspect: LeasedRecord): void {
    if (this.#state === 'open') this.#state = 'clearing'
    if (this.#state !== 'clearing') return
    this.#group = suspect.group
    if (!this.#alarm.isSet) this.#alarm.set(this.#patience)
    if (!this.#turn && !this.#request) this.#awaitTurn()
  }

  #awaitTurn(): void {
    this.#request = new AbortController()
    const { signal } = this.#request
    const granted = (turn: Permit): void => {
      if (signal.aborted) {
        turn.release()
        return
      }
      this.#turn = turn
      this.#onChange()
    }
    turns.acquire({ signal }).then(granted, () => {})
  }

  #stopWaiting(): void {
    this.#alarm.clear()
    this.#request?.abort()
    this.#request = undefined
  }
}
