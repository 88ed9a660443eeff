import { ClosedError, TaskGroup } from '@pool/core'
import { checkSignal } from '@pool/core/extend'
import { flushesDelayed } from './arguments.js'
import type { FlushOptions, QueueHandle } from './managed-queue.js'
import { QueueBase } from './queue-base.js'

/** What a flush of all queues needs of their manager. */
interface FlushTarget {
  readonly queues: ReadonlyMap<number, QueueHandle>
  /** How many queues it has ever had. */
  queuesAdded(): number
  isClosed(): boolean
  checkOpen(): void
}

/** Flushes the queues that have a handler, until a round of that has added no item and no queue. */
export async function flushAll(
  manager: FlushTarget,
  options: FlushOptions | undefined,
): Promise<void> {
  const terms = flushesDelayed('flushAll', options) ? {} : { delayed: false }
  const signal = checkSignal(options?.signal)
  // Each works to the very end: a paused queue that is full would block another's handler.
  const held = new Map<QueueBase<unknown, unknown>, () => void>()
  const progress = (): number =>
    [...held.keys()].reduce((sum, queue) => sum + queue.additions, manager.queuesAdded())

  async function flush(queue: QueueHandle, signal: AbortSignal): Promise<void> {
    try {
      await queue.flush({ ...terms, signal })
    } catch (error) {
      // A queue that shuts down by itself is no longer one of the manager's.
      if (manager.isClosed() || !(queue.closed && error instanceof ClosedError)) throw error
    }
  }

  try {
    // The second round is for pushes by handlers in other processes, which we cannot count.
    for (let round = 1, before = -1; round <= 2 || before !== progress(); round++) {
      signal?.throwIfAborted()
      manager.checkOpen()
      const queues = [...manager.queues.values()].filter((queue) => queue.hasHandler)
      for (const queue of queues) {
        if (queue instanceof QueueBase && !held.has(queue)) {
          held.set(queue, queue.lifecycle().keepWorking())
        }
      }
      before = progress()
      const group = new TaskGroup({ signal })
      for (const queue of queues) void group.go((ctx) => flush(queue, ctx.signal))
      await group.wait()
    }
  } finally {
    for (const letGo of held.values()) letGo()
  }
}
