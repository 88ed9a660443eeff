import type { ControlledState, GroupState, StoredLimits } from '../drivers/contract/controls.js'
import type { ErrorRecord, QueueDriver } from '../drivers/contract/queue.js'
import { readProcesses } from '../features/heartbeats/heartbeats.js'
import { bindingLimits } from '../settings/limits.js'
import { MAX_DRIVER_PAGE } from './fleet-pages.js'
import type {
  ControlStatus,
  ErrorSummary,
  FleetLimits,
  FleetStatus,
  GroupLimits,
  GroupStatus,
  HeldBy,
} from './fleet-types.js'

/** A status must stay cheap enough to poll, however many groups there are. */
const MAX_SURVEYED_GROUPS = 10_000
const HOLDS: readonly HeldBy[] = ['pause', 'rate', 'maxWorkers', 'order', 'no-workers']

/** How the queue `name` stands. One that is `immediate` has no driver, and stores nothing. */
export async function fleetStatus(
  driver: QueueDriver | undefined,
  name: string,
): Promise<FleetStatus> {
  if (!driver) {
    const outcomes = { done: 0, retried: 0, failed: 0, dead: 0, released: 0, parked: 0 }
    return { ...nothingStored(), parked: 0, processes: [], outcomes }
  }
  const [state, { processes, hasWorkers }] = await Promise.all([
    driver.fleet(),
    readProcesses(driver, name),
  ])
  const groups = state.waiting > 0 ? await surveyGroups(driver) : {}
  const { lastError } = state
  return {
    ...statusOf(state, state.options.fleet, groups.heldBy, hasWorkers),
    parked: state.parked,
    processes,
    outcomes: { ...state.outcomes },
    ...(lastError && { lastError: { ...readError(lastError.json), at: new Date(lastError.at) } }),
    ...(groups.oldest !== undefined && { waitingSince: new Date(groups.oldest) }),
  }
}

/** How one group of the queue `name` stands. */
export async function groupStatus(
  driver: QueueDriver | undefined,
  name: string,
  group: string,
): Promise<GroupStatus> {
  if (!driver) return { ...nothingStored(), delayed: 0, blocked: 0, dead: 0 }
  const [queue, { entries }, { hasWorkers }] = await Promise.all([
    driver.fleet(),
    driver.groups({ limit: 1, only: group }),
    readProcesses(driver, name),
  ])
  const state = entries[0] as GroupState
  const { delayed, blocked, dead } = state
  const status = statusOf(state, queue.options.perGroup, queue.heldBy, hasWorkers)
  return { ...status, delayed, blocked, dead }
}

function nothingStored(): ControlStatus {
  return { paused: false, limits: {}, waiting: 0, active: 0 }
}

function statusOf(
  { paused, pausedUntil, waiting, active, overrides: stored, heldBy: ownHold }: ControlledState,
  options: StoredLimits | undefined,
  otherHold: HeldBy | undefined,
  hasWorkers: boolean,
): ControlStatus<FleetLimits & GroupLimits> {
  const overrides: (FleetLimits & GroupLimits) | undefined =
    stored &&
    JSON.parse(JSON.stringify(stored), (_, value) =>
      value === Number.MAX_SAFE_INTEGER ? Infinity : value,
    )
  const { maxWorkersEach, share } = overrides ?? {}
  const heldBy = firstHold([ownHold, otherHold, hasWorkers ? undefined : 'no-workers'])
  return {
    paused,
    ...(pausedUntil !== undefined && { pausedUntil: new Date(pausedUntil) }),
    limits: {
      ...bindingLimits({ ...options, ...overrides }),
      ...(maxWorkersEach && { maxWorkersEach }),
      ...(share && { share }),
    },
    ...(overrides && { overrides }),
    waiting,
    active,
    ...(waiting > 0 && heldBy && { heldBy }),
  }
}

function firstHold(holds: readonly (HeldBy | undefined)[]): HeldBy | undefined {
  return HOLDS.find((hold) => holds.includes(hold))
}

/** The groups hold the queue only if each one that has waiting items is held. */
async function surveyGroups(driver: QueueDriver): Promise<{ heldBy?: HeldBy; oldest?: number }> {
  const holds = new Set<HeldBy | undefined>()
  let oldest: number | undefined
  let cursor: string | undefined
  let surveyed = 0
  do {
    const page = await driver.groups({ limit: MAX_DRIVER_PAGE, cursor })
    for (const group of page.entries) {
      if (group.waiting > 0) holds.add(group.heldBy)
      if (group.oldest !== undefined) oldest = Math.min(oldest ?? Infinity, group.oldest)
    }
    surveyed += page.entries.length
    cursor = page.cursor
  } while (cursor !== undefined && surveyed <= MAX_SURVEYED_GROUPS)
  const areAllHeld = cursor === undefined && !holds.has(undefined)
  return { heldBy: areAllHeld ? firstHold([...holds]) : undefined, oldest }
}

function readError(json: string): ErrorSummary {
  try {
    return summarize(JSON.parse(json))
  } catch {
    // A damaged record of an error must not hide the rest of the status.
    return { name: 'Error', message: json }
  }
}

function summarize({ name, message, code, cause }: ErrorRecord): ErrorSummary {
  return {
    name,
    message,
    ...(code !== undefined && { code }),
    ...(cause && { cause: summarize(cause) }),
  }
}
