import type { Leases } from './leases.js'

/** A store that answers without I/O would otherwise never let a timer or a socket have its turn. */
const MAX_BUSY_MS = 10

const RESOLVED = Promise.resolve()

/**
 * Spaces the starts and claims of a queue, so that handlers which compute cannot starve its leases.
 *
 * - `free`: the next may be made.
 * - `draining`: a handler has just begun, and does all that it can without I/O before the next does.
 *   Otherwise ten that compute after an `await` would do so back to back, with none of our code between.
 * - `yielding`: the event loop is having a turn.
 * - `renewing`: a renewal is on its way. Only its answer shows that it has left the process, and
 *   that our own next claim will not take our leases back.
 * - `renewed`: as `free`, but without another look at the leases. On a slow link, under a short
 *   `leaseTime`, some renewal is always on its way.
 */
export class Pacer {
  state: 'free' | 'draining' | 'yielding' | 'renewing' | 'renewed' = 'free'
  readonly #leases: Leases
  readonly #onFree: () => void
  /** When we began to work in this turn of the event loop. */
  #busySince: number | undefined

  constructor(leases: Leases, onFree: () => void) {
    this.#leases = leases
    this.#onFree = onFree
  }

  /** Whether a batch may start, or a claim be made. If not, `onFree` is called once one may. */
  mayGo(now: number): boolean {
    if (this.state === 'renewed') {
      this.state = 'free'
      return true
    }
    if (this.state !== 'free') return false
    this.#leases.renewIfLate(now)
    if (this.#leases.renewing) {
      this.awaitRenewal(this.#leases.renewing)
    } else if (this.#busySince === undefined) {
      this.#busySince = now
      setImmediate(this.#endTurn)
    } else if (now - this.#busySince > MAX_BUSY_MS) {
      this.state = 'yielding'
    }
    return this.state === 'free'
  }

  /** Holds everything back until a renewal has been answered, or has failed. */
  awaitRenewal(renewal: Promise<void>): void {
    this.state = 'renewing'
    void renewal.then(() => {
      this.state = 'renewed'
      this.#onFree()
      // A pass that was not used now says nothing of a later time.
      if (this.state === 'renewed') this.state = 'free'
    })
  }

  /** A handler is about to begin. */
  drain(): void {
    this.state = 'draining'
    void RESOLVED.then(this.#afterMicrotasks)
  }

  /** From a microtask, the next tick comes after all the others. */
  readonly #afterMicrotasks = (): void => process.nextTick(this.#free)

  readonly #free = (): void => {
    this.state = 'free'
    this.#onFree()
  }

  readonly #endTurn = (): void => {
    this.#busySince = undefined
    if (this.state === 'yielding') this.#free()
  }
}
