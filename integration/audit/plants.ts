/** The kinds of damage that can be done on purpose, to see the audit find them. A workload or a fault skips those that are not its own. */
export const PLANTS = [
  'lost',
  'unexpected',
  'garbled',
  'duplicated',
  'early',
  'twin',
  'key',
  'order',
  'limits',
  'blocked',
  'premature',
  'outcomes',
  'occurrence',
  'overlap',
  'missed-change',
  'repeats',
  'stale-replica',
] as const
export type Plant = (typeof PLANTS)[number]
