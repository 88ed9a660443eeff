// The key of a delayed record says all that its group counts it by, in case the record is damaged.

import { escapeName, unescapeName } from '../common/format.js'
import { NO_GROUP } from '../contract/queue.js'
import { sortable } from './state.js'

export interface Delay {
  readonly readyAt: number
  readonly group: string
  /** Whether its group waits for it. */
  readonly awaited: boolean
}

/** Sorts by time, and then by `serial`. */
export function delayedKey({ readyAt, group, awaited }: Delay, serial: number): string {
  const key = `${sortable(readyAt)}/${sortable(serial)}`
  if (awaited) return `${key}/${escapeName(group)}/awaited`
  return group === NO_GROUP ? key : `${key}/${escapeName(group)}`
}

export function delayOf(key: string): Delay {
  const [readyAt, , group = NO_GROUP, awaited] = key.split('/')
  return { readyAt: Number(readyAt), group: unescapeName(group), awaited: awaited !== undefined }
}
