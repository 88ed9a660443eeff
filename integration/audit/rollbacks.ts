/**
 * A time, by the steady clock, in which a failover may have undone claims, outcomes and cancels.
 * A push waits for a replica and they do not, so limits and results cannot hold across it.
 */
export interface Rollback {
  readonly from: number
  readonly to: number
}

/** Whether what happened from `start` to `end` may have been undone. */
export function mayBeUndone(rollbacks: readonly Rollback[], start: number, end = start): boolean {
  return rollbacks.some(({ from, to }) => start <= to && from <= end)
}
