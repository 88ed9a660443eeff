import type { FleetStatus, QueueHandle, QueueStats } from '@pool/managed'
import { describeError } from '../describe-error.js'
import { NO_RETRIES, type Retries, RetryCounter } from './retries.js'

/** How long a store has to answer before it counts as down. */
const ANSWER_TIMEOUT = 2000
/** The same, once it is known to be down, so that it does not hold up every look at the others. */
const ANSWER_TIMEOUT_WHEN_DOWN = 200
const GRACE = 100

/** A queue's counts, with its fleet's status if the store keeps one, or why there are none. */
export type Reading =
  | {
      stats: QueueStats & { blocked?: number }
      fleet: FleetStatus | undefined
      retries: Retries
      fault?: never
    }
  | { stats?: never; fleet?: never; retries?: never; fault: string }

/** Asks a queue's store for its counts, in bounded time however the store behaves. */
export class Probe {
  readonly #queue: QueueHandle
  readonly #retries: RetryCounter
  #fleet: QueueHandle['fleet'] | undefined
  #fault: string | undefined
  #unanswered: Promise<Reading> | undefined

  constructor(queue: QueueHandle) {
    this.#queue = queue
    this.#retries = new RetryCounter(queue)
    this.#fleet = queue.type === 'immediate' ? undefined : queue.fleet
  }

  read(): Promise<Reading> {
    const isDown = this.#fault !== undefined
    // A store that is up is asked afresh, so that an action's effect shows. Calls to one that is
    // down must not pile up.
    const answer = (isDown && this.#unanswered) || this.#ask()
    return new Promise((resolve) => {
      const giveUp = () => {
        this.#fault ??= `The store has not answered for ${ANSWER_TIMEOUT / 1000} s.`
        resolve({ fault: this.#fault })
      }
      const patience = isDown ? ANSWER_TIMEOUT_WHEN_DOWN : ANSWER_TIMEOUT
      // In two steps: if it was this process that stalled, the answer gets read between them.
      let timer = setTimeout(() => {
        timer = setTimeout(giveUp, GRACE).unref()
      }, patience - GRACE).unref()
      answer.then(resolve).then(() => clearTimeout(timer))
    })
  }

  #ask(): Promise<Reading> {
    const answer = this.#stats().then((reading) => {
      if (this.#unanswered === answer) this.#unanswered = undefined
      this.#fault = reading.fault
      return reading
    })
    this.#unanswered = answer
    return answer
  }

  async #stats(): Promise<Reading> {
    try {
      const [stats, fleet] = await Promise.all([this.#queue.stats(), this.#fleetStatus()])
      const retries = fleet ? await this.#retries.count(stats.delayed, fleet) : NO_RETRIES
      return { stats, fleet, retries }
    } catch (error) {
      return { fault: describeError(error).message }
    }
  }

  async #fleetStatus(): Promise<FleetStatus | undefined> {
    try {
      return await this.#fleet?.status()
    } catch (error) {
      if (Object(error).code !== 'ERR_UNSUPPORTED') throw error
      this.#fleet = undefined
      return undefined
    }
  }
}
