import { describeValue } from '@pool/core/extend'
import type { QueueHandle } from '@pool/managed'
import { type Fields, MEBIBYTE, readFields } from './body.js'
import { Refusal } from './responses.js'

export interface Action {
  readonly fields?: readonly string[]
  readonly maxBodyBytes?: number
  run(queue: QueueHandle, fields: Fields, signal: AbortSignal): object | Promise<object>
}

/** What can be done to a queue, by its path under `/api/queues/:id/`. */
export const ACTIONS: ReadonlyMap<string, Action> = new Map(
  Object.entries<Action>({
    pause: {
      run(queue) {
        queue.pause()
        return { paused: queue.paused }
      },
    },
    resume: {
      run(queue) {
        queue.resume()
        return { paused: queue.paused }
      },
    },
    'max-workers': {
      fields: ['maxWorkers'],
      run(queue, { maxWorkers }) {
        const isValid = Number.isSafeInteger(maxWorkers) && (maxWorkers as number) >= 1
        if (!isValid) throw badField('maxWorkers', 'a whole number of at least 1', maxWorkers)
        queue.maxWorkers = maxWorkers as number
        return { maxWorkers: queue.maxWorkers }
      },
    },
    clear: {
      async run(queue) {
        await queue.clear()
        return {}
      },
    },
    'dead/retry': {
      fields: ['ids'],
      run: async (queue, { ids }) => ({ retried: await queue.retryDead(checkIds(ids)) }),
    },
    'dead/delete': {
      fields: ['ids'],
      run: async (queue, { ids }) => ({ deleted: await queue.clearDead(checkIds(ids)) }),
    },
    items: {
      fields: ['items'],
      maxBodyBytes: 16 * MEBIBYTE,
      async run(queue, { items }, signal) {
        if (!Array.isArray(items)) throw badField('items', 'an array', items)
        return { added: await queue.pushMany(items, { signal }) }
      },
    },
  }),
)

/** The fields that narrow an action. Any other part of a query may be meant for `authorize`. */
const NARROWING = /^(ids?(\[\d*\])?|name)$/

export async function perform(action: Action, queue: QueueHandle, request: Request) {
  // To pass over `?ids=17` would turn "delete this one" into "delete all".
  const misplaced = [...new URL(request.url).searchParams.keys()].find((key) => NARROWING.test(key))
  if (misplaced !== undefined) {
    const message = `The query has ${describeValue(misplaced)}. An action takes its fields in the body, as JSON.`
    throw new Refusal('ERR_BAD_REQUEST', message)
  }
  const allowed = [...(action.fields ?? []), 'name']
  const fields = await readFields(request, allowed, action.maxBodyBytes ?? MEBIBYTE)
  // Ids count from 1 in each process, so after a restart one may belong to another queue.
  if (fields.name !== undefined && fields.name !== queue.name) {
    throw new Refusal('ERR_NOT_FOUND', `That id is not the queue ${describeValue(fields.name)}.`)
  }
  return action.run(queue, fields, request.signal)
}

function checkIds(ids: unknown): string[] | undefined {
  if (ids === undefined) return undefined
  if (Array.isArray(ids) && ids.every((id) => typeof id === 'string')) return ids
  throw badField('ids', 'an array of strings, or left out to mean all', ids)
}

export function badField(name: string, expected: string, value: unknown): Refusal {
  return new Refusal('ERR_BAD_REQUEST', `${name} must be ${expected}, got ${describeValue(value)}.`)
}
