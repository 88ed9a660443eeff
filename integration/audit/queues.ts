import { type Handler, type ManagedQueue, openQueue, type QueueOptions } from '@pool/managed'
import { Random } from './random.js'

/** Every audit runs a queue of each kind, named for it. */
export const QUEUES = ['simple', 'unique'] as const
export type QueueName = (typeof QUEUES)[number]

/** Short, so that a killed consumer's items come back while the audit runs. */
export const LEASE_TIME = 1000
export const PUSH_TIMEOUT = 1000

/** Few enough that pushes to the unique queue often meet. */
export const KEYS = Array.from({ length: 200 }, (_, index) => `key-${index}`)

export interface Item {
  /** Starts with its queue's name. No two pushes have the same. */
  readonly id: string
  readonly key: string
  readonly text: string
}

/** An item follows from its id, so a consumer can tell whether it arrived whole. */
export function itemOf(id: string): Item {
  const random = new Random(id)
  return { id, key: random.pick(KEYS), text: `${id} é\n`.repeat(random.below(8)) }
}

export function open(
  name: QueueName,
  options: QueueOptions<Item>,
  handler?: Handler<Item>,
): Promise<ManagedQueue<Item>> {
  return openQueue(name, handler, {
    unique: name === 'unique',
    key: name === 'unique' ? (item) => item.key : undefined,
    capacity: 1000,
    leaseTime: LEASE_TIME,
    pushTimeout: PUSH_TIMEOUT,
    retryDelay: 20,
    ...options,
  })
}
