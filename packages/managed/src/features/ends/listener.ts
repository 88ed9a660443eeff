import type { TestClock } from '../../base/test-clock.js'
import { hintsAt } from '../../drivers/common/watchers.js'
import type { DriverHint } from '../../drivers/contract/queue.js'
import { BackgroundTask } from '../background-task.js'
import { settleAll } from '../batching.js'
import { type EndInbox, OUTBOXES, SOURCES } from './inbox.js'

/** Every add of a follower hints at the sources, which seldom change. */
const SOURCES_GAP = 100
/** Between long deliveries ends gather for up to this long. A lone end is delivered at once. */
const LONGEST_DELIVERY_GAP = 20

/** Is told when the sources may have forgotten who follows their jobs. */
export interface LossObserver {
  /** The queue followed jobs before this process came, and no one may have been there to hear. */
  onStart(): void
  /** A source's store may have lost writes just now. */
  onReset(): void
}

/**
 * Delivers ends as they come. Every process with a handler runs one. It is woken by hints, so a
 * queue that follows no job costs it one read, at the start.
 */
export class EndListener {
  readonly #inbox: EndInbox
  readonly #observer: LossObserver
  readonly #discovery: BackgroundTask
  readonly #delivery: BackgroundTask
  readonly #watches = new Map<string, () => void>()
  /** The sources that may have something for us. */
  readonly #hinted = new Set<string>()
  #hasStarted = false

  constructor(
    inbox: EndInbox,
    observer: LossObserver,
    report: (error: unknown) => void,
    clock?: TestClock,
  ) {
    this.#inbox = inbox
    this.#observer = observer
    this.#discovery = new BackgroundTask({
      run: () => this.#discover(),
      report,
      gap: SOURCES_GAP,
      keepsAlive: true,
      clock,
    })
    this.#delivery = new BackgroundTask({
      run: () => this.#deliver(),
      report,
      gap: (took) => Math.min(took, LONGEST_DELIVERY_GAP),
      keepsAlive: true,
      clock,
    })
    this.#discovery.wake()
  }

  /** Takes the hints of the queue that it delivers to. */
  hear(hint: DriverHint): void {
    if (hintsAt(hint, SOURCES)) this.#discovery.wake()
  }

  /** Never rejects. */
  async close(): Promise<void> {
    await Promise.all([this.#discovery.close(), this.#delivery.close()])
    for (const stop of this.#watches.values()) stop()
  }

  async #discover(): Promise<undefined> {
    const names = await this.#inbox.sourceNames()
    if (!this.#hasStarted && names.length > 0) this.#observer.onStart()
    this.#hasStarted = true
    const unwatched = names.filter((name) => !this.#watches.has(name))
    await settleAll(unwatched.map((name) => this.#watch(name)))
  }

  async #watch(name: string): Promise<void> {
    const { driver } = await this.#inbox.source(name)
    const wake = (): void => {
      this.#hinted.add(name)
      this.#delivery.wake()
    }
    // The watch comes first, so that an end is either read now or hinted at.
    const stop = driver.watch((hint) => {
      if (hintsAt(hint, OUTBOXES)) wake()
      if (hint === 'reset') this.#observer.onReset()
    })
    this.#watches.set(name, stop)
    wake()
  }

  async #deliver(): Promise<undefined> {
    const names = [...this.#hinted]
    this.#hinted.clear()
    try {
      await this.#inbox.deliver(names)
    } catch (error) {
      for (const name of names) this.#hinted.add(name)
      throw error
    }
  }
}
