/** What features keep beside an item, in a record's `meta`. */
export interface Meta {
  /** The occurrence that added a job, in milliseconds since 1970. */
  readonly scheduledFor?: string | undefined
  /** The fields of a trace's context, such as `traceparent`, under their own names. */
  readonly [field: string]: string | undefined
}

/** Gives printable ASCII without spaces, or undefined if there is nothing to keep. */
export function encodeMeta(meta: Meta): string | undefined {
  const fields = Object.entries(meta).filter((field): field is [string, string] => !!field[1])
  return fields.length > 0 ? new URLSearchParams(fields).toString() : undefined
}

export function decodeMeta(text: string | undefined): Meta {
  return text ? Object.fromEntries(new URLSearchParams(text)) : {}
}

/** The text of one field, whose name must need no escape. It is quicker than {@link encodeMeta}. */
export function metaOf(name: string, value: string): string {
  return `${name}=${encodeURIComponent(value)}`
}

/** The fields of both, which must have none in common. */
export function joinMeta(a: string | undefined, b: string | undefined): string | undefined {
  return a && b ? `${a}&${b}` : a || b
}

/** One field, at no cost for the others. Its name must need no escape. */
export function metaField(text: string | undefined, name: string): string | undefined {
  if (!text) return undefined
  let start = 0
  while (!(text.startsWith(name, start) && text[start + name.length] === '=')) {
    start = text.indexOf('&', start) + 1
    if (start === 0) return undefined
  }
  const end = text.indexOf('&', start)
  const value = text.slice(start + name.length + 1, end < 0 ? undefined : end)
  return decodeURIComponent(value.replaceAll('+', ' '))
}
