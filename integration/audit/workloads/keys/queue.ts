import { type JobContext, type JobQueue, openJobQueue, type QueueSettings } from '@pool/managed'
import type { Journal } from '../../journal.js'
import { steadyNow } from '../../processes/clock.js'
import { LEASE_TIME, PUSH_TIMEOUT } from '../../timing.js'
import { groupOf, type Item } from '../items.js'
import { onError } from '../outages.js'
import type { KeyEvent, KeyRun } from './checks.js'

export const QUEUE = 'syncs'

/** Few enough that adds often meet a job that waits or runs. */
export const ACCOUNTS = ['account-0', 'account-1', 'account-2']

/** No producer has it, so no later add makes good what was planted. */
export const PLANTED_ACCOUNT = 'account-planted'

/** The pushes that faults make have no key, since each of those must be handled itself. */
export function accountOf(id: string): string | undefined {
  return [...ACCOUNTS, PLANTED_ACCOUNT].find((account) => account === groupOf(id))
}

/** Notes an event, if its job has a key. */
export function observe(journal: Journal, event: KeyEvent): void {
  if (accountOf(event.id)) journal.observe('keys', event)
}

/** Opens the queue. With `handle`, which gives the items that it hands back, it notes each run. */
export async function open(
  settings: QueueSettings,
  journal: Journal,
  handle?: (items: Item[]) => Promise<Item[]>,
): Promise<JobQueue<Item, void>> {
  const runs = new WeakMap<Item, Omit<KeyRun, 'kind'>>()
  const handler = async (item: Item, ctx: JobContext): Promise<void> => {
    const start = steadyNow()
    const span = () => ({ id: item.id, start, end: steadyNow() })
    const handedBack = await handle?.([item]).finally(() => runs.set(item, span()))
    if (handedBack?.length) ctx.retry()
    observe(journal, { kind: 'handled', ...span() })
  }
  const queue = await openJobQueue<Item, void>(QUEUE, handle && handler, {
    key: ({ id }) => accountOf(id),
    // A key's one running job meets kill after kill, and deserves no dead list for it.
    maxAttempts: 1000,
    leaseTime: LEASE_TIME,
    pushTimeout: PUSH_TIMEOUT,
    retryDelay: 20,
    onError,
    ...settings,
  })
  queue.on('finish', ({ deliveries }) => {
    for (const { item, outcome } of deliveries) {
      const run = runs.get(item as Item)
      // `released` is what an outcome is called that the store did not take, or may not have.
      if (run && outcome !== 'released') observe(journal, { kind: 'settled', ...run })
    }
  })
  return queue
}
