// What must hold of jobs with steps, as a function with no I/O. Times are by the steady clock.
import { isDeepStrictEqual } from 'node:util'
import { mayBeUndone, type Rollback } from '../../rollbacks.js'
import { collect } from '../collect.js'
import { planOf } from './plans.js'

/** What the processes note. A `step` is named `JOB STEP`, and a `run` is one call of a handler. */
export type StepEvent =
  /** A step's function has been called. */
  | { readonly kind: 'ran'; readonly step: string; readonly run: string; readonly at: number }
  /** A handler got a step's value, which no other call of a function returns. */
  | {
      readonly kind: 'saw'
      readonly step: string
      readonly run: string
      readonly value: string
      readonly at: number
    }
  /** An order has taken as many messages as it has parcels. Each names its sender. */
  | { readonly kind: 'received'; readonly order: string; readonly senders: readonly string[] }
  /** The listing at the end has this child. */
  | { readonly kind: 'child'; readonly name: string; readonly id: string }
  /** The ledger at the end, on a store that has one. */
  | { readonly kind: 'ledger'; readonly rows: readonly (readonly [step: string, value: string])[] }

/** The step that writes a row of the ledger. */
export const CHARGE = 'charge'

export function judge(
  events: readonly StepEvent[],
  rollbacks: readonly Rollback[],
): { counts: Record<string, number>; violations: Record<string, string[]> } {
  const all = <K extends StepEvent['kind']>(kind: K): Extract<StepEvent, { kind: K }>[] =>
    events.filter((one): one is Extract<StepEvent, { kind: K }> => one.kind === kind)
  const values = collect(all('saw').map(({ step, value }) => [step, value]))
  const seers = collect(all('saw').map(({ step, run }) => [step, run]))
  const runners = collect(all('ran').map(({ step, run }) => [step, run]))
  const children = collect(all('child').map(({ name, id }) => [name, id]))
  const firstSeen = new Map<string, number>()
  for (const { step, at } of all('saw'))
    firstSeen.set(step, Math.min(at, firstSeen.get(step) ?? at))

  // A run that has lost its lease may still call a function, but it never gets that step's value.
  const calledAgain = all('ran')
    .filter(
      ({ step, run, at }) => seers.get(step)?.has(run) && at > (firstSeen.get(step) as number),
    )
    .map(({ step }) => step)
  const again = [...new Set([...calledAgain, ...withSeveral(values)])]
  // An old master may have shown a value to a claim, though its write never reached the replica.
  const mayRunAgain = (step: string): boolean =>
    mayBeUndone(rollbacks, firstSeen.get(step) as number)

  const [ledger] = all('ledger')
  return {
    counts: {
      'steps stored': values.size,
      'steps that a later run took up': withSeveral(runners).length,
      'steps that a failover undid': again.filter(mayRunAgain).length,
      'children of jobs': children.size,
      ...(ledger && { 'rows of the ledger': ledger.rows.length }),
    },
    violations: {
      'a stored step ran again': again.filter((step) => !mayRunAgain(step)),
      'a child was doubled': withSeveral(children),
      'a message was doubled': all('received')
        .filter(({ order, senders }) => !isDeepStrictEqual(senders.toSorted(), parcelsOf(order)))
        .map(({ order }) => order),
      ...(ledger && { 'not once in the ledger': notOnce(ledger.rows, values) }),
    },
  }
}

function parcelsOf(order: string): string[] {
  return planOf(order).parcels.map(({ name }) => name)
}

function withSeveral(sets: ReadonlyMap<string, ReadonlySet<string>>): string[] {
  return [...sets].filter(([, set]) => set.size > 1).map(([key]) => key)
}

/** Each charge must have one row, with the value that its order got. No failover excuses it. */
function notOnce(
  rows: readonly (readonly [string, string])[],
  values: ReadonlyMap<string, ReadonlySet<string>>,
): string[] {
  const written = new Map<string, string[]>()
  for (const [step, value] of rows) written.set(step, [...(written.get(step) ?? []), value])
  const charges = [...values.keys()].filter((step) => step.endsWith(` ${CHARGE}`))
  return [...new Set([...charges, ...written.keys()])].filter((step) => {
    const [value, ...more] = written.get(step) ?? []
    return more.length > 0 || !isDeepStrictEqual([value], [...(values.get(step) ?? [])])
  })
}
