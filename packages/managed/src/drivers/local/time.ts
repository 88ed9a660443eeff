import { SteadyClock } from './clock.js'
import { LeaseTimers } from './lease-timers.js'

/** A smaller difference from the wall clock is noise. */
export const MIN_SKEW = 1000

/** One queue's clock, and the time of its leases. */
export interface Time {
  /** False if a test's clock stands in for both of its clocks. */
  readonly isReal: boolean
  /** What the queue's stored times are compared with. */
  now(): number
  /** For people to read. */
  wall(): number
  /** How far `now` is ahead of `wall`. */
  readonly skew: number
  /** Someone is about to set a timer for this time. */
  expect(time: number): void
  readonly leases: Pick<LeaseTimers, keyof LeaseTimers>
}

export function realTime(skew = 0, earliest = 0): Time {
  const clock = new SteadyClock(skew, earliest)
  return {
    isReal: true,
    now: () => clock.now(),
    wall: () => Date.now(),
    get skew() {
      const { skew } = clock
      return Math.abs(skew) < MIN_SKEW ? 0 : skew
    },
    expect: (time) => clock.expect(time),
    leases: new LeaseTimers(),
  }
}

/** The time of a test that replays a history. A lease runs out at its deadline, to the millisecond. */
export function replayedTime(now: () => number): Time {
  const terms = new Map<string, { readonly deadline: number; readonly leaseTime: number }>()
  const deadlineOf = (token: string): number => terms.get(token)?.deadline ?? 0
  return {
    isReal: false,
    now,
    wall: now,
    skew: 0,
    expect() {},
    leases: {
      start: (token, leaseTime) =>
        void terms.set(token, { deadline: now() + leaseTime, leaseTime }),
      stop(token) {
        const leaseTime = terms.get(token)?.leaseTime
        terms.delete(token)
        return leaseTime
      },
      isRunning: (token) => deadlineOf(token) > now(),
      expired: (tokens) =>
        [...tokens]
          .filter((token) => deadlineOf(token) <= now())
          .sort((a, b) => deadlineOf(a) - deadlineOf(b)),
      timeUntilFirst(tokens, wait) {
        const first = Math.min(wait, ...Array.from(tokens, (token) => deadlineOf(token) - now()))
        return first === Infinity ? undefined : Math.max(0, first)
      },
    },
  }
}
