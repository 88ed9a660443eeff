import { map } from '@pool/core'
import { describeValue } from '@pool/core/extend'
import type { Fleet, ListedGroup, Page, QueueHandle } from '@pool/managed'
import { isJobQueue } from '../job-queue.js'
import {
  type GroupsView,
  type GroupView,
  ITEM_STATES,
  JOB_STATES,
  type JobSearch,
} from '../shared/wire.js'
import { controlView } from '../watch/fleet-view.js'
import { MAX_READS } from '../watch/sweep.js'
import type { WatchedQueue } from '../watch/watched-queue.js'
import { deadPage, MAX_PAGE } from './dead-list.js'
import {
  controlsOf,
  fleetOf,
  groupOf,
  jobQueueOf,
  oneOf,
  requiredText,
  wholeParameter,
  withSenderValues,
} from './fields.js'
import { Refusal } from './responses.js'

/** The largest groups are found by reading them all, which must stay cheap enough to poll. */
const MAX_SURVEYED_GROUPS = 10_000
const SHOWN_GROUPS = 20

type Read = (queue: QueueHandle, query: URLSearchParams) => Promise<object>

/** What can be read of a queue, by its path under that of the queue. */
export const READS: ReadonlyMap<string, Read> = new Map(
  Object.entries<Read>({
    dead: deadPage,
    async 'fleet/items'(queue, query) {
      const state = oneOf('state', ITEM_STATES, query.get('state'))
      const controls = await controlsOf(queue, query.get('group') ?? undefined)
      return withSenderValues(() => controls.items({ ...pageOf(query), state }))
    },
    'fleet/groups': (queue) => surveyGroups(fleetOf(queue)),
    async 'fleet/group'(queue, query): Promise<GroupView> {
      const group = requiredText('group', query.get('group'))
      const status = await (await groupOf(queue, group)).status()
      return { group, ...controlView(status), waiting: status.waiting, active: status.active }
    },
    async job(queue, query) {
      const id = requiredText('id', query.get('id'))
      const status = await withSenderValues(() => jobQueueOf(queue).job(id).status())
      if (status) return status
      throw noSuchJob(queue, id)
    },
    jobs(queue, query) {
      const state = oneOf('state', JOB_STATES, query.get('state'))
      const group = query.get('group') ?? undefined
      return withSenderValues(() => jobQueueOf(queue).jobs({ ...pageOf(query), state, group }))
    },
    schedules: (queue) => jobQueueOf(queue).schedules(),
  }),
)

const READS_OF_A_GROUP = ['fleet/items', 'fleet/group', 'jobs']

/** Refuses a `group` that the read at `path` would pass over, and so answer for every group. */
export function checkGroupApplies(path: string | undefined, query: URLSearchParams): void {
  if (!query.has('group') || READS_OF_A_GROUP.includes(path ?? '')) return
  throw new Refusal('ERR_BAD_REQUEST', `Only ${READS_OF_A_GROUP.join(', ')} take a group.`)
}

/** The refusal of an id that no stored job has. */
export function noSuchJob({ name }: QueueHandle, id: string): Refusal {
  const message = `${describeValue(name)} has no job ${describeValue(id)}. It was never added, or it has ended and was removed.`
  return new Refusal('ERR_NOT_FOUND', message)
}

/** Looks for a job in every job queue. */
export async function searchJobs(
  queues: readonly WatchedQueue[],
  query: URLSearchParams,
): Promise<JobSearch> {
  const id = requiredText('id', query.get('id'))
  const search: JobSearch = { found: [], unasked: [] }
  const ask = async ({ queue, latest }: WatchedQueue): Promise<void> => {
    if (!isJobQueue(queue)) return
    if (latest?.fault !== undefined) return void search.unasked.push(queue.name)
    try {
      const status = await queue.job(id).status()
      if (status) search.found.push({ queue: queue.name, state: status.state })
    } catch (error) {
      // No job can have an id that is refused.
      if (!(error instanceof TypeError || error instanceof RangeError))
        search.unasked.push(queue.name)
    }
  }
  await map(queues, ask, { limit: MAX_READS })
  return search
}

function pageOf(query: URLSearchParams): Page {
  const limit = wholeParameter(query, 'limit', { fallback: MAX_PAGE, min: 1, max: MAX_PAGE })
  return { limit, cursor: query.get('cursor') ?? undefined }
}

async function surveyGroups(fleet: Fleet): Promise<GroupsView> {
  const limit = MAX_SURVEYED_GROUPS
  const [{ entries, cursor }, holding] = await Promise.all([
    fleet.groups({ limit }),
    fleet.groups({ limit, held: true }),
  ])
  const holds = new Map(holding.entries.map((each) => [each.group, each]))
  // A paused group with nothing waiting is not held yet, and must still be found to be resumed.
  const held = [
    ...holds.values(),
    ...entries.filter(({ paused, group }) => paused && !holds.has(group)),
  ]
  return {
    total: entries.length,
    complete: cursor === undefined,
    largest: largestOf(entries).map((each) => holds.get(each.group) ?? each),
    held: largestOf(held),
    heldTotal: held.length,
  }
}

function largestOf(groups: readonly ListedGroup[]): ListedGroup[] {
  const sizeOf = ({ waiting, active }: ListedGroup): number => waiting + active
  return groups
    .toSorted((a, b) => sizeOf(b) - sizeOf(a) || (a.group < b.group ? -1 : 1))
    .slice(0, SHOWN_GROUPS)
}
