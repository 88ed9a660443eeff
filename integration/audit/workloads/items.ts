import { createHash } from 'node:crypto'
import { steadyNow } from '../processes/clock.js'
import { Random } from '../random.js'

/** The default of `maxItemBytes`. */
export const MAX_BYTES = 2 ** 20

/** Few enough that pushes to a unique queue often meet. */
export const KEYS = Array.from({ length: 20 }, (_, index) => `key-${index}`)

/** Stores round times, and a wall clock drifts from the steady one. */
export const CLOCK_SLACK = 50

export interface Item {
  /** `QUEUE/PRODUCER/SERIAL/GROUP@BYTES@DUE`. No two pushes have the same. */
  readonly id: string
  readonly key: string
  readonly text: string
}

/** The id of an item whose JSON has so many bytes, and that is about to be pushed with this delay. */
export function idOf(name: string, bytes: number, delay = 0): string {
  return `${name}@${bytes}@${steadyNow() + delay}`
}

export function bytesOf(id: string): number {
  return Number(id.split('@').at(-2))
}

/** The soonest that it can have been leased, by the steady clock. */
export function dueOf(id: string): number {
  return Number(id.split('@').at(-1))
}

export function groupOf(id: string): string {
  return id.slice(id.lastIndexOf('/') + 1, id.indexOf('@', id.lastIndexOf('/')))
}

export function keyOf(id: string): string {
  return new Random(id).pick(KEYS)
}

export function isEarly(id: string): boolean {
  return steadyNow() + CLOCK_SLACK < dueOf(id)
}

/** Mostly small, with some of every size up to the limit. */
export function drawBytes(random: Random): number {
  if (random.oneIn(1000)) return MAX_BYTES - random.below(2) * random.below(MAX_BYTES / 2)
  return 200 + random.below(random.oneIn(20) ? 2 ** (10 + random.below(9)) : 200)
}

/** An item follows from its id, so a consumer can tell whether it arrived whole. */
export function itemOf(id: string): Item {
  const item = { id, key: keyOf(id), text: 'é\n"😀' }
  const room = Math.max(0, bytesOf(id) - Buffer.byteLength(JSON.stringify(item)))
  // It does not compress, and no part of it could stand in for another.
  const noise = createHash('shake128', { outputLength: Math.ceil(room * 0.75) }).update(id)
  return { ...item, text: item.text + noise.digest('base64').slice(0, room) }
}
