// What must hold of jobs, as a function with no I/O.
import { mayBeUndone, type Rollback } from '../../rollbacks.js'
import { collect } from '../collect.js'
import { flowOf, nameOf } from './flows.js'
import { CANCELLED, DEPENDENCY_FAILED, type Observation } from './observations.js'

export interface Judgement {
  readonly counts: Record<string, number>
  readonly violations: Record<string, string[]>
  /** The jobs that rightly ended without a handler's word. */
  readonly excused: string[]
}

export function judge(
  observations: readonly Observation[],
  rollbacks: readonly Rollback[],
): Judgement {
  const all = <K extends Observation['kind']>(kind: K): Extract<Observation, { kind: K }>[] =>
    observations.filter((one): one is Extract<Observation, { kind: K }> => one.kind === kind)
  const outcomes = collect(all('ended').map(({ id, outcome }) => [id, outcome]))
  const occurrences = collect(all('occurred').map(({ id, scheduledFor }) => [scheduledFor, id]))
  const returns = new Map(all('returned').map((one) => [one.result, one]))
  const cancelling = new Set(all('cancelling').map(({ id }) => id))
  const outcomesOf = (id: string): string[] => [...(outcomes.get(id) ?? [])]
  const endedAs = (outcome: string): string[] =>
    [...outcomes.keys()].filter((id) => outcomes.get(id)?.has(outcome))

  const undone = new Set(
    [...all('returned'), ...all('cancelling')]
      .filter(({ at }) => mayBeUndone(rollbacks, at))
      .map(({ id }) => id),
  )
  const hasUndonePart = (id: string): boolean =>
    id.startsWith('summaries/') && flowOf(nameOf(id)).parts.some((part) => undone.has(part.id))
  const twice = [...outcomes].filter(([, seen]) => seen.size > 1).map(([id]) => id)
  const mayEndTwice = (id: string): boolean => undone.has(id) || hasUndonePart(id)

  function hasCause(id: string, outcome: string): boolean {
    if (outcome === CANCELLED) return cancelling.has(id)
    // It may even have run on the old master alone, and be unknown to the new one.
    if (outcome.startsWith('dead') && mayEndTwice(id)) return true
    if (outcome !== DEPENDENCY_FAILED) return returns.get(outcome)?.id === id
    const { parts, mode } = flowOf(nameOf(id))
    return mode === 'fail-fast' && parts.some((part) => outcomes.get(part.id)?.has(CANCELLED))
  }

  /** Each part must have returned the very result that was stored, or have failed tolerably. */
  function wasReady(summary: string, at: number): boolean {
    const { parts, mode } = flowOf(nameOf(summary))
    return parts.every(({ id }) =>
      outcomesOf(id).some((outcome) => {
        const run = returns.get(outcome)
        return run ? run.at <= at : mode === 'tolerant'
      }),
    )
  }

  const started = all('started')
  return {
    counts: {
      'summaries that ran': new Set(started.map(({ id }) => id)).size,
      'jobs cancelled': endedAs(CANCELLED).length,
      'summaries dead of a cancelled part': endedAs(DEPENDENCY_FAILED).length,
      'results returned and rightly dropped': [...returns.values()].filter(
        ({ id, result }) => !outcomes.get(id)?.has(result),
      ).length,
      'outcomes that a failover undid': twice.filter(mayEndTwice).length,
      'occurrences of the schedule': occurrences.size,
    },
    violations: {
      'ran before its dependencies': started
        .filter(({ id, at }) => !hasUndonePart(id) && !wasReady(id, at))
        .map(({ id }) => id),
      'two outcomes': twice.filter((id) => !mayEndTwice(id)),
      'an outcome with no cause': [...outcomes.keys()].filter((id) =>
        outcomesOf(id).some((outcome) => !hasCause(id, outcome)),
      ),
      'two jobs for one occurrence': [...occurrences.values()].flatMap((ids) => [...ids].slice(1)),
    },
    excused: [...endedAs(CANCELLED), ...endedAs(DEPENDENCY_FAILED)],
  }
}
