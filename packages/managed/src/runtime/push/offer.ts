import { type AddedRecord, NO_GROUP } from '../../drivers/contract/queue.js'
import { CHUNK, type PushSource, sizeOf } from './push-source.js'

/** A push, as far as an offer is concerned. */
export interface Offering {
  readonly source: PushSource
  /** How many of the source's ready records are in the current offer. */
  offered: number
}

/** The records of one call of the driver's `add`. */
export interface Gathered<R> {
  readonly records: AddedRecord[]
  /** Those whose records they are, in order. */
  readonly requests: R[]
  /** Those that had a record passed over, and the full group of the first such. */
  readonly heldBack: [R, string][]
}

/** The group of a record. */
export function groupOf({ group }: AddedRecord): string {
  return group ?? NO_GROUP
}

/**
 * Takes the next records from a line of pushes, in order, up to `most` or a chunk's bytes. Records
 * of `fullGroups` are passed over, and a push that waits for those holds up no push behind it.
 */
export function gather<R extends Offering>(
  line: Iterable<R>,
  most: number,
  fullGroups: ReadonlySet<string>,
): Gathered<R> {
  const gathered: Gathered<R> = { records: [], requests: [], heldBack: [] }
  const { records } = gathered
  let bytes = 0
  for (const request of line) {
    const { ready, exhausted } = request.source
    let heldBy: string | undefined
    let isComplete = true
    request.offered = 0
    for (const record of ready) {
      if (fullGroups.size > 0 && fullGroups.has(groupOf(record))) {
        heldBy ??= groupOf(record)
        continue
      }
      isComplete = records.length < most && bytes < CHUNK.bytes
      if (!isComplete) break
      records.push(record)
      bytes += sizeOf(record)
      request.offered++
    }
    if (request.offered > 0) gathered.requests.push(request)
    if (heldBy !== undefined) gathered.heldBack.push([request, heldBy])
    if (!isComplete || (!exhausted && heldBy === undefined)) break
  }
  return gathered
}
