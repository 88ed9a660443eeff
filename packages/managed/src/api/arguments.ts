// Checks of what the calls on a queue are given.
import { checkDuration, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../base/check-options.js'
import { checkFlag } from '../base/check-value.js'
import type { PushKey } from '../runtime/push/codec.js'
import type { FlushOptions, ShutdownOptions } from './managed-queue.js'

/** The options that every push and add takes. */
export const PUSH_OPTION_NAMES = ['delay', 'group', 'priority', 'signal']

/** Reads the time that a shutdown gives to handlers. */
export function shutdownTimeout(options: ShutdownOptions | undefined): number {
  rejectUnknownOptions('shutdown', options, ['timeout', 'signal'])
  return checkDuration('timeout', options?.timeout ?? 30_000)
}

/** Reads whether a flush waits for what is not yet due. */
export function flushesDelayed(call: string, options: FlushOptions | undefined): boolean {
  rejectUnknownOptions(call, options, ['signal', 'delayed'])
  const delayed = options?.delayed ?? true
  checkFlag('delayed', delayed)
  return delayed
}

/** Checks the items of a call for many. `single` is the call for one. */
export function checkItems<T>(items: Iterable<T>, single: 'push' | 'add'): Iterable<T> {
  // The items are read bit by bit, and the caller may reuse its array meanwhile.
  if (Array.isArray(items)) return items.slice()
  if (typeof items !== 'string' && typeof items?.[Symbol.iterator] === 'function') return items
  let message = `items must be an iterable of items, got ${describeValue(items)}`
  if (typeof items === 'string') message += `. A string is one item, so use ${single}`
  if (Symbol.asyncIterator in Object(items)) {
    message += `. It is asynchronous, so ${single} its items in a for await loop`
  }
  throw new TypeError(message)
}

/** Checks the option `key` of a push. */
export function checkKey(key: PushKey | undefined): PushKey | undefined {
  if (['undefined', 'string', 'function'].includes(typeof key) || Number.isFinite(key)) return key
  throw new TypeError(`key must be a string, a number or a function, got ${describeValue(key)}`)
}

/** Checks the ids of dead items. */
export function checkIds(ids: string[] | undefined): string[] | undefined {
  if (ids === undefined || (Array.isArray(ids) && ids.every((id) => typeof id === 'string'))) {
    return ids
  }
  throw new TypeError(`ids must be an array of strings, got ${describeValue(ids)}`)
}
