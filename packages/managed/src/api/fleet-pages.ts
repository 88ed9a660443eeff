import { checkCount, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../base/check-options.js'
import { checkFlag, checkObject, checkText } from '../base/check-value.js'
import {
  type DriverPage,
  NO_GROUP,
  type PageRequest,
  type QueueDriver,
} from '../drivers/contract/queue.js'
import { showBody } from '../runtime/push/codec.js'
import type { Controls, Fleet, ListedGroup, ListedItem, Listing, Page } from './fleet-types.js'

/** The most entries that a driver is asked for at once. */
export const MAX_DRIVER_PAGE = 1000
/** A page takes in no further items once their JSON is this long. */
const MAX_PAGE_LENGTH = 16 * 1024 * 1024
const STATES = ['waiting', 'delayed', 'active']

/** A page of the items of `group`, or of the whole queue. */
export async function listItems<T>(
  driver: QueueDriver | undefined,
  group: string | undefined,
  options: Parameters<Controls['items']>[0],
): Promise<Listing<ListedItem<T>>> {
  const page = checkPage('items', options, 'state')
  const { state } = options
  if (!STATES.includes(state)) {
    throw new TypeError(
      `state must be "waiting", "delayed" or "active", got ${describeValue(state)}`,
    )
  }
  if (!driver) return { entries: [] }
  const { entries, ...next } = await fillPage(
    page,
    (request) => driver.scan({ ...request, state, group }),
    ({ body }) => body.length,
  )
  const items = entries.map(({ id, body, group, priority = 0, attempts, readyAt }) => ({
    id,
    item: showBody(body) as T,
    ...(group && { group }),
    priority,
    attempts,
    readyAt: new Date(readyAt),
  }))
  return { entries: items, ...next }
}

/** A page of the groups that have a name. */
export async function listGroups(
  driver: QueueDriver | undefined,
  options: Parameters<Fleet['groups']>[0] = {},
): Promise<Listing<ListedGroup>> {
  const page = checkPage('groups', options, 'held')
  const { held = false } = options
  checkFlag('held', held)
  if (!driver) return { entries: [] }
  return fillPage(page, async (request) => {
    const { entries, cursor } = await driver.groups(request)
    const groups = entries
      .filter(({ group, heldBy }) => group !== NO_GROUP && (!held || heldBy))
      .map(({ group, waiting, active, delayed, blocked, dead, paused, heldBy }) => ({
        group,
        waiting,
        active,
        delayed,
        blocked,
        dead,
        paused,
        ...(held && { heldBy }),
      }))
    return { entries: groups, cursor }
  })
}

/** Checks the options of a call that gives a page. */
export function checkPage(call: string, options: Page, ...otherOptions: string[]): PageRequest {
  checkObject('options', options)
  rejectUnknownOptions(call, options, ['limit', 'cursor', ...otherOptions])
  const { limit = 100, cursor } = options
  if (cursor !== undefined) checkText('cursor', cursor)
  return { limit: checkCount('limit', limit), cursor }
}

/** Joins a driver's pages, which may be short or empty. It asks for no more than still fits. */
export async function fillPage<Entry>(
  { limit, cursor }: PageRequest,
  read: (request: PageRequest) => Promise<DriverPage<Entry>>,
  lengthOf: (entry: Entry) => number = () => 0,
): Promise<Listing<Entry>> {
  const entries: Entry[] = []
  let length = 0
  do {
    const page = await read({ limit: Math.min(limit - entries.length, MAX_DRIVER_PAGE), cursor })
    entries.push(...page.entries)
    for (const entry of page.entries) length += lengthOf(entry)
    cursor = page.cursor
  } while (cursor !== undefined && entries.length < limit && length < MAX_PAGE_LENGTH)
  return cursor === undefined ? { entries } : { entries, cursor }
}
