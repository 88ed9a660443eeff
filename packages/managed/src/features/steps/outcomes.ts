// From a stored outcome to what the handler gets. The first run takes this way too, so it sees what
// a replay will.
import { err, ok, type Result, SeqResult } from '@pool/result'
import type { ErrorRecord } from '../../drivers/contract/queue.js'
import { decodeResult, reviveError } from '../jobs/outcome.js'
import type { Entry } from './stored.js'

/** How a step has ended, as it is to be stored. */
export type Outcome =
  | { readonly value: string | undefined; readonly sentAt?: number | undefined }
  | { readonly error: ErrorRecord; readonly dropped?: true }

/** The `value` of a map: for each child the text of its result, or its error. */
export type MapValue = readonly (string | ErrorRecord)[]

/** What the call of a step that has ended gives or rejects with. */
export function resultOf(entry: Entry): Result<unknown> {
  const { kind, state, value, sentAt, children } = entry
  if (state === 'failed') return err(reviveError(entry.error as ErrorRecord))
  if (kind === 'map') {
    const results = (JSON.parse(value as string) as MapValue).map((end) =>
      typeof end === 'string' ? decodeResult(end) : err(reviveError(end)),
    )
    if (children?.tolerant) return ok(SeqResult.from(results))
    return results.find((one) => !one.ok) ?? ok(results.map((one) => one.ok && one.value))
  }
  const result = decodeResult(value)
  if (sentAt === undefined || !result.ok) return result
  return ok({ data: result.value, sentAt: new Date(sentAt) })
}
