import type { Transferable } from 'node:worker_threads'

/**
 * What can be moved to another thread: an `ArrayBuffer`, a `MessagePort` and the like, or a
 * `Buffer` or other view. A view that covers only part of its memory is copied instead, and shared
 * memory stays shared.
 */
export type Movable = Transferable | ArrayBufferLike | ArrayBufferView

/** An output with the memory that is to move with it. {@link transfer} makes one. */
export interface Transfer<T> {
  /** What the caller of `run` receives. */
  readonly value: T
  /** What is moved instead of copied. */
  readonly transfer: readonly Movable[]
  /** Tells it from an output that merely has the same properties. */
  readonly [Symbol.toStringTag]: '@pool/threads.Transfer'
}

// A tag and no class, because the worker's module may load another copy of this package.
const TAG = '@pool/threads.Transfer'

/**
 * Return this from a worker's function to move `list` to the caller instead of copying it.
 * `run` then resolves with `value`, and the thread can no longer use what it has moved.
 */
export function transfer<T>(value: T, list: readonly Movable[]): Transfer<T> {
  if (!Array.isArray(list)) throw new TypeError(`list must be an array, got ${typeof list}`)
  return { value, transfer: list, [Symbol.toStringTag]: TAG }
}

export function isTransfer(output: unknown): output is Transfer<unknown> {
  return (output as Partial<Transfer<unknown>> | undefined)?.[Symbol.toStringTag] === TAG
}
