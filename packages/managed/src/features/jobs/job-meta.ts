// What an add keeps with a job besides its input: the user's `meta`, and `expiresIn`.
import { describeValue } from '@pool/core/extend'
import { joinMeta, metaField, metaOf } from '../../runtime/meta.js'
import { checkExpiresIn, type JobOptions } from '../../settings/job-options.js'

const MAX_BYTES = 4096
const NONE: Readonly<Record<string, string>> = Object.freeze({})

/** What an add may say of them. */
interface Given {
  readonly meta?: unknown
  readonly expiresIn?: unknown
}

/** Gives the record's `meta` for an add, or throws. Call it in the adder's asynchronous context. */
export type DescribeAdd = (given: Given | undefined) => string | undefined

/** The fields of each of `sources`, and then those of the add, win over the earlier ones. */
export function addDescriber(
  sources: readonly JobOptions['meta'][],
  defaultExpiresIn: number | undefined,
): DescribeAdd {
  const functions = sources.filter((source) => source !== undefined)
  return (given) => {
    const expiresIn =
      given?.expiresIn === undefined ? defaultExpiresIn : checkExpiresIn(given.expiresIn)
    const expiry = expiresIn === undefined ? undefined : metaOf('expiresIn', String(expiresIn))
    if (functions.length === 0 && given?.meta === undefined) return expiry
    const fields = new Map<string, string>()
    for (const source of functions) collect('the result of meta', source(), fields)
    collect('meta', given?.meta, fields)
    return fields.size === 0 ? expiry : joinMeta(expiry, metaOf('meta', toJson(fields)))
  }
}

/** The user's part of a record's `meta`. Undefined if it has none. */
export function readJobMeta(text: string | undefined): Record<string, string> | undefined {
  const json = metaField(text, 'meta')
  return json === undefined ? undefined : JSON.parse(json)
}

/** As {@link readJobMeta}, for a handler and its middleware to share. */
export function frozenJobMeta(text: string | undefined): Readonly<Record<string, string>> {
  return Object.freeze(readJobMeta(text) ?? NONE)
}

function collect(name: string, meta: unknown, fields: Map<string, string>): void {
  if (meta === undefined) return
  // The tag also refuses a promise and a Map, which would pass for empty.
  if (Object.prototype.toString.call(meta) !== '[object Object]') {
    throw new TypeError(`${name} must be an object of strings, got ${describeValue(meta)}`)
  }
  for (const [key, value] of Object.entries(meta as object)) {
    if (typeof value === 'string') fields.set(key, value)
    else if (value !== undefined) {
      const field = describeValue(key)
      throw new TypeError(`${name} must hold only strings, and ${field} is ${describeValue(value)}`)
    }
  }
}

function toJson(fields: Map<string, string>): string {
  const json = JSON.stringify(Object.fromEntries(fields))
  const bytes = Buffer.byteLength(json)
  if (bytes <= MAX_BYTES) return json
  throw new RangeError(`meta must be at most ${MAX_BYTES} bytes of JSON, got ${bytes}`)
}
