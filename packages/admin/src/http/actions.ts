import { describeValue } from '@pool/core/extend'
import {
  type BatchPushOptions,
  type Controls,
  InvalidItemError,
  type QueueHandle,
} from '@pool/managed'
import { GROUP_LIMITS, QUEUE_LIMITS } from '../shared/limits.js'
import type { ControlView, LimitChanges } from '../shared/wire.js'
import { controlView, limitChangesOf } from '../watch/fleet-view.js'
import { type Fields, MEBIBYTE, readFields } from './body.js'
import { chosenIds } from './dead-list.js'
import {
  badField,
  controlsOf,
  fleetOf,
  groupOf,
  oneOf,
  requiredText,
  withSenderValues,
} from './fields.js'
import { JOB_ACTIONS } from './job-actions.js'
import { Refusal } from './responses.js'
import type { Action } from './route-types.js'

/** What can be done to a queue, by its path under that of the queue. */
export const ACTIONS: ReadonlyMap<string, Action> = new Map(
  Object.entries<Action>({
    pause: { run: (queue) => switchProcess(queue, 'pause') },
    resume: { run: (queue) => switchProcess(queue, 'resume') },
    'max-workers': {
      fields: ['maxWorkers'],
      async run(queue, { maxWorkers }) {
        const isValid = Number.isSafeInteger(maxWorkers) && (maxWorkers as number) >= 1
        if (!isValid) throw badField('maxWorkers', 'a whole number of at least 1', maxWorkers)
        if (worksElsewhere(queue))
          await setLimits(queue, { limits: { maxWorkersEach: maxWorkers } })
        queue.maxWorkers = maxWorkers as number
        return { maxWorkers: worksElsewhere(queue) ? maxWorkers : queue.maxWorkers }
      },
    },
    clear: {
      async run(queue) {
        await queue.clear()
        return {}
      },
    },
    'dead/retry': {
      fields: ['ids', 'mark'],
      run: async (queue, fields) => ({
        retried: await queue.retryDead(await chosenIds(queue, fields)),
      }),
    },
    'dead/delete': {
      fields: ['ids', 'mark'],
      run: async (queue, fields) => ({
        deleted: await queue.clearDead(await chosenIds(queue, fields)),
      }),
    },
    items: {
      fields: ['items', 'group', 'priority', 'delay', 'key', 'keyField'],
      maxBodyBytes: 16 * MEBIBYTE,
      async run(queue, { items, group, priority, delay, ...keys }, signal) {
        if (!Array.isArray(items)) throw badField('items', 'an array', items)
        const key = keyOf(keys)
        const options = { signal, group, priority, delay, key } as BatchPushOptions
        const push = (): Promise<number> => queue.pushMany(items, options)
        const hasTerms = [group, priority, delay, key].some((term) => term !== undefined)
        // A unique queue may refuse a push for giving no key.
        return { added: await (hasTerms || queue.unique ? withSenderValues(push) : push()) }
      },
    },
    'fleet/pause': {
      fields: ['group'],
      run: async (queue, { group }) => switchFleet(await controlsOf(queue, group), 'pause'),
    },
    'fleet/resume': {
      fields: ['group'],
      run: async (queue, { group }) => switchFleet(await controlsOf(queue, group), 'resume'),
    },
    'fleet/limits': { fields: ['group', 'limits'], run: setLimits },
    'fleet/clear-group': {
      fields: ['group'],
      run: async (queue, { group }) => ({ deleted: await (await groupOf(queue, group)).clear() }),
    },
    'fleet/retry-group': {
      fields: ['group'],
      run: async (queue, { group }) => ({
        retried: await (await groupOf(queue, group)).retryDead(),
      }),
    },
    ...JOB_ACTIONS,
  }),
)

/** The fields that narrow any action. Another part of a query may be meant for `authorize`. */
const NARROWING = /^(ids?(\[\d*\])?|name)$/
const NARROWING_IF_OWN = ['group', 'mark', 'from']

/** Reads an action's body, and carries it out. */
export async function perform(
  action: Action,
  queue: QueueHandle,
  request: Request,
): Promise<object> {
  const { fields: own = [], maxBodyBytes = MEBIBYTE } = action
  // To pass over `?ids=17` would turn "delete this one" into "delete all".
  const misplaced = [...new URL(request.url).searchParams.keys()].find(
    (key) => NARROWING.test(key) || (NARROWING_IF_OWN.includes(key) && own.includes(key)),
  )
  if (misplaced !== undefined) {
    const message = `The query has ${describeValue(misplaced)}. An action takes its fields in the body, as JSON.`
    throw new Refusal('ERR_BAD_REQUEST', message)
  }
  const fields = await readFields(request, [...own, 'name'], maxBodyBytes)
  // Ids count from 1 in each process, so after a restart one may belong to another queue.
  if (fields.name !== undefined && fields.name !== queue.name) {
    throw new Refusal('ERR_NOT_FOUND', `That id is not the queue ${describeValue(fields.name)}.`)
  }
  return action.run(queue, fields, request.signal)
}

/** The option `key` of a push: one for all its items, or a field of each. */
function keyOf({ key, keyField }: Fields): unknown {
  if (keyField === undefined) return key
  if (key !== undefined) throw badField('key', 'left out beside keyField', key)
  const field = requiredText('keyField', keyField)
  return (item: unknown) => {
    const value: unknown = Object(item)[field]
    if (typeof value === 'string' || typeof value === 'number') return value
    throw new InvalidItemError(`item has no string or number in its field ${describeValue(field)}`)
  }
}

/** With no workers here, an action on them can only mean those of the other processes. */
function worksElsewhere({ hasHandler, type }: QueueHandle): boolean {
  return !hasHandler && type !== 'immediate'
}

async function switchProcess(queue: QueueHandle, to: 'pause' | 'resume'): Promise<object> {
  if (worksElsewhere(queue)) await fleetOf(queue)[to]()
  queue[to]()
  return { paused: queue.paused }
}

async function switchFleet(controls: Controls, to: 'pause' | 'resume'): Promise<object> {
  await controls[to]()
  return { paused: to === 'pause' }
}

async function setLimits(queue: QueueHandle, { group, limits }: Fields): Promise<ControlView> {
  if (typeof limits !== 'object' || Array.isArray(limits)) {
    throw badField('limits', 'an object, or null to reset them all', limits)
  }
  const names = group === undefined ? QUEUE_LIMITS : GROUP_LIMITS
  for (const name of Object.keys(limits ?? {})) oneOf('A limit', names, name)
  const controls = await controlsOf(queue, group)
  await withSenderValues(() =>
    limits
      ? controls.updateLimits(limitChangesOf(limits as LimitChanges))
      : controls.setLimits(null),
  )
  return controlView(await controls.status())
}
