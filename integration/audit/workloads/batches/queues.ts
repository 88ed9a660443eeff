import {
  AlreadyInQueueError,
  type Handler,
  openQueue,
  type Queue,
  type QueueOptions,
} from '@pool/managed'
import type { Journal } from '../../journal.js'
import { steadyNow } from '../../processes/clock.js'
import { LEASE_TIME, PUSH_TIMEOUT } from '../../timing.js'
import type { Item } from '../items.js'
import type { UniqueEvent } from './unique.js'

/** There is a queue of each kind, named for it. */
export type QueueName = 'simple' | 'unique'

export function open(
  name: QueueName,
  options: QueueOptions<Item>,
  handler?: Handler<Item>,
): Promise<Queue<Item>> {
  return openQueue(name, handler, {
    ...(name === 'unique' && { unique: true, key: (item: Item) => item.key }),
    capacity: 1000,
    leaseTime: LEASE_TIME,
    pushTimeout: PUSH_TIMEOUT,
    retryDelay: 20,
    ...options,
  })
}

export function observe(journal: Journal, kind: UniqueEvent['kind'], { id }: Item): void {
  journal.observe('batches', { kind, id, at: steadyNow() } satisfies UniqueEvent)
}

/** Makes a push of `item` to the unique queue, and notes when it began and what it was told. */
export async function observePush(
  journal: Journal,
  item: Item,
  push: () => Promise<unknown>,
): Promise<void> {
  observe(journal, 'offered', item)
  await push().catch((error: unknown) => {
    if (error instanceof AlreadyInQueueError) observe(journal, 'duplicate', item)
    throw error
  })
  observe(journal, 'stored', item)
}
