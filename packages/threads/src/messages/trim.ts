import { objectsIn } from './graph.js'

/** Below this, copying the memory around a `Buffer` costs less than rebuilding the value. */
const TOLERATED_BYTES = 64 * 1024

/**
 * A clone of a `Buffer` takes all the memory that it lies in, so sending the chunks of a large one
 * would take quadratic time. This returns a copy of `value` whose chunks have memory of their own,
 * or `value` itself if there is no need, or if a copy might not clone as the original does.
 *
 * @param objects Every object that `value` reaches.
 * @param moved Memory that is not going to be copied.
 */
export function trim(value: unknown, objects: Set<object>, moved: readonly unknown[]): unknown {
  const spare = findSpareMemory(objects, moved)
  if (spare.size === 0) return value
  const copies = new Map<unknown, object>()
  const holders: object[] = []
  for (const object of objects) {
    if (ArrayBuffer.isView(object)) {
      if (!spare.has(object.buffer)) continue
      copies.set(object, Buffer.from(new Uint8Array(object as Buffer).buffer))
      continue
    }
    const empty = emptyLike(object)
    if (empty) {
      copies.set(object, empty)
      holders.push(object)
    } else if (object instanceof Error || objectsIn(object).size > 1) {
      // It cannot be rebuilt, and would go on holding the originals of what we copy.
      return value
    }
  }
  const copyOf = (part: unknown): unknown => copies.get(part) ?? part
  for (const holder of holders) fill(copies.get(holder) as object, holder, copyOf)
  return copyOf(value)
}

/** The memory that only `Buffer`s use, and of which they leave much unused. */
function findSpareMemory(objects: Set<object>, moved: readonly unknown[]): Set<ArrayBufferLike> {
  const unused = new Map<ArrayBufferLike, number>()
  for (const view of objects) {
    if (!ArrayBuffer.isView(view) || view.buffer.byteLength <= TOLERATED_BYTES) continue
    const used = Buffer.isBuffer(view) ? view.byteLength : Infinity
    unused.set(view.buffer, (unused.get(view.buffer) ?? view.buffer.byteLength) - used)
  }
  const spare = new Set<ArrayBufferLike>()
  for (const [memory, bytes] of unused) {
    const crosses = memory instanceof SharedArrayBuffer || objects.has(memory)
    if (bytes > TOLERATED_BYTES && !crosses && !moved.includes(memory)) spare.add(memory)
  }
  return spare
}

function emptyLike(object: object): object | undefined {
  switch (Object.getPrototypeOf(object)) {
    case Object.prototype:
    case null:
      // With no prototype, `__proto__` is a key like any other.
      return Object.create(null)
    case Array.prototype:
      return new Array((object as unknown[]).length)
    case Map.prototype:
      return new Map()
    case Set.prototype:
      return new Set()
    default:
      return undefined
  }
}

function fill(copy: object, original: object, copyOf: (part: unknown) => unknown): void {
  if (copy instanceof Map) {
    for (const [key, part] of original as typeof copy) copy.set(copyOf(key), copyOf(part))
  } else if (copy instanceof Set) {
    for (const part of original as typeof copy) copy.add(copyOf(part))
  } else {
    for (const [key, part] of Object.entries(original)) Reflect.set(copy, key, copyOf(part))
  }
}
