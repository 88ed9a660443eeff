import { types } from 'node:util'
import type { MemberTypes, Typed, ValueType } from '../shared/values.js'

/** Adds `types` to what holds a user's values in these fields, if JSON alone would hide some. */
export function withTypes<Holder extends object>(
  holder: Holder,
  ...fields: (keyof Holder & string)[]
): Holder & Typed {
  const found = typesOf(fields.map((field) => [field, holder[field]]))
  return found ? { ...holder, types: found } : holder
}

function typesOf(members: [key: string, value: unknown][]): MemberTypes | undefined {
  const typed = members.map(([key, value]) => [key, typeOf(value)]).filter(([, type]) => type)
  return typed.length > 0 ? Object.fromEntries(typed) : undefined
}

function typeOf(value: unknown): ValueType | undefined {
  if (typeof value === 'bigint') return 'bigint'
  if (typeof value !== 'object' || value === null) return undefined
  if (types.isDate(value)) return 'Date'
  if (types.isUint8Array(value)) return Buffer.isBuffer(value) ? 'Buffer' : 'Uint8Array'
  if (types.isMap(value) || types.isSet(value)) {
    return [types.isMap(value) ? 'Map' : 'Set', typesOf(Object.entries([...value])) ?? {}]
  }
  return typesOf(Object.entries(value))
}
