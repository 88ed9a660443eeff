// What an add keeps with a job besides its input: the user's `meta`, and `expiresIn`.
import { describeValue } from '@pool/core/extend'
import { joinMeta, metaField, metaOf } from '../../runtime/meta.js'
import { checkExpiresIn, type JobOptions } from '../../settings/job-options.js'

const MAX_BYTES = 4096
const NONE: Readonly<Record<string, string>> = Object.freeze({})

type Fields = Record<string, unknown>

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
    let fields: Fields | undefined
    for (const source of functions) fields = merge(fields, 'the result of meta', source())
    const json = toJson(merge(fields, 'meta', given?.meta))
    return json === '{}' ? expiry : joinMeta(expiry, metaOf('meta', json))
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

/** Gives the earlier fields with those of `meta`, which it checks. */
function merge(earlier: Fields | undefined, name: string, meta: unknown): Fields | undefined {
  if (meta === undefined) return earlier
  // The tag also refuses a promise and a Map, which would pass for empty.
  if (Object.prototype.toString.call(meta) !== '[object Object]') {
    throw new TypeError(`${name} must be an object of strings, got ${describeValue(meta)}`)
  }
  const fields: Fields = { ...(meta as object) }
  for (const key of Object.keys(fields)) {
    const value = fields[key]
    if (value === undefined) delete fields[key]
    else if (typeof value !== 'string') {
      const field = describeValue(key)
      throw new TypeError(`${name} must hold only strings, and ${field} is ${describeValue(value)}`)
    }
  }
  return earlier ? { ...earlier, ...fields } : fields
}

function toJson(fields: Fields = NONE): string {
  const json = JSON.stringify(fields)
  const bytes = Buffer.byteLength(json)
  if (bytes <= MAX_BYTES) return json
  throw new RangeError(`meta must be at most ${MAX_BYTES} bytes of JSON, got ${bytes}`)
}
