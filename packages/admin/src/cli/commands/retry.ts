import { plural } from '../../shared/wording.js'
import { type GroupFlags, subjectOf, withQueue } from '../connect.js'
import { checkAllFound, Failure } from '../failure.js'
import { readGroup } from '../groups.js'
import { say, sayJson } from '../terminal.js'

/** Puts dead items back: these, those of a group, or all. */
export async function retry(name: string, ids: string[], flags: GroupFlags): Promise<void> {
  const { group } = flags
  if (group !== undefined && ids.length > 0) {
    throw new Failure('usage', 'Give either ids or --group, and not both.')
  }
  return withQueue(name, flags, async (client, queue) => {
    if (group !== undefined) await readGroup(client, queue, group)
    const { retried } = await (group === undefined
      ? client.act<{ retried: number }>(queue, 'dead/retry', ids.length > 0 ? { ids } : {})
      : client.act<{ retried: number }>(queue, 'fleet/retry-group', { group }))
    if (flags.json) sayJson({ retried })
    else say(`Put ${plural(retried, 'dead item')} back in ${subjectOf(name, group)}.`)
    checkAllFound(ids, retried)
  })
}
