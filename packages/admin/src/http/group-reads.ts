import type { DeadItem, Listing, Page, QueueHandle } from '@pool/managed'
import { type AnyJobQueue, isJobQueue } from '../job-queue.js'
import type { DeadItemView, GroupView, JobCount, Listed } from '../shared/wire.js'
import { controlView } from '../watch/fleet-view.js'
import { deadItemView } from './dead-list.js'
import {
  badField,
  groupOf,
  MAX_COUNTED,
  MAX_PAGE,
  pageOf,
  requiredText,
  withSenderValues,
} from './fields.js'

/** How many dead items of a batch queue one request looks through. */
const MAX_SCANNED = 10_000

/** How one group stands. With `parked` in the query, also how many of its jobs are. */
export async function readGroup(queue: QueueHandle, query: URLSearchParams): Promise<GroupView> {
  const group = requiredText('group', query.get('group'))
  const status = await (await groupOf(queue, group)).status()
  const { waiting, delayed, blocked, active, dead } = status
  const known = waiting + delayed + blocked + active + dead > 0 || (await hasEnded(queue, group))
  const parked =
    query.has('parked') && isJobQueue(queue) ? await countParked(queue, group) : undefined
  return { group, ...controlView(status), waiting, delayed, blocked, active, dead, known, parked }
}

/** A store counts the parked jobs only of a whole queue. */
async function countParked(queue: AnyJobQueue, group: string): Promise<JobCount> {
  if ((await queue.fleet.status()).parked === 0) return { count: 0, complete: true }
  const states = ['delayed', 'blocked'] as const
  const pages = await Promise.all(
    states.map((state) => queue.jobs({ state, group, limit: MAX_COUNTED })),
  )
  return {
    count: pages.flatMap(({ entries }) => entries).filter(({ parkedOn }) => parkedOn).length,
    complete: pages.every(({ cursor }) => cursor === undefined),
  }
}

async function hasEnded(queue: QueueHandle, group: string): Promise<boolean> {
  if (!isJobQueue(queue)) return false
  for (const state of ['done', 'cancelled'] as const) {
    if ((await queue.jobs({ state, group, limit: 1 })).entries.length > 0) return true
  }
  return false
}

/** A page of a group's dead jobs, newest first, or of its dead items, oldest first. */
export async function deadOfGroup(
  queue: QueueHandle,
  query: URLSearchParams,
): Promise<Listed<DeadItemView>> {
  const group = requiredText('group', query.get('group'))
  const page = pageOf(query)
  const { entries, cursor } = await withSenderValues(() =>
    isJobQueue(queue) ? deadJobs(queue, group, page) : deadItems(queue, group, page),
  )
  return { entries: entries.map(deadItemView), cursor }
}

async function deadJobs(queue: AnyJobQueue, group: string, page: Page): Promise<Listing<DeadItem>> {
  const listing = await queue.jobs({ ...page, state: 'dead', group })
  const entries = listing.entries.flatMap((job) => {
    if (job.state !== 'dead') return []
    const { id, input, error, attempts, endedAt } = job
    return { id, item: input, group, error, attempts, failedAt: endedAt }
  })
  return { ...listing, entries }
}

/** A batch queue has one dead list for all its groups, so the cursor is an offset in that. */
async function deadItems(
  queue: QueueHandle,
  group: string,
  { limit, cursor = '0' }: Page,
): Promise<Listing<DeadItem>> {
  if (!/^\d{1,15}$/.test(cursor)) throw badField('cursor', 'what the page before gave', cursor)
  const entries: DeadItem[] = []
  let offset = Number(cursor)
  while (offset < Number(cursor) + MAX_SCANNED) {
    const items = await queue.deadItems({ offset, limit: MAX_PAGE })
    if (items.length === 0) return { entries }
    for (const item of items) {
      if (item.group === group) {
        if (entries.length === limit) return { entries, cursor: String(offset) }
        entries.push(item)
      }
      offset++
    }
  }
  return { entries, cursor: String(offset) }
}
