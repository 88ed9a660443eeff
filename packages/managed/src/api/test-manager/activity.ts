import { setImmediate as nextTurn } from 'node:timers/promises'
import { Condition, startTimer } from '@pool/core/extend'

/** A queue lets the event loop turn between two calls of its store, but never so often in a row. */
const QUIET_TURNS = 3
/** Patience is counted in real timers of this length, so that a stall of the process uses up only one. */
const TICK = 10

interface Work {
  readonly token: string | undefined
  patienceLeft: number
}

/**
 * Knows when a test's queues have done all that they can without time passing.
 *
 * A handler that waits for real I/O looks just like one that waits for its timeout, or for the test.
 * The first must be waited for and the others must not, so each gets some real time, and no more.
 */
export class Activity {
  readonly #patience: number
  readonly #work = new Map<Promise<unknown>, Work>()
  readonly #changed = new Condition()
  #events = 0

  constructor(patience: number) {
    this.#patience = patience
  }

  /** Something has happened, from which more may follow. */
  note(): void {
    this.#events++
  }

  waitFor(work: Promise<unknown>, token?: string): void {
    const ended = (): void => {
      this.#work.delete(work)
      this.note()
      this.#changed.notifyAll()
    }
    if (!this.#work.has(work)) work.then(ended, ended)
    this.#work.set(work, { token, patienceLeft: this.#patience })
    this.note()
  }

  /** For the work under one lease, or for all. */
  renewPatience(token?: string): void {
    for (const work of this.#work.values()) {
      if (token === undefined || work.token === token) work.patienceLeft = this.#patience
    }
  }

  /** Resolves once nothing happens any more, and all work that is left is stuck. */
  async settled(): Promise<void> {
    for (let quietTurns = 0; quietTurns < QUIET_TURNS; ) {
      const before = this.#events
      await nextTurn()
      if (this.#isBusy) await this.#outwait()
      quietTurns = this.#events === before ? quietTurns + 1 : 0
    }
  }

  get #isBusy(): boolean {
    for (const { patienceLeft } of this.#work.values()) if (patienceLeft > 0) return true
    return false
  }

  async #outwait(): Promise<void> {
    const tick = (): void => {
      for (const work of this.#work.values()) work.patienceLeft -= TICK
      timer = startTimer(TICK, tick)
      this.#changed.notifyAll()
    }
    let timer = startTimer(TICK, tick)
    while (this.#isBusy) await this.#changed.wait()
    timer.cancel()
  }
}
