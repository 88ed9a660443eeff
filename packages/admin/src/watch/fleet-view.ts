// Between what a queue's `fleet` gives and takes, and the JSON of the API.
import type { ControlStatus, Fleet, FleetLimits, FleetStatus, GroupLimits } from '@pool/managed'
import type { ControlView, FleetView, LimitChanges, LimitsView } from '../shared/wire.js'

/** Milliseconds since a time of the store's clock, which may be a little ahead of ours. */
export function ageOf(time: Date): number {
  return Math.max(0, Date.now() - time.getTime())
}

/** A limit that may be Infinity or absent, for JSON. */
export function finiteOrNull(limit: number | undefined): number | null {
  return limit === undefined || limit === Infinity ? null : limit
}

/** How a queue or a group stands. */
export function controlView({
  paused,
  pausedUntil,
  limits,
  overrides = {},
  heldBy,
}: ControlStatus): ControlView {
  return {
    paused,
    ...(pausedUntil && { pausedUntil: pausedUntil.toISOString() }),
    limits: limitsView(limits),
    overrides: limitsView(overrides),
    heldBy: heldBy ?? null,
  }
}

/** How a whole queue stands. */
export function fleetView(status: FleetStatus): FleetView {
  const { outcomes, waitingSince } = status
  const processes = status.processes.map(({ seenAt, maxWorkers, sharedWorkers, ...process }) => ({
    ...process,
    maxWorkers: finiteOrNull(maxWorkers),
    sharedWorkers: finiteOrNull(sharedWorkers),
    age: ageOf(seenAt),
  }))
  const oldestWaiting = waitingSince ? ageOf(waitingSince) : null
  return { ...controlView(status), processes, outcomes, oldestWaiting }
}

/** What to give `updateLimits` for these changes. */
export function limitChangesOf(changes: LimitChanges): Parameters<Fleet['updateLimits']>[0] {
  const changed = Object.entries(changes).map(([name, value]) => {
    if (value !== 'unlimited') return [name, value]
    const isRate = name === 'rate' || name === 'costRate'
    return [name, isRate ? { limit: Infinity, interval: 1000 } : Infinity]
  })
  return Object.fromEntries(changed)
}

function limitsView(limits: FleetLimits | GroupLimits): LimitsView {
  const entries = Object.entries(limits).map(([name, value]) => [
    name,
    (value?.limit ?? value) === Infinity ? 'unlimited' : value,
  ])
  return Object.fromEntries(entries)
}
