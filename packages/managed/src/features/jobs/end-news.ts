import { inBackground } from '../../base/background.js'
import type { EndWatch, JobDriver, JobEnd } from '../../drivers/contract/jobs.js'

/**
 * For how long the subscription lasts when no one waits, since someone soon may again. While
 * someone does, it is also how often their jobs are read: a store that is emptied tells no one.
 */
const INTERVAL = 5000

/** What has been heard of a job since this process began to add it. */
export interface SinceAdd {
  readonly heard: JobEnd | undefined
  /** Whether that is sure to be how the job stands. */
  readonly isCertain: boolean
}

interface Add {
  /** Its id was made for it, so no news can be of an earlier job. */
  readonly hasNewId: boolean
  heard: JobEnd | undefined
  isStored: boolean
}

/** One queue's subscription to ends, which exists only while someone waits or has just waited. */
export class EndNews {
  readonly #jobs: JobDriver
  readonly #keepsAlive: boolean
  readonly #listener: (ends: readonly JobEnd[] | undefined) => void
  /** The adds that began under a ready subscription, until the event loop turns after their answer. */
  readonly #adds = new Map<string, Add>()
  #forgetting: NodeJS.Immediate | undefined
  #subscription: { watch: EndWatch; timer: NodeJS.Timeout; isReady: boolean } | undefined
  #isWanted = false

  /** `listener` is given no ends when some may have been missed. */
  constructor(
    jobs: JobDriver,
    keepsAlive: boolean,
    listener: (ends: readonly JobEnd[] | undefined) => void,
  ) {
    this.#jobs = jobs
    this.#keepsAlive = keepsAlive
    this.#listener = listener
  }

  get isReady(): boolean {
    return this.#subscription?.isReady ?? false
  }

  /** Someone waits. */
  listen(): void {
    this.#isWanted = true
    this.#subscription ??= inBackground(() => this.#subscribe())
    if (this.#keepsAlive) this.#subscription.timer.ref()
  }

  /** No one waits any more. */
  linger(): void {
    this.#isWanted = false
    this.#subscription?.timer.unref().refresh()
  }

  stop(): void {
    clearInterval(this.#subscription?.timer)
    this.#subscription?.watch.stop()
    this.#subscription = undefined
    this.#adds.clear()
  }

  /**
   * Call it before a job is added, and what it gives with the answer. The job's end may be told
   * before that answer comes, and is kept for whoever waits straight after it.
   */
  expect(id: string, hasNewId: boolean): ((isAdded: boolean) => void) | undefined {
    if (!this.isReady) return undefined
    const add: Add = { hasNewId, heard: undefined, isStored: false }
    this.#adds.set(id, add)
    return (isAdded) => {
      if (this.#adds.get(id) !== add) return
      add.isStored = isAdded
      if (isAdded) this.#forgetting ??= setImmediate(() => this.#forgetStored())
      else this.#adds.delete(id)
    }
  }

  /** This process restarts or removes the job, so an end that was heard may no longer stand. */
  forget(id: string): void {
    this.#adds.delete(id)
  }

  /** Undefined unless the job has just been added here, and no news of it can have been missed. */
  sinceAdd(id: string): SinceAdd | undefined {
    const add = this.#adds.get(id)
    if (!add?.isStored) return undefined
    const { heard, hasNewId } = add
    return { heard, isCertain: !heard || (hasNewId && heard.state === 'done') }
  }

  #subscribe(): { watch: EndWatch; timer: NodeJS.Timeout; isReady: boolean } {
    const watch = this.#jobs.watchEnds((ends) => this.#hear(ends))
    const tick = (): void => (this.#isWanted ? this.#listener(undefined) : this.stop())
    const subscription = { watch, timer: setInterval(tick, INTERVAL).unref(), isReady: false }
    void watch.ready.then(() => {
      subscription.isReady = true
      if (this.#subscription === subscription) this.#listener(undefined)
    })
    return subscription
  }

  #hear(ends: readonly JobEnd[] | undefined): void {
    if (!ends) this.#adds.clear()
    for (const end of ends ?? []) {
      const add = this.#adds.get(end.id)
      if (add && end.state !== 'removed') add.heard = end
    }
    this.#listener(ends)
  }

  #forgetStored(): void {
    this.#forgetting = undefined
    for (const [id, { isStored }] of this.#adds) if (isStored) this.#adds.delete(id)
  }
}
