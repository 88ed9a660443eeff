// What decides a replay, with no I/O: which waits are over and in what order, and what a retry opens.
import { type Decision, type Entry, type StoredMessage, topicOf } from './stored.js'

/** A wait that the handler has asked for, and that has no outcome. */
export interface Wait {
  readonly entry: Entry
  /** Present if the handler can drop it. */
  readonly signal?: AbortSignal | undefined
}

/** What a run knows to have come for its job. */
export interface Arrivals {
  /** No message that was sent by this time is missing. */
  readonly messagesAsOf: number
  /** No end of a child by this time is missing. */
  readonly childrenAsOf: number
  /** The first on a topic that no receive has taken. */
  message(topic: string): StoredMessage | undefined
  decision(entry: Entry): Decision | undefined
}

/** A wait that is over. With no `cause`, its time has run out. */
export interface Due<W extends Wait = Wait> {
  readonly wait: W
  readonly at: number
  readonly cause?: StoredMessage | Decision | undefined
}

/**
 * - `end`: store the outcomes of these, in this order.
 * - `look`: a wait is over, but something may have come before it. Read the arrivals again.
 * - `hold`: the next can end only once the handler has seen the outcomes that are on their way.
 * - `wait`: none is over. `until` is the first time at which one will be.
 */
export type Plan<W extends Wait = Wait> =
  | { readonly kind: 'end'; readonly due: readonly Due<W>[] }
  | { readonly kind: 'look' | 'hold' }
  | { readonly kind: 'wait'; readonly until: number; readonly needsArrival: boolean }

/** Adds a step that has ended to those that the handler is still to get, the first of which is last. */
export function insertByOrder<W extends Wait>(ready: W[], step: W): void {
  const orderOf = ({ entry }: W): number => entry.order as number
  let [low, high] = [0, ready.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (orderOf(ready[middle] as W) > orderOf(step)) low = middle + 1
    else high = middle
  }
  ready.splice(low, 0, step)
}

/** `isCaughtUp`: the handler has seen every outcome so far. */
export function planWaits<W extends Wait>(
  waits: Iterable<W>,
  arrivals: Arrivals,
  now: number,
  isCaughtUp: boolean,
): Plan<W> {
  const due: Due<W>[] = []
  let until = Infinity
  let needsArrival = false
  // Past this time an arrival that we have not read may have ended another wait first.
  let horizon = Infinity
  for (const wait of waits) {
    const { entry } = wait
    const cause = causeOf(entry, arrivals)
    if (cause) {
      due.push({ wait, at: cause.at, cause })
      continue
    }
    const time = entry.until ?? Infinity
    if (time <= now) due.push({ wait, at: time })
    else until = Math.min(until, time)
    if (entry.kind === 'sleep') continue
    needsArrival = true
    const asOf = entry.kind === 'receive' ? arrivals.messagesAsOf : arrivals.childrenAsOf
    horizon = Math.min(horizon, asOf)
  }
  if (due.length === 0) return { kind: 'wait', until, needsArrival }

  const sure = due.filter(({ at }) => at <= horizon).sort(byTime)
  if (sure.length === 0) return { kind: 'look' }
  // Any earlier outcome may make the handler drop a wait, and a dropped one must take no message.
  const cut = sure.findIndex(({ wait }, at) => wait.signal && (at > 0 || !isCaughtUp))
  return cut === 0 ? { kind: 'hold' } : { kind: 'end', due: cut < 0 ? sure : sure.slice(0, cut) }
}

function causeOf(entry: Entry, arrivals: Arrivals): Due['cause'] {
  if (entry.kind === 'sleep') return undefined
  if (entry.kind !== 'receive') return arrivals.decision(entry)
  const message = arrivals.message(topicOf(entry))
  // One that only looks takes what it finds: its own time is an estimate, and may be behind.
  const onlyLooks = entry.until === entry.startedAt
  return message && (onlyLooks || message.at <= (entry.until ?? Infinity)) ? message : undefined
}

/** At one instant an arrival wins over a time, as a message does over its own timeout. */
function byTime(a: Due, b: Due): number {
  const rankOf = ({ cause }: Due): number => cause?.number ?? Number.MAX_SAFE_INTEGER
  return a.at - b.at || rankOf(a) - rankOf(b) || a.wait.entry.index - b.wait.entry.index
}

/**
 * The open and failed steps that a retry of their dead job gives new tries. A step that began after a
 * failure may be a compensation, which neither the failed step nor those beside it must follow.
 */
export function stepsToRetry(entries: readonly Entry[]): Entry[] {
  const hasFailed = ({ state, dropped }: Entry): boolean => state === 'failed' && !dropped
  const latestBeginning = (some: readonly Entry[]): number =>
    some.reduce((most, { after }) => Math.max(most, after), 0)
  const latest = latestBeginning(entries)
  const handled = entries.filter((entry) => hasFailed(entry) && (entry.order as number) < latest)
  // Of failures side by side the first counts, since what began after it may be its own refund.
  const since = latestBeginning(handled)
  const orders = handled.map(({ order }) => order as number).filter((order) => order >= since)
  const failure = orders.length > 0 ? Math.min(...orders) : -1
  return entries.filter(
    (entry) => (entry.state === 'open' || hasFailed(entry)) && entry.after > failure,
  )
}

/** An entry with no outcome and fresh tries. A wait keeps its time, and children begin a new round. */
export function reopened(entry: Entry): Entry {
  const { index, name, kind, epoch, startedAt, after, taken, children } = entry
  const open = { index, name, kind, epoch, startedAt, after, state: 'open', taken } as const
  if (kind === 'step') return { ...open, attempts: 0 }
  const again = children && {
    ...children,
    round: children.round + 1,
    revived: undefined,
    launched: false,
  }
  return { ...open, attempts: 1, until: entry.until, children: again }
}
