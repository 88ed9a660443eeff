// What a driver's answer to an offer means for each push that had a part in it.

import { AlreadyInQueueError, StoreError, UnsupportedError } from '../../base/errors.js'
import type { AddedRecord, Admission } from '../../drivers/contract/queue.js'
import type { Offering } from './offer.js'

/** Is told of each record of a `pushMany` that is skipped as a duplicate. */
export type OnDuplicate = (record: AddedRecord) => void

/** How many records were told each admission. */
export type AdmissionCounts = Record<Admission, number>

/** Counts of nothing. */
export function noAdmissions(): AdmissionCounts {
  return { added: 0, replaced: 0, duplicate: 0, full: 0, groupFull: 0, unordered: 0, keyless: 0 }
}

/**
 * Takes out of a push the records that are stored or skipped, and adds its admissions to `counts`.
 * Its part of the offer begins at `from`. What found no room stays, for the next offer.
 */
export function applyAdmissions(
  { source, offered, onDuplicate }: Offering & { readonly onDuplicate?: OnDuplicate | undefined },
  records: readonly AddedRecord[],
  results: readonly Admission[],
  from: number,
  counts: AdmissionCounts,
): void {
  let next = from
  let isBehindFull = false
  source.remove((record) => {
    if (next === from + offered || record !== records[next]) return false
    const result = results[next++] as Admission
    // Duplicates behind a record that found no room stay too, so that `index` is one place.
    if (isBehindFull && result === 'duplicate') return false
    counts[result]++
    if (result === 'duplicate') onDuplicate?.(record)
    isBehindFull ||= result === 'full'
    return result === 'added' || result === 'replaced' || result === 'duplicate'
  })
}

/** The error of a single push whose key or id is taken. */
export function duplicateError(queue: string): Error {
  return new AlreadyInQueueError(`The item is already in queue "${queue}"`)
}

/** The error of a push with a priority to an ordered queue. */
export function unorderedError(queue: string): Error {
  return new TypeError(`Queue "${queue}" is ordered, so a push cannot have a priority`)
}

/** The error of a push that has no key, to a queue whose items have keys of their own. */
export function keylessError(queue: string): Error {
  return new TypeError(
    `Queue "${queue}" is unique by its option key, which is not given here. Give key to the push or to the queue, or remove it with key: null`,
  )
}

/** The pushes that a failed offer is the end of. A store that has no groups refuses only theirs. */
export function culprits<R extends Offering>(requests: readonly R[], error: unknown): readonly R[] {
  if (!(error instanceof UnsupportedError)) return requests
  const labelled = requests.filter(({ source }) =>
    source.ready.some(({ group, priority }) => group || priority),
  )
  return labelled.length > 0 ? labelled : requests
}

/** Each caller gets an error of its own, since each has its own `added`. */
export function copyOf(error: unknown): unknown {
  if (error instanceof UnsupportedError) return new UnsupportedError(error.message)
  if (!(error instanceof StoreError)) return error
  return new StoreError(error.code, error.message, { cause: error.cause })
}
