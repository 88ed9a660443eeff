import type { ClaimRequest } from '../drivers/contract/queue.js'
import type { Claim } from './store.js'

/** About this much comes from a store in one round trip. */
const TRIP_BYTES = 4 * 1024 * 1024

/**
 * Sizes the claims that get the batches for many workers from a `Store` in one round trip.
 *
 * One claim does that, unless items have failed: a claim holds no more of those than their
 * `maxBatch`, and stops where that changes. So after claims that were cut short, the workers are
 * divided among twice as many.
 */
export class ClaimPlanner {
  #claims = 1
  /** How many batches like the latest fit in a round trip. */
  #batches = Infinity

  /** The most records that each claim may take. */
  plan({ batches, batchSize, max }: ClaimRequest): number[] {
    const sizes: number[] = []
    let batchesLeft = Math.min(batches, this.#batches)
    let recordsLeft = max
    for (let left = Math.min(this.#claims, batchesLeft); left > 0 && recordsLeft > 0; left--) {
      const share = left === 1 ? batchesLeft : Math.ceil(batchesLeft / left)
      const size = Math.min(share * batchSize, recordsLeft)
      sizes.push(size)
      batchesLeft -= share
      if (recordsLeft !== Infinity) recordsLeft -= size
    }
    return sizes
  }

  /** Notes what the planned claims got, and gives the likely size of the next batches. */
  learn(claims: readonly Claim[], sizes: readonly number[], batchSize: number): number {
    let expectedSize = batchSize
    let cutShort = 0
    let crashed = false
    let count = 0
    let length = 0
    for (const [at, { records, waiting }] of claims.entries()) {
      const maxBatch = records[0]?.history.maxBatch
      if (maxBatch === undefined) continue
      if (waiting > 0 && (maxBatch > 0 || records.length < (sizes[at] as number))) cutShort++
      expectedSize = Math.min(maxBatch || batchSize, batchSize)
      count += records.length
      for (const { body, lost, history } of records) {
        length += body.length
        crashed ||= lost > 0 || history.crashes > 0
      }
    }
    // A crash is held against every lease that is out, so a suspect is claimed on its own.
    this.#claims = crashed ? 1 : Math.max(1, 2 * cutShort)
    if (length > 0) this.#batches = Math.ceil(TRIP_BYTES / ((length / count) * batchSize)) || 1
    return expectedSize
  }
}
