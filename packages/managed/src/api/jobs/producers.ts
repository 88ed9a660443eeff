import type { JobQueue } from './types.js'

type Producer = JobQueue<unknown>

/**
 * The queues that a manager has opened for its clients, because none of that name was open. They
 * have no handler, and take no name from `createJobQueue`.
 */
export class Producers {
  readonly #queues = new Map<string, Producer | Promise<Producer>>()

  /** Gives the queue `name`, which `open` opens unless that has been done. A failure is not kept. */
  get(name: string, open: () => Promise<Producer>): Producer | Promise<Producer> {
    const known = this.#queues.get(name)
    if (known) return known
    const opening = open()
    const forget = (): void => void this.#queues.delete(name)
    this.#queues.set(name, opening)
    opening.then((queue) => {
      this.#queues.set(name, queue)
      queue.on('close', forget)
    }, forget)
    return opening
  }

  /** Shuts all down, once the calls that wait for their opening have been made. Never rejects. */
  async close(): Promise<void> {
    const closing = [...this.#queues.values()].map(async (known) => {
      const queue = await known
      if (known instanceof Promise) await new Promise((resolve) => setImmediate(resolve))
      await queue.shutdown()
    })
    await Promise.allSettled(closing)
  }
}
