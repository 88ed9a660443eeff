// The stored form of a value that JSON cannot hold alone: its JSON, with the types beside it.
import { types } from 'node:util'
import { SuperJSON, type SuperJSONResult } from 'superjson'

/**
 * Opens `{"value":…,"types":…}`. No JSON writer escapes a plain letter, so a user's own object with
 * these two keys never starts so, and yet any JSON reader can read it.
 */
const OPENING = '{"\\u0076alue":'

/** The keys that superjson refuses are stored with a `~` before them, as are their escaped forms. */
const RESERVED_KEY = /^~*(?:__proto__|constructor|prototype)$/
const ESCAPED_KEY_IN_JSON = /~(?:__proto__|constructor|prototype)":/

/** The classes whose instances are stored. */
export type StoredClass = 'Date' | 'Buffer' | 'Uint8Array' | 'Map' | 'Set'

const superjson = new SuperJSON()
superjson.registerCustom<Buffer, string>(
  { isApplicable: Buffer.isBuffer, serialize: toBase64, deserialize: fromBase64 },
  'Buffer',
)
superjson.registerCustom<Uint8Array, string>(
  {
    isApplicable: types.isUint8Array,
    serialize: toBase64,
    deserialize: (text) => new Uint8Array(fromBase64(text)),
  },
  'Uint8Array',
)

/** Knows an instance from any realm. One of a subclass would not come back as what it was. */
export function storedClassOf(value: object): StoredClass | undefined {
  const prototype = Object.getPrototypeOf(value)
  // Fake timers put a subclass in the place of `Date`. Its instances outlive it, so the names of
  // those in Vitest, Jest and Sinon are known too.
  const name: unknown = prototype === Date.prototype ? 'Date' : prototype?.constructor?.name
  switch (name) {
    case 'Date':
    case 'ClockDate':
    case 'MockDate':
      return types.isDate(value) ? 'Date' : undefined
    case 'Buffer':
      return Buffer.isBuffer(value) ? name : undefined
    case 'Uint8Array':
      return types.isUint8Array(value) ? name : undefined
    case 'Map':
      return types.isMap(value) ? name : undefined
    case 'Set':
      return types.isSet(value) ? name : undefined
    default:
      return undefined
  }
}

/** The value must have passed the check of an item. */
export function encodeTyped(value: unknown): string {
  const escaped = copy(value, (key) => (RESERVED_KEY.test(key) ? `~${key}` : key))
  const { json, meta } = superjson.serialize(escaped)
  return `${OPENING}${JSON.stringify(json)},"types":${JSON.stringify(meta?.values ?? {})}}`
}

export function isTyped(body: string): boolean {
  return body.startsWith(OPENING)
}

export function decodeTyped(body: string): unknown {
  const stored = JSON.parse(body)
  const payload: SuperJSONResult = { json: stored.value, meta: { values: stored.types, v: 1 } }
  const value = superjson.deserialize(payload, { inPlace: true })
  if (!ESCAPED_KEY_IN_JSON.test(body)) return value
  return copy(value, (key) => (RESERVED_KEY.test(key) ? key.slice(1) : key))
}

export function toBase64({ buffer, byteOffset, byteLength }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString('base64')
}

function fromBase64(text: string): Buffer {
  return Buffer.from(text, 'base64')
}

/**
 * A copy with its keys renamed. It is of this realm, since superjson knows no other, and as in plain
 * JSON it has no `undefined` and no `-0`.
 */
function copy(value: unknown, rename: (key: string) => string): unknown {
  if (typeof value !== 'object' || value === null) return value === 0 ? 0 : value
  const copyOf = (member: unknown): unknown => copy(member, rename)
  if (Array.isArray(value)) return Array.from(value, copyOf)
  if (types.isUint8Array(value)) return value
  if (types.isDate(value)) return new Date(value.getTime())
  if (types.isSet(value)) return new Set(Array.from(value, copyOf))
  if (types.isMap(value)) {
    return new Map(Array.from(value, ([key, member]) => [copyOf(key), copyOf(member)]))
  }
  const members = Object.entries(value).filter(([, member]) => member !== undefined)
  return Object.fromEntries(members.map(([key, member]) => [rename(key), copyOf(member)]))
}
