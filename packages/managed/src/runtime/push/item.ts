import { InvalidItemError } from '../../base/errors.js'
import {
  decodeTyped,
  encodeTyped,
  isTyped,
  type StoredClass,
  storedClassOf,
  toBase64,
} from './typed-values.js'

const MAX_DEPTH = 128

/** Gives the item's JSON, or throws `InvalidItemError` if it would not come back as it went in. */
export function encodeItem(item: unknown, maxBytes: number): string {
  const check = new ItemCheck(maxBytes)
  check.visit(item)
  const body = check.isPlainJson ? JSON.stringify(item) : encodeTyped(item)
  // A UTF-16 unit is at most three bytes, which spares most items the count.
  if (body.length * 3 > maxBytes && Buffer.byteLength(body) > maxBytes) throw tooLarge(maxBytes)
  return body
}

/** The reverse of {@link encodeItem}. It throws if the text is damaged. */
export function decodeItem(body: string): unknown {
  return isTyped(body) ? decodeTyped(body) : JSON.parse(body)
}

/**
 * The JSON of an item with the keys of every object sorted, so that equal data is equal text. What
 * JSON lacks is written as no JSON is, such as `1n` and `Set(1,2)`. Unique keys are stored in this form, so it must never change.
 */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`
  const storedClass = storedClassOf(value)
  if (storedClass) return `${storedClass}(${canonicalContents(value, storedClass)})`
  const members: string[] = []
  for (const key of Object.keys(value).sort()) {
    const member = (value as Record<string, unknown>)[key]
    if (member !== undefined) members.push(`${JSON.stringify(key)}:${canonicalJson(member)}`)
  }
  return `{${members.join(',')}}`
}

function canonicalContents(value: object, storedClass: StoredClass): string {
  switch (storedClass) {
    case 'Date':
      return String((value as Date).getTime())
    case 'Buffer':
    case 'Uint8Array':
      return toBase64(value as Uint8Array)
    case 'Map':
    case 'Set':
      return Array.from(value as Iterable<unknown>, canonicalJson)
        .sort()
        .join(',')
  }
}

/** Spells a path into an item as JavaScript would: `item.tags[2]`. */
export function formatPath(keys: readonly PropertyKey[]): string {
  const steps = keys.map((key) => {
    if (typeof key !== 'string') return `[${String(key)}]`
    return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`
  })
  return `item${steps.join('')}`
}

function tooLarge(maxBytes: number): InvalidItemError {
  return new InvalidItemError(`item is larger than maxItemBytes (${maxBytes} bytes of JSON)`)
}

/** An object or array that is being checked. A chain of these costs less than a growing array. */
interface Container {
  readonly value: object
  readonly depth: number
  readonly parent: Container | undefined
  /** Where it is in its parent. */
  readonly key: PropertyKey
}

class ItemCheck {
  /** Whether JSON alone holds all that was visited. */
  isPlainJson = true
  readonly #maxBytes: number
  /** A lower bound of the JSON's size, by which a huge item is refused before it is walked. */
  #bytes = 0

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes
  }

  visit(value: unknown, parent?: Container, key: PropertyKey = ''): void {
    this.#bytes += typeof value === 'string' ? value.length + 2 : 1
    if (this.#bytes > this.#maxBytes) throw tooLarge(this.#maxBytes)
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return
      case 'number':
        if (!Number.isFinite(value)) throw refusal(parent, key, `is ${value}`)
        return
      case 'object':
        if (value !== null) this.#visitContainer(value, parent, key)
        return
      case 'bigint':
        this.isPlainJson = false
        return
      case 'undefined':
        throw refusal(parent, key, 'is undefined')
      default:
        throw refusal(parent, key, `is a ${typeof value}`)
    }
  }

  #visitContainer(value: object, parent: Container | undefined, key: PropertyKey): void {
    for (let ancestor = parent; ancestor; ancestor = ancestor.parent) {
      if (ancestor.value === value) throw refusal(parent, key, 'is a cycle')
    }
    const depth = (parent?.depth ?? 0) + 1
    if (depth > MAX_DEPTH) throw refusal(parent, key, `nests deeper than ${MAX_DEPTH} levels`)
    const container = { value, depth, parent, key }
    if (!isPlain(value)) {
      this.#visitInstance(container)
      return
    }
    if (typeof (value as { toJSON?: unknown }).toJSON === 'function') {
      throw refusal(container, 'toJSON', 'is a function')
    }
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) this.visit(value[index], container, index)
    } else {
      this.#visitProperties(value as Record<PropertyKey, unknown>, container)
    }
  }

  #visitInstance(container: Container): void {
    const { value, parent, key } = container
    this.isPlainJson = false
    let index = 0
    switch (storedClassOf(value)) {
      case 'Date':
        if (Number.isNaN((value as Date).getTime()))
          throw refusal(parent, key, 'is an invalid Date')
        return
      case 'Buffer':
      case 'Uint8Array':
        this.#bytes += (value as Uint8Array).byteLength
        if (this.#bytes > this.#maxBytes) throw tooLarge(this.#maxBytes)
        return
      case 'Map':
      case 'Set':
        // A Map's members are its entries, so the path of its first value is `[0][1]`.
        for (const member of value as Iterable<unknown>) this.visit(member, container, index++)
        return
      default: {
        const name = Object.getPrototypeOf(value).constructor?.name || 'a class'
        throw refusal(parent, key, `is an instance of ${name}`)
      }
    }
  }

  #visitProperties(value: Record<PropertyKey, unknown>, container: Container): void {
    for (const key in value) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 drops this form from a for…in.
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue
      const member = value[key]
      if (member === undefined) continue
      this.#bytes += key.length
      this.visit(member, container, key)
    }
    for (const key of Object.getOwnPropertySymbols(value)) {
      if (!Object.prototype.propertyIsEnumerable.call(value, key)) continue
      throw refusal(container, key, 'has a symbol for its key')
    }
  }
}

/** The error for what is under `key` in `parent`, or with no parent for the item itself. */
function refusal(parent: Container | undefined, key: PropertyKey, fault: string): Error {
  const keys = parent ? [key] : []
  for (let at = parent; at?.parent; at = at.parent) keys.unshift(at.key)
  const path = formatPath(keys)
  return new InvalidItemError(
    `${path} ${fault}, and an item must be made of JSON data, Date, bigint, Uint8Array, Buffer, Map and Set`,
    { path },
  )
}

function isPlain(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value)
  if (prototype === Object.prototype || prototype === null) return true
  // Data from another realm, such as a test runner's sandbox, has that realm's prototypes. Of an
  // array's possible prototypes only Array.prototype is itself an array.
  if (Array.isArray(value)) return Array.isArray(prototype)
  return Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === 'Object'
}
