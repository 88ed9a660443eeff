import { QueueManager } from './manager.js'
import type { Handler } from './queue/handler.js'
import type { ManagedQueue } from './queue/managed-queue.js'
import type { Pushed, QueueOptions } from './queue/options.js'

let manager: QueueManager | undefined

/** The process's own manager. Once it has shut down, a new one with its settings takes its place. */
export function getManager(): QueueManager {
  if (!manager || (manager.closed && manager.queues.size === 0)) {
    manager = new QueueManager({ settings: manager?.settings })
  }
  return manager
}

/** {@link QueueManager.createSimpleQueue} on the process's own manager. */
export function createSimpleQueue<T, Input = unknown>(
  name: string,
  handler?: Handler<T>,
  options?: QueueOptions<T, Input>,
): Promise<ManagedQueue<Pushed<T, Input>, T>> {
  return getManager().createSimpleQueue(name, handler, options)
}

/** {@link QueueManager.createUniqueQueue} on the process's own manager. */
export function createUniqueQueue<T, Input = unknown>(
  name: string,
  handler?: Handler<T>,
  options?: QueueOptions<T, Input>,
): Promise<ManagedQueue<Pushed<T, Input>, T>> {
  return getManager().createUniqueQueue(name, handler, options)
}
