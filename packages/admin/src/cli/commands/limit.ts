import {
  costRateWarning,
  formatLimit,
  GROUP_LIMITS,
  LIMIT_LABELS,
  QUEUE_LIMITS,
} from '../../shared/limits.js'
import type { ControlView, GroupView, LimitChanges } from '../../shared/wire.js'
import { fleetOrFail, type GroupFlags, withQueue } from '../connect.js'
import { Failure } from '../failure.js'
import { confirmLoss, sayJson, sayTable, warn } from '../terminal.js'

interface LimitFlags extends GroupFlags, LimitChanges {
  reset?: boolean
  yes?: boolean
}

/** Changes the limits that the flags name, if any, and shows those in force. */
export async function limit(name: string, flags: LimitFlags): Promise<void> {
  const { group, reset } = flags
  if (group === undefined && flags.share !== undefined) {
    throw new Failure('usage', 'Only a group has a share. Add --group.')
  }
  const names = group === undefined ? QUEUE_LIMITS : GROUP_LIMITS
  const changes = names
    .map((each) => [each, flags[each] ?? (reset ? null : undefined)])
    .filter(([, value]) => value !== undefined)
  return withQueue(name, flags, async (client, queue) => {
    const read = async (): Promise<ControlView> =>
      group === undefined
        ? fleetOrFail(queue)
        : client.read<GroupView>(queue, 'fleet/group', { group })
    const warning =
      flags.costRate &&
      !flags.yes &&
      costRateWarning(flags.costRate, (await read()).limits.costRate)
    if (warning) {
      warn(warning)
      await confirmLoss('Set it all the same?', 'Nothing was changed.')
    }
    const { limits, overrides } = await (changes.length === 0
      ? read()
      : client.act<ControlView>(queue, 'fleet/limits', {
          group,
          limits: Object.fromEntries(changes),
        }))
    if (flags.json) return sayJson({ limits, overrides })
    const unset: Record<string, string> = { maxWorkersEach: 'its own', share: '1' }
    const rows = names.map((each) => ({
      LIMIT: LIMIT_LABELS[each],
      VALUE: (!limits[each] && unset[each]) || formatLimit(limits[each]),
      'SET BY': overrides[each] ? 'an operator' : 'the application',
    }))
    sayTable(rows, [])
  })
}
