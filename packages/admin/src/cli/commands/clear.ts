import { clearableOfQueue, describeClearable } from '../../shared/clearing.js'
import type { DeadPage, QueueView } from '../../shared/wire.js'
import { plural } from '../../shared/wording.js'
import type { Client } from '../client.js'
import { type GroupFlags, subjectOf, withQueue } from '../connect.js'
import { checkAllFound, Failure, quote } from '../failure.js'
import { readGroup } from '../groups.js'
import { confirmLoss, say, sayJson } from '../terminal.js'

interface ClearFlags extends GroupFlags {
  dead?: boolean
  yes?: boolean
}

const BACKLOG = 'waiting or delayed item'

/** Deletes the backlog of a queue or a group, or dead items. */
export async function clear(name: string, ids: string[], flags: ClearFlags): Promise<void> {
  if (ids.length > 0 && !flags.dead) {
    throw new Failure('usage', 'Only dead items can be deleted by id. Add --dead.')
  }
  return withQueue(name, flags, (client, queue) => {
    if (flags.dead) return clearDead(client, queue, ids, flags)
    if (flags.group !== undefined) return clearGroup(client, queue, flags.group, flags)
    return clearQueue(client, queue, flags)
  })
}

async function clearQueue(
  client: Client,
  queue: QueueView,
  { yes, json }: ClearFlags,
): Promise<void> {
  const name = quote(queue.name)
  const held = clearableOfQueue(queue)
  const count = plural(held, queue.jobs ? 'unstarted job' : BACKLOG)
  const question = queue.jobs ? `Cancel ${count} of ${name}?` : `Delete ${count} of ${name}?`
  if (!yes) await confirmLoss(`${question} Any that come before you answer go too.`)
  await client.act(queue, 'clear')
  if (json) sayJson({ held })
  else say(`Cleared ${name}, which held ${count} just before.`)
}

async function clearGroup(
  client: Client,
  queue: QueueView,
  group: string,
  { yes, json }: ClearFlags,
): Promise<void> {
  const subject = subjectOf(queue.name, group)
  const noun = queue.jobs ? 'unstarted job' : BACKLOG
  if (!yes) {
    const count = describeClearable(await readGroup(client, queue, group, { parked: '' }), noun)
    await confirmLoss(`${queue.jobs ? 'Cancel' : 'Delete'} ${count} of ${subject}?`)
  }
  const { deleted } = await client.act<{ deleted: number }>(queue, 'fleet/clear-group', { group })
  if (json) sayJson({ deleted })
  else say(`Cleared ${plural(deleted, noun)} of ${subject}.`)
}

async function clearDead(
  client: Client,
  queue: QueueView,
  ids: string[],
  { yes, json }: ClearFlags,
): Promise<void> {
  const name = quote(queue.name)
  let which: object = ids.length > 0 ? { ids } : {}
  if (!yes && process.stdin.isTTY) {
    const page = await client.read<DeadPage>(queue, 'dead', { limit: '1', mark: '' })
    // What dies while the question stands is not part of it.
    if (ids.length === 0) which = page.total === 0 ? { ids } : { mark: page.mark }
    await confirmLoss(`Delete ${plural(ids.length || page.total, 'dead item')} of ${name}?`)
  }
  const { deleted } = await client.act<{ deleted: number }>(queue, 'dead/delete', which)
  if (json) sayJson({ deleted })
  else say(`Deleted ${plural(deleted, 'dead item')} of ${name}.`)
  checkAllFound(ids, deleted)
}
