import type { Handler } from '../runtime/handler.js'
import type { Pushed, QueueOptions, SimpleQueueOptions } from '../settings/options.js'
import type { JobDefinition } from './jobs/definition.js'
import type { JobHandler, JobQueue, JobQueueOptions } from './jobs/types.js'
import type { Queue } from './managed-queue.js'
import { QueueManager } from './manager.js'

let manager: QueueManager | undefined

/**
 * Returns the default manager of this process. Once that has shut down, it is replaced by a new one
 * with the same settings.
 */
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
  options?: SimpleQueueOptions<T, Input>,
): Promise<Queue<Pushed<T, Input>, T>> {
  return getManager().createSimpleQueue(name, handler, options)
}

/** {@link QueueManager.createUniqueQueue} on the process's own manager. */
export function createUniqueQueue<T, Input = unknown>(
  name: string,
  handler?: Handler<T>,
  options?: QueueOptions<T, Input>,
): Promise<Queue<Pushed<T, Input>, T>> {
  return getManager().createUniqueQueue(name, handler, options)
}

/** {@link QueueManager.createJobQueue} on the process's own manager. */
export function createJobQueue<T, R = unknown, Input = unknown>(
  name: string,
  handler?: JobHandler<T, R>,
  options?: JobQueueOptions<T, Input>,
): Promise<JobQueue<Pushed<T, Input>, Awaited<R>>>
/** {@link QueueManager.createJobQueue} of a definition, on the process's own manager. */
export function createJobQueue<T, R, Input>(
  definition: JobDefinition<T, R, Input>,
  handler?: JobHandler<NoInfer<T>, NoInfer<R> | PromiseLike<NoInfer<R>>>,
  options?: JobQueueOptions<NoInfer<T>>,
): Promise<JobQueue<Input, Awaited<R>>>
export function createJobQueue<T>(
  job: string | JobDefinition<T, unknown, never>,
  handler?: JobHandler<T>,
  options?: JobQueueOptions<T>,
): Promise<JobQueue<T>> {
  return getManager().createJobQueue(job as string, handler, options)
}
