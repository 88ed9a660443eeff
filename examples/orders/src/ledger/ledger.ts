import type { StepContext } from '@pool/managed'

/** A sale, or with negative `cents` a refund. */
export interface Entry {
  order: string
  cents: number
}

export interface Ledger {
  /** Adds one entry for a step, however often that step is tried. */
  record(entry: Entry, step: StepContext): Promise<void>
  /** The amounts of an order's entries, the greatest first. */
  amountsOf(order: string): Promise<number[]>
  close(): Promise<void>
}
