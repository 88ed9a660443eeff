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
