// What the workloads on job queues share.
import { setTimeout as sleep } from 'node:timers/promises'
import type { JobQueue, JobState, JobStatus } from '@pool/managed'
import type { Item } from './items.js'
import { throughOutages } from './outages.js'
import type { Pushes } from './producer.js'
import type { Load } from './session.js'

/** How often, at ten looks a second, only blocked jobs must be seen before they count as stuck. */
const LOOKS = 50

/** The queues are read one by one, and a job of one adds to another, so one empty look proves nothing. */
export async function untilAtRest(queues: readonly Pick<JobQueue<Item>, 'stats'>[]): Promise<void> {
  for (let looks = 0; looks < LOOKS; await sleep(100)) {
    const all = await Promise.all(queues.map((queue) => throughOutages(() => queue.stats())))
    const moving = all.some(({ waiting, delayed, active }) => waiting + delayed + active > 0)
    if (moving) looks = 0
    else looks += all.some(({ blocked }) => blocked > 0) ? 1 : LOOKS / 2
  }
}

export async function* list<T, R>(
  queue: JobQueue<T, R>,
  state: JobState,
): AsyncGenerator<JobStatus<R, T>> {
  let cursor: string | undefined
  do {
    const page = await throughOutages(() => queue.jobs({ state, limit: 100, cursor }))
    yield* page.entries
    cursor = page.cursor
  } while (cursor)
}

/** Lets a producer of items add jobs, each under its item's id. */
export function asTarget<R>(queue: JobQueue<Item, R>): Load['queue'] {
  const pushesTo = (adder: Pick<JobQueue<Item, R>, 'add' | 'addMany'>): Pushes => ({
    push: (item, options) => adder.add(item, { ...options, id: item.id }),
    pushMany: (items, options) => adder.addMany(items, { ...options, id: ({ id }) => id }),
  })
  return {
    ...pushesTo(queue),
    name: queue.name,
    within: (transaction) => pushesTo(queue.within(transaction)),
    stats: () => queue.stats(),
    shutdown: (options) => queue.shutdown(options),
  }
}
