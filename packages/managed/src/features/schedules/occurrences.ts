/** Gives the first occurrence of a schedule that is later than `time`. */
export type Timetable = (time: number) => number

/** What to do about a schedule that is due. */
export type OccurrencePlan =
  | { readonly kind: 'add'; readonly at: number; readonly next: number }
  | { readonly kind: 'skip'; readonly next: number }
  | { readonly kind: 'wait'; readonly until: number }

/** A process that is no later than this is busy, not down, and serves every occurrence. */
const SLACK = 2000
/** Under `missed: 'skip'`, a process that stalled still adds an occurrence that is this late. */
const LATEST_START = 60_000

/** Every `interval`, in step with the time `anchor`. */
export function everyInterval(interval: number, anchor: number): Timetable {
  return (time) => anchor + (Math.floor((time - anchor) / interval) + 1) * interval
}

/**
 * Decides on a schedule whose `next` has come. `servingSince` is when this process began to serve
 * it, or came back from an outage.
 */
export function planOccurrence(
  { next, missed }: { readonly next: number; readonly missed: 'once' | 'skip' },
  timetable: Timetable,
  { now, servingSince }: { readonly now: number; readonly servingSince: number },
): OccurrencePlan {
  const recent = now - next < SLACK
  if (recent && next >= servingSince) return { kind: 'add', at: next, next: timetable(next) }
  const latest = latestBy(now, next, timetable)
  const following = timetable(latest)
  if (missed === 'once' || (latest >= servingSince && now - latest < LATEST_START)) {
    return { kind: 'add', at: latest, next: following }
  }
  // Another process may have been serving at that time, and be about to add it.
  if (recent) return { kind: 'wait', until: Math.min(next + SLACK, following) }
  return { kind: 'skip', next: following }
}

/** By halving, since a year of downtime can hold millions of occurrences. */
function latestBy(now: number, known: number, timetable: Timetable): number {
  let latest = known
  let noneAfter = now
  while (timetable(latest) <= now) {
    const middle = Math.floor((latest + noneAfter) / 2)
    const found = timetable(middle)
    if (found <= now) latest = found
    else noneAfter = middle
  }
  return latest
}
