import { plural } from '../../shared/wording.js'
import { type CommonFlags, withQueue } from '../connect.js'
import { checkAllFound, quote } from '../failure.js'
import { say, sayJson } from '../terminal.js'

export function retry(name: string, ids: string[], flags: CommonFlags): Promise<void> {
  return withQueue(name, flags, async (client, queue) => {
    const which = ids.length > 0 ? { ids } : {}
    const { retried } = await client.act<{ retried: number }>(queue, 'dead/retry', which)
    if (flags.json) sayJson({ retried })
    else say(`Put ${plural(retried, 'dead item')} back in ${quote(name)}.`)
    checkAllFound(ids, retried)
  })
}
