// A user's value may hold what JSON lacks. The API gives it as plain JSON, with its types beside it.

/** The types of an object's or an array's members, by key. Those that are plain JSON are left out. */
export interface MemberTypes {
  [key: string]: ValueType
}

/** What a piece of JSON stands for. A `Map` is a list of pairs, and bytes are in base64. */
export type ValueType =
  'Date' | 'bigint' | 'Buffer' | 'Uint8Array' | ['Map' | 'Set', MemberTypes] | MemberTypes

/** Something with fields that hold a user's values. */
export interface Typed {
  /** Absent if they are all plain JSON. */
  types?: MemberTypes
}

/** A field as JSON, but with `Date("…")`, `12n`, `Buffer("…", "base64")`, `Map([…])` and the like. */
export function formatValue<Holder extends Typed>(
  holder: Holder,
  field: keyof Holder & string,
  isIndented = false,
): string {
  return format(holder[field], holder.types?.[field], isIndented ? '\n' : '')
}

/** `newline` starts a line at this depth, or is empty to keep all on one. */
function format(value: unknown, type: ValueType | undefined, newline: string): string {
  if (type === undefined) {
    const json = JSON.stringify(value, null, newline ? 2 : 0) ?? 'undefined'
    return json.replaceAll('\n', newline)
  }
  if (type === 'bigint') return `${value}n`
  if (type === 'Date') return `Date(${JSON.stringify(value)})`
  if (typeof type === 'string') return `${type}(${JSON.stringify(value)}, "base64")`
  if (Array.isArray(type)) return `${type[0]}(${format(value, type[1], newline)})`

  const inner = newline && `${newline}  `
  const isList = Array.isArray(value)
  const members = Object.entries(value as object).map(([key, member]) => {
    const text = format(member, Object.hasOwn(type, key) ? type[key] : undefined, inner)
    return isList ? text : `${JSON.stringify(key)}:${newline && ' '}${text}`
  })
  const body = members.length === 0 ? '' : `${inner}${members.join(`,${inner}`)}${newline}`
  return isList ? `[${body}]` : `{${body}}`
}
