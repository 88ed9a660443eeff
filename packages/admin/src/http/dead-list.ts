import type { DeadItem, QueueHandle } from '@pool/managed'
import type { DeadItemView, DeadPage } from '../shared/wire.js'
import type { Fields } from './body.js'
import { badField, MAX_PAGE, wholeParameter } from './fields.js'
import { Refusal } from './responses.js'
import { withTypes } from './value-types.js'

/** A page of the dead list. With `mark` in the query, also the mark of the whole list as it is. */
export async function deadPage(queue: QueueHandle, query: URLSearchParams): Promise<DeadPage> {
  const offset = wholeParameter(query, 'offset', {
    fallback: 0,
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
  })
  const limit = wholeParameter(query, 'limit', { fallback: MAX_PAGE, min: 1, max: MAX_PAGE })
  const [{ dead }, items] = await Promise.all([queue.stats(), queue.deadItems({ offset, limit })])
  const wantsMark = query.has('mark') && dead > 0
  const [last] = wantsMark ? await queue.deadItems({ offset: dead - 1, limit: 1 }) : []
  return {
    total: dead,
    items: items.map(deadItemView),
    mark: last && `${dead}:${deathOf(last)}`,
  }
}

/** A dead item, for JSON. */
export function deadItemView(item: DeadItem): DeadItemView {
  return withTypes({ ...item, failedAt: item.failedAt.toISOString() }, 'item')
}

/** The ids that an action on dead items names, or undefined for all that there are. */
export async function chosenIds(
  queue: QueueHandle,
  { ids, mark }: Fields,
): Promise<string[] | undefined> {
  if (mark !== undefined) {
    if (ids !== undefined) throw badField('mark', 'left out where ids are given', mark)
    return markedIds(queue, mark)
  }
  if (ids === undefined) return undefined
  if (Array.isArray(ids) && ids.every((id) => typeof id === 'string')) return ids
  throw badField('ids', 'an array of strings, or left out to mean all', ids)
}

/** Items only ever join the list at its end, so all before the marked one were there when it was. */
async function markedIds(queue: QueueHandle, mark: unknown): Promise<string[]> {
  const [, total, death] = (typeof mark === 'string' && /^(\d+):(.+)$/s.exec(mark)) || []
  if (death === undefined) throw badField('mark', 'what a page of the dead list gave', mark)
  const ids: string[] = []
  while (ids.length < Number(total)) {
    const limit = Math.min(MAX_PAGE, Number(total) - ids.length)
    const page = await queue.deadItems({ offset: ids.length, limit })
    if (page.length === 0) break
    for (const item of page) {
      ids.push(item.id)
      if (deathOf(item) === death) return ids
    }
  }
  throw new Refusal(
    'ERR_CHANGED',
    'The dead list has changed since it was read, so nothing was done. Read it again.',
  )
}

/** A job keeps its id when it is retried and dies again. */
function deathOf({ id, failedAt }: DeadItem): string {
  return `${failedAt.getTime()}:${id}`
}
