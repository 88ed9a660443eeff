import { formatValue } from '../../shared/values.js'
import type { DeadItemView, DeadPage, QueueView } from '../../shared/wire.js'
import { formatCount, formatError, plural, shorten } from '../../shared/wording.js'
import type { Client } from '../client.js'
import { type GroupFlags, withQueue } from '../connect.js'
import { quote } from '../failure.js'
import { readGroup } from '../groups.js'
import { note, say, sayJson, sayTable } from '../terminal.js'

const TABLE_LIMIT = 100
const CELL_LENGTH = 60

interface DeadFlags extends GroupFlags {
  offset?: number
  limit?: number
}

export function dead(name: string, flags: DeadFlags): Promise<void> {
  // A program would not notice that it was given only a part.
  const { group, offset = 0, limit = flags.json ? Infinity : TABLE_LIMIT } = flags
  return withQueue(name, flags, async (client, queue) => {
    const { total, items } = await (group === undefined
      ? client.dead(queue, offset, limit)
      : deadOfGroup(client, queue, group, offset, limit))
    if (flags.json) return sayJson(items)
    if (items.length === 0) return say(`${ownerOf(name, group)} has ${plural(total, 'dead item')}.`)
    const hasGroups = group === undefined && items.some((each) => each.group !== undefined)
    const rows = items.map((each) => ({
      ID: each.id,
      ...(hasGroups && { GROUP: each.group ?? '-' }),
      'FAILED AT': each.failedAt.replace(/\.\d+Z$/, 'Z'),
      ATTEMPTS: formatCount(each.attempts),
      ERROR: shorten(formatError(each.error), CELL_LENGTH),
      ITEM: shorten(formatValue(each, 'item'), CELL_LENGTH),
    }))
    sayTable(rows, ['ATTEMPTS'])
    const end = offset + items.length
    if (end >= total) return
    note(`These are ${offset + 1} to ${end} of ${total}. For the next, add --offset ${end}.`)
  })
}

async function deadOfGroup(
  client: Client,
  queue: QueueView,
  group: string,
  offset: number,
  limit: number,
): Promise<DeadPage> {
  const { dead: total } = await readGroup(client, queue, group)
  if (total === 0) return { total, items: [] }
  const all = await client.readAll<DeadItemView>(
    queue,
    'fleet/group-dead',
    { group },
    offset + limit,
  )
  return { total, items: all.slice(offset) }
}

function ownerOf(name: string, group: string | undefined): string {
  return group === undefined ? quote(name) : `The group ${quote(group)} of ${quote(name)}`
}
