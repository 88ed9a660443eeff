import { Alarm } from '../../base/alarm.js'
import type { QueueDriver } from '../../drivers/contract/queue.js'
import type { Counts } from '../../drivers/contract/records.js'

/** The shortest and the longest time between two looks at a batch that is filling. */
const LOOK = { soonest: 20, latest: 250 }

/** How long a batch waits for company, and for how much. */
export interface LingerTerms {
  readonly ms: number
  fullBatch(): number
}

/**
 * Holds the dispatcher back until a batch is full or has waited long enough. The items wait in the
 * store meanwhile, so they take no slot and keep their unique keys.
 */
export class Linger {
  readonly #driver: QueueDriver
  readonly #ms: number
  readonly #fullBatch: () => number
  readonly #onRipe: () => void
  readonly #alarm: Alarm
  /** A store need only hint at the first item. Those that other processes add must be looked for. */
  readonly #look: Alarm
  /** Whether the alarm counts from when an item was seen to wait. */
  #timingItem = false
  #probe: 'none' | 'running' | 'outdated' | 'unwanted' = 'none'

  constructor(driver: QueueDriver, { ms, fullBatch }: LingerTerms, onRipe: () => void) {
    this.#driver = driver
    this.#ms = ms
    this.#fullBatch = fullBatch
    this.#onRipe = onRipe
    this.#alarm = new Alarm(() => this.#ripen(), driver.testClock)
    this.#look = new Alarm(() => this.poke(), driver.testClock)
  }

  /** There may be more items than before. */
  poke(): void {
    if (this.#probe !== 'none') {
      this.#probe = 'outdated'
      return
    }
    this.#probe = 'running'
    const answer = (counts?: Counts): void => {
      const probe = this.#probe
      this.#probe = 'none'
      if (probe === 'unwanted') return
      if (!this.#judge(counts) && probe === 'outdated') this.poke()
    }
    // If the store is down, the claim will find that too, and knows what to do about it.
    this.#driver.counts().then(answer, () => answer())
  }

  cancel(): void {
    this.#alarm.clear()
    this.#look.clear()
    this.#timingItem = false
    if (this.#probe !== 'none') this.#probe = 'unwanted'
  }

  #judge(counts: Counts | undefined): boolean {
    if (!counts || counts.waiting >= this.#fullBatch()) {
      this.#ripen()
      return true
    }
    if (counts.waiting > 0) {
      if (!this.#timingItem) this.#alarm.set(this.#ms)
      this.#timingItem = true
      this.#look.set(Math.min(Math.max(this.#ms / 10, LOOK.soonest), LOOK.latest))
    } else if (counts.delayed + counts.active === 0) {
      this.cancel()
    } else if (!this.#alarm.isSet) {
      // Only a claim finds out what is due.
      this.#alarm.set(this.#ms)
    }
    return false
  }

  #ripen(): void {
    this.cancel()
    this.#onRipe()
  }
}
