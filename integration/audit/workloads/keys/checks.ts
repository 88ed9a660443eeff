// What must hold of jobs with keys, as functions with no I/O. Times are by the steady clock.
import { checkWorkers } from '../groups/checks.js'
import { dueOf, groupOf } from '../items.js'

/** What the processes note. An id names its key, and the time just before its add. */
export type KeyEvent = Added | KeyRun

/** An add has resolved. */
interface Added {
  readonly kind: 'added'
  readonly id: string
  readonly at: number
}

/** One call of the handler, whose input was `id`. */
export interface KeyRun {
  /** `handled` as it returns well, and `settled` once the store has taken its outcome, of any kind. */
  readonly kind: 'handled' | 'settled'
  readonly id: string
  readonly start: number
  readonly end: number
}

/** The runs that began while another of their key ran, both under a live lease. */
export function ranAtOnce(runs: readonly KeyRun[]): string[] {
  const settled = runs.filter(({ kind }) => kind === 'settled')
  return [...byKey(settled).values()].flatMap((some) => {
    const spans = some.map(({ id, start, end }) => ({ ids: [id], start, end }))
    return checkWorkers(spans, 1).breaches
  })
}

/**
 * The adds that resolved, and that no successful run followed with their input or a newer one. An
 * input is older only if its add resolved before this one was made. One with no answer may have
 * been stored at any time.
 */
export function missedChanges(events: readonly KeyEvent[]): string[] {
  const adds = events.filter((event) => event.kind === 'added')
  const resolvedAt = new Map(adds.map(({ id, at }) => [id, at]))
  const runs = byKey(events.filter((event): event is KeyRun => event.kind === 'handled'))
  const isCovered = (id: string): boolean =>
    (runs.get(groupOf(id)) ?? []).some(
      (run) => Math.min(run.start, resolvedAt.get(run.id) ?? Infinity) >= dueOf(id),
    )
  return adds.map(({ id }) => id).filter((id) => !isCovered(id))
}

function byKey(runs: readonly KeyRun[]): Map<string, KeyRun[]> {
  const all = new Map<string, KeyRun[]>()
  for (const run of runs) {
    const ofKey = all.get(groupOf(run.id))
    if (ofKey) ofKey.push(run)
    else all.set(groupOf(run.id), [run])
  }
  return all
}
