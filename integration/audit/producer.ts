import {
  AlreadyInQueueError,
  ClosedError,
  FullError,
  type ManagedQueue,
  StoreError,
} from '@pool/managed'
import type { Journal } from './journal.js'
import { type Item, itemOf } from './queues.js'
import { Random } from './random.js'

const LOOPS = 3
/** A loop is meant to be killed or stopped long before this. */
const MAX_PUSHES = 100_000

/** Pushes from several loops at once, singly and in bulk, some with a delay, until `stop` aborts. */
export async function produce(
  queue: ManagedQueue<Item>,
  seed: string,
  journal: Journal,
  stop: AbortSignal,
): Promise<void> {
  async function loop(name: string): Promise<void> {
    const random = new Random(name)
    for (let push = 0; push < MAX_PUSHES && !stop.aborted; push++) {
      // On a unique queue, `pushMany` does not say which items it skipped.
      const length = !queue.unique && random.oneIn(5) ? 2 + random.below(30) : 1
      const ids = Array.from({ length }, (_, index) => `${name}/${push}/${index}`)
      const options = { delay: random.oneIn(10) ? random.below(300) : 0 }
      journal.note('offered', ids)
      try {
        if (length > 1) await queue.pushMany(ids.map(itemOf), options)
        else await queue.push(itemOf(ids[0] as string), options)
        journal.note('stored', ids)
      } catch (error) {
        const { added = 0 } = error as { added?: number }
        journal.note('stored', ids.slice(0, added))
        if (isRefusal(error)) journal.note('refused', ids.slice(added))
        else if (!leavesDoubt(error)) throw error
      }
      await random.pause(20)
    }
  }
  await Promise.all(Array.from({ length: LOOPS }, (_, at) => loop(`${queue.name}/${seed}/${at}`)))
}

function isRefusal(error: unknown): boolean {
  return error instanceof AlreadyInQueueError || error instanceof FullError
}

function leavesDoubt(error: unknown): boolean {
  return error instanceof ClosedError || isOutage(error)
}

export function isOutage(error: unknown): boolean {
  return error instanceof StoreError && error.code === 'ERR_STORE_UNAVAILABLE'
}
