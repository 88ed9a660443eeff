import { checkDelay } from '../base/check-value.js'
import type { QueueDriver } from '../drivers/contract/queue.js'
import { checkGroupName, storedChangesOf, storedOverridesOf } from '../settings/limits.js'
import { listGroups, listItems } from './fleet-pages.js'
import { fleetStatus, groupStatus } from './fleet-status.js'
import type { Controls, Fleet, Group } from './fleet-types.js'

/** The queue whose controls they are. */
export interface FleetTarget {
  readonly name: string
  /** Gives undefined under `immediate`, and throws `ClosedError` once the queue has shut down. */
  driver(): QueueDriver | undefined
  clearGroup(group: string): Promise<number>
  retryGroup(group: string): Promise<number>
}

/** Makes a queue's `fleet`. It keeps nothing: every call asks the store. */
export function createFleet<T>(target: FleetTarget): Fleet<T> {
  return {
    ...createControls<T>(target, undefined),
    status: async () => fleetStatus(target.driver(), target.name),
    group: (name) => createGroup(target, checkGroupName('group', name)),
    groups: async (options) => listGroups(target.driver(), options),
  }
}

function createGroup<T>(target: FleetTarget, group: string): Group<T> {
  return {
    ...createControls<T>(target, group),
    status: async () => groupStatus(target.driver(), target.name, group),
    clear: async () => (target.driver() ? target.clearGroup(group) : 0),
    retryDead: async () => (target.driver() ? target.retryGroup(group) : 0),
  }
}

function createControls<T>(
  target: FleetTarget,
  group: string | undefined,
): Omit<Controls<T>, 'status'> &
  Record<'setLimits' | 'updateLimits', (limits: unknown) => Promise<void>> {
  const scope = group === undefined ? 'queue' : 'group'
  return {
    pause: async () => target.driver()?.control({ kind: 'pause', group }),
    resume: async () => target.driver()?.control({ kind: 'resume', group }),
    async pauseFor(ms) {
      checkDelay('ms', ms)
      await target.driver()?.control({ kind: 'pauseFor', group, ms })
    },
    async setLimits(limits) {
      const overrides = storedOverridesOf(limits, scope)
      await target.driver()?.control({ kind: 'overrides', group, overrides })
    },
    async updateLimits(changes) {
      const stored = storedChangesOf(changes, scope)
      await target.driver()?.control({ kind: 'overrides', group, ...stored })
    },
    items: async (options) => listItems(target.driver(), group, options),
  }
}
