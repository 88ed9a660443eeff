import type { History } from '../../drivers/contract/records.js'
import { isArmed, isOnLastAttempt, suspectsAtOnce } from '../policy/crashes.js'

/** For how long the way is kept clear for a suspect that was armed. Another process may claim it. */
const RESERVATION = 2000
/** The shortest and the longest time for which a suspect that must wait is put aside. */
const DEFERRAL = { least: 250, most: 5000 }
/** A suspect that has run for so many times `leaseTime` may hang, and holds up no other. */
const PATIENCE = 10

/** A suspect that is running, or that was armed and is about to. */
interface Suspect {
  readonly queue: Quarantine
  readonly history: History
  readonly isIsolated: boolean
  readonly since: number
  readonly excludesUntil: number
}

/** Those of the whole process, oldest first, since a crash takes every queue with it. */
const suspects = new Set<Suspect>()

/**
 * Keeps items that may be killing the process apart, so that the one that does takes no other to the
 * dead list. Items that have been in no crash run beside them as ever, and a suspect that must wait
 * does so in the store.
 */
export class Quarantine {
  readonly #maxAttempts: number
  readonly #leaseTime: number
  #reserved: Suspect | undefined
  /** The suspects that have come through since the latest crash that this queue heard of. */
  #survivors = 0

  constructor(maxAttempts: number, leaseTime: number) {
    this.#maxAttempts = maxAttempts
    this.#leaseTime = leaseTime
  }

  /** A claim has brought records whose holder vanished. */
  noteCrash(): void {
    this.#survivors = 0
  }

  /** For how long a suspect must be put aside, or 0 if it may run now. */
  deferralOf(history: History, maxWorkers: number): number {
    const now = performance.now()
    for (const suspect of suspects) if (suspect.excludesUntil <= now) suspects.delete(suspect)
    const itself = isArmed(history, this.#maxAttempts) ? this.#reserved : undefined
    const others = [...suspects].filter((other) => other !== itself)
    const [oldest] = others
    if (!oldest) return 0
    const own = others.filter(({ queue }) => queue === this).map((other) => other.history)
    const fits = (one: History): boolean =>
      own.length < suspectsAtOnce(one, maxWorkers, this.#survivors)
    const needsIsolation =
      isOnLastAttempt(history, this.#maxAttempts) || others.some(({ isIsolated }) => isIsolated)
    if (!needsIsolation && fits(history) && own.every(fits)) return 0
    return Math.min(Math.max(now - oldest.since, DEFERRAL.least), DEFERRAL.most)
  }

  /** A suspect is being armed, and a claim will soon bring it again. */
  reserve(history: History): void {
    this.#reserved = this.#add(history, RESERVATION)
  }

  /** A suspect begins. Call the returned function when it has ended. */
  admit(history: History): () => void {
    if (this.#reserved) suspects.delete(this.#reserved)
    this.#reserved = undefined
    const suspect = this.#add(history, PATIENCE * this.#leaseTime)
    return () => {
      suspects.delete(suspect)
      this.#survivors++
    }
  }

  #add(history: History, excludesFor: number): Suspect {
    const since = performance.now()
    const isIsolated = isOnLastAttempt(history, this.#maxAttempts)
    const suspect = { queue: this, history, isIsolated, since, excludesUntil: since + excludesFor }
    suspects.add(suspect)
    return suspect
  }
}
