import type { GroupView, QueueView } from '../shared/wire.js'
import type { Client } from './client.js'
import { quote } from './failure.js'
import { warn } from './terminal.js'

/**
 * Reads a group, and warns if the store has nothing of it. That is no error, since a batch queue
 * forgets a group once its items are done, but the name may be mistyped.
 */
export async function readGroup(
  client: Client,
  queue: QueueView,
  group: string,
  query: Record<string, string> = {},
): Promise<GroupView> {
  const view = await client.read<GroupView>(queue, 'fleet/group', { group, ...query })
  if (!view.known)
    warn(`${quote(queue.name)} has nothing of a group ${quote(group)}. Is it spelt so?`)
  return view
}
