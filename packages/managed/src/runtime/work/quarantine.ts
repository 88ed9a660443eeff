import { Alarm } from '../../base/alarm.js'
import type { History } from '../../drivers/contract/records.js'
import { isOnLastAttempt, suspectsAtOnce } from '../policy/crashes.js'

/** For how long a suspect on its last attempt has its queue to itself, in milliseconds. */
const HEAD_START = 250
/** The shortest and the longest time for which a suspect that must wait is put aside. */
const DEFERRAL = { least: 250, most: 5000 }
/** A suspect that has run for so many times `leaseTime` may hang, and holds up no other. */
const PATIENCE = 10

/** A suspect that is running. */
interface Suspect {
  readonly queue: Quarantine
  readonly history: History
  readonly isOnLastAttempt: boolean
  readonly since: number
  readonly excludesUntil: number
}

/** Those of the whole process, oldest first, since a crash takes every queue with it. */
const running = new Set<Suspect>()

/**
 * Keeps items that may be killing the process apart, so that the one that does takes no other to the
 * dead list. Items that have been in no crash run beside them as ever. A suspect that must wait does
 * so in the store, where a crash meanwhile is not held against it.
 */
export class Quarantine {
  readonly #maxAttempts: number
  readonly #leaseTime: number
  readonly #onChange: () => void
  readonly #headStart: Alarm
  /** The suspects that have come through since the latest crash that this queue heard of. */
  #survivors = 0

  constructor(maxAttempts: number, leaseTime: number, onChange: () => void) {
    this.#maxAttempts = maxAttempts
    this.#leaseTime = leaseTime
    this.#onChange = onChange
    this.#headStart = new Alarm(onChange)
  }

  /**
   * Whether claims must wait. The next record may be a suspect on its last attempt too, which would
   * die of a crash between its claim and its return. Most items that kill do so at once.
   */
  get blocksClaims(): boolean {
    return this.#headStart.isSet
  }

  /** A claim has brought records whose holder vanished. */
  noteCrash(): void {
    this.#survivors = 0
  }

  /** For how long a suspect must be put aside, or 0 if it may run now. */
  deferralOf(history: History, maxWorkers: number): number {
    const now = performance.now()
    const others = [...running].filter(({ excludesUntil }) => excludesUntil > now)
    const [oldest] = others
    if (!oldest) return 0
    const own = others.filter(({ queue }) => queue === this).map((other) => other.history)
    const fits = (one: History): boolean =>
      own.length < suspectsAtOnce(one, maxWorkers, this.#survivors)
    const needsIsolation =
      isOnLastAttempt(history, this.#maxAttempts) || others.some((other) => other.isOnLastAttempt)
    if (!needsIsolation && fits(history) && own.every(fits)) return 0
    return Math.min(Math.max(now - oldest.since, DEFERRAL.least), DEFERRAL.most)
  }

  /** A suspect begins. Call the returned function when it has ended. */
  admit(history: History): () => void {
    const since = performance.now()
    const suspect: Suspect = {
      queue: this,
      history,
      isOnLastAttempt: isOnLastAttempt(history, this.#maxAttempts),
      since,
      excludesUntil: since + PATIENCE * this.#leaseTime,
    }
    running.add(suspect)
    if (suspect.isOnLastAttempt) this.#headStart.set(HEAD_START)
    return () => {
      running.delete(suspect)
      this.#survivors++
      if (suspect.isOnLastAttempt) this.#headStart.clear()
      this.#onChange()
    }
  }
}
