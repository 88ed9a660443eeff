import { describeValue } from '@pool/core/extend'
import { failureFromJSON } from './error-json.js'
import { err, ok, type Result, type ResultJSON } from './result.js'

/**
 * Revives `JSON.parse(JSON.stringify(result))`. An Error comes back with its name, message, code
 * and cause; an error that was plain data stays so. `T` and `E` are not checked.
 *
 * @throws TypeError if `plain` is not a serialised Result.
 */
export function resultFromJSON<T = unknown, E = Error>(plain: unknown): Result<T, E> {
  const json = plain as ResultJSON | null | undefined
  if (json?.ok === true) return ok(json.value as T)
  if (json?.ok === false) return err(failureFromJSON(json) as E)
  throw new TypeError(`plain must be an object with a boolean "ok", got ${describeValue(plain)}`)
}
