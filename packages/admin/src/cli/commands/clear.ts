import { plural } from '../../shared/wording.js'
import { type CommonFlags, withQueue } from '../connect.js'
import { checkAllFound, Failure, quote } from '../failure.js'
import { confirmLoss, say, sayJson } from '../terminal.js'

interface ClearFlags extends CommonFlags {
  dead?: boolean
  yes?: boolean
}

export async function clear(name: string, ids: string[], flags: ClearFlags): Promise<void> {
  if (ids.length > 0 && !flags.dead) {
    throw new Failure('usage', 'Only dead items can be deleted by id. Add --dead.')
  }
  return withQueue(name, flags, async (client, queue) => {
    const count = flags.dead
      ? ids.length || queue.dead
      : (queue.waiting ?? 0) + (queue.delayed ?? 0)
    const noun = flags.dead ? 'dead item' : 'waiting or delayed item'
    if (!flags.yes) await confirmLoss(`Delete ${plural(count ?? 0, noun)} of ${quote(name)}?`)
    if (flags.dead) {
      const which = ids.length > 0 ? { ids } : {}
      const { deleted } = await client.act<{ deleted: number }>(queue, 'dead/delete', which)
      if (flags.json) sayJson({ deleted })
      else say(`Deleted ${plural(deleted, noun)} of ${quote(name)}.`)
      return checkAllFound(ids, deleted)
    }
    await client.act(queue, 'clear')
    if (flags.json) sayJson({ held: count })
    else say(`Cleared ${quote(name)}, which held ${plural(count ?? 0, noun)} just before.`)
  })
}
