import { newId } from '../../common/records.js'
import type { Settlement, SettleReply } from '../../contract/queue.js'
import type { Settled, SettleFormat } from '../../remote/settler.js'
import type { HeldRecord } from '../claiming.js'
import type { Invocation } from './protocol.js'

/** Makes the outcomes that were gathered for one lease into one `settle`. */
export const SETTLE_FORMAT: SettleFormat<Invocation, SettleReply> = {
  mixesLeases: false,
  newReceipt: newId,
  placeOf(record, lease) {
    const { token, batch, index } = record as HeldRecord
    return token === lease ? `${batch}/${index}` : undefined
  },
  sizeOf(outcome) {
    const result = outcome.kind === 'done' ? (outcome.result?.length ?? 0) : 1000
    return (outcome.put ?? []).reduce((sum, { text = '' }) => sum + text.length, 100 + result)
  },
  encode(settled, lastFailure) {
    // The queue keeps the error of the last outcome that has one, and releases have come last.
    const isRelease = ({ outcome }: Settled): boolean => outcome.kind === 'release'
    const ordered =
      lastFailure && !isRelease(lastFailure)
        ? [...settled.filter(isRelease), ...settled.filter((one) => !isRelease(one))]
        : settled
    return { method: 'settle', args: [settled[0]?.token ?? '', ordered.map(withoutBody)] }
  },
  decode({ stale, cancelled = [] }, settled) {
    if (stale.length + cancelled.length === 0) return undefined
    const [staleIds, cancelledIds] = [new Set(stale), new Set(cancelled)]
    return settled.map(({ outcome: { record } }) =>
      staleIds.has(record.id) ? 'stale' : cancelledIds.has(record.id) ? 'cancelled' : 'stored',
    )
  },
}

/** The holder has the record, and needs only to find it. */
function withoutBody({ outcome }: Settled): Settlement {
  const { id, token, batch, index } = outcome.record as HeldRecord
  return { ...outcome, record: { id, token, batch, index } as HeldRecord }
}
