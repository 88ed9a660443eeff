import type { QueueHandle, QueueManager } from '@pool/managed'
import { Metrics } from './metrics.js'
import { WatchedQueue } from './watched-queue.js'

const SAMPLE_INTERVAL = 5000

/** Watches a manager's queues as they come and go, so that there is a past to show when asked. */
export class Monitor {
  readonly #metrics = new Metrics()
  readonly #entries = new Map<number, { watched: WatchedQueue; untrack: () => void }>()
  readonly #unsubscribes: (() => void)[]
  #sampler: NodeJS.Timeout | undefined

  constructor(manager: QueueManager) {
    for (const [id, queue] of manager.queues) this.#add(id, queue)
    this.#unsubscribes = [
      manager.on('add', ({ id, queue }) => this.#add(id, queue)),
      manager.on('remove', ({ id }) => this.#remove(id)),
    ]
  }

  get queues(): WatchedQueue[] {
    return Array.from(this.#entries.values(), ({ watched }) => watched)
  }

  get(id: number): WatchedQueue | undefined {
    return this.#entries.get(id)?.watched
  }

  async scrape(): Promise<string> {
    const read = async (watched: WatchedQueue) => ({
      ...(await watched.sample()),
      handle: watched.queue,
    })
    return this.#metrics.render(await Promise.all(this.queues.map(read)))
  }

  stop(): void {
    for (const unsubscribe of this.#unsubscribes) unsubscribe()
    for (const id of this.#entries.keys()) this.#remove(id)
  }

  #add(id: number, queue: QueueHandle): void {
    const watched = new WatchedQueue(id, queue)
    this.#entries.set(id, { watched, untrack: this.#metrics.track(queue) })
    watched.sample()
    this.#sampler ??= setInterval(() => {
      for (const each of this.queues) each.sample()
    }, SAMPLE_INTERVAL).unref()
  }

  #remove(id: number): void {
    const entry = this.#entries.get(id)
    entry?.watched.stop()
    entry?.untrack()
    this.#entries.delete(id)
    if (this.#entries.size > 0) return
    // The timer is all that would hold a manager that has shut down.
    clearInterval(this.#sampler)
    this.#sampler = undefined
  }
}
