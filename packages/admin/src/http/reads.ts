import { map } from '@pool/core'
import { isJobQueue } from '../job-queue.js'
import { ITEM_STATES, type JobSearch } from '../shared/wire.js'
import { surveyGroups } from '../watch/groups.js'
import { MAX_READS } from '../watch/sweep.js'
import type { WatchedQueue } from '../watch/watched-queue.js'
import { deadPage } from './dead-list.js'
import {
  controlsOf,
  fleetOf,
  jobQueueOf,
  oneOf,
  pageOf,
  requiredText,
  withSenderValues,
} from './fields.js'
import { deadOfGroup, readGroup } from './group-reads.js'
import { JOB_READS } from './job-reads.js'
import { Refusal } from './responses.js'
import type { Read } from './route-types.js'
import { withTypes } from './value-types.js'

/** What can be read of a queue, by its path under that of the queue. */
export const READS: ReadonlyMap<string, Read> = new Map(
  Object.entries<Read>({
    dead: deadPage,
    async 'fleet/items'(queue, query) {
      const state = oneOf('state', ITEM_STATES, query.get('state'))
      const controls = await controlsOf(queue, query.get('group') ?? undefined)
      const page = await withSenderValues(() => controls.items({ ...pageOf(query), state }))
      return { ...page, entries: page.entries.map((entry) => withTypes(entry, 'item')) }
    },
    'fleet/groups': (queue) => surveyGroups(fleetOf(queue)),
    'fleet/group': readGroup,
    'fleet/group-dead': deadOfGroup,
    ...JOB_READS,
    schedules: async (queue) =>
      (await jobQueueOf(queue).schedules()).map((schedule) => withTypes(schedule, 'input')),
  }),
)

const READS_OF_A_GROUP = ['fleet/items', 'fleet/group', 'fleet/group-dead', 'jobs', 'jobs/count']

/** Refuses a `group` that the read at `path` would pass over, and so answer for every group. */
export function checkGroupApplies(path: string | undefined, query: URLSearchParams): void {
  if (!query.has('group') || READS_OF_A_GROUP.includes(path ?? '')) return
  throw new Refusal('ERR_BAD_REQUEST', `Only ${READS_OF_A_GROUP.join(', ')} take a group.`)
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
