// What a job's stored end means to those who wait for it.
import { CancelledError, TimeoutError } from '@pool/core'
import { err, ok, type Result } from '@pool/result'
import {
  DependencyError,
  ExpiredError,
  InvalidItemError,
  JobNotFoundError,
  StoreError,
} from '../../base/errors.js'
import type { ErrorRecord } from '../../drivers/contract/queue.js'
import { describeError } from '../../runtime/policy/error-record.js'
import { decodeItem, encodeItem } from '../../runtime/push/item.js'

/** Starts the text of a result that could not be stored. No JSON starts so. */
const REFUSED = '!'

const CLASSES = new Map<string, new (message: string, options?: ErrorOptions) => Error>(
  Object.entries({
    CancelledError,
    DependencyError,
    EvalError,
    ExpiredError,
    InvalidItemError,
    JobNotFoundError,
    RangeError,
    ReferenceError,
    SyntaxError,
    TimeoutError,
    TypeError,
    URIError,
  }),
)

/** As `encodeItem`, but its only error is an `InvalidItemError` that speaks of `what`, of `owner`. */
export function encodeAs(
  what: 'result' | 'progress' | 'data' | 'value',
  value: unknown,
  maxBytes: number,
  owner?: string,
): string {
  try {
    return encodeItem(value, maxBytes)
  } catch (cause) {
    const start = owner === undefined ? '' : `${owner}: `
    if (!(cause instanceof InvalidItemError)) {
      throw new InvalidItemError(`${start}${what} cannot be read`, { path: what, cause })
    }
    const message = cause.message.replace(/^item/, what).replace(/an item must/, 'it must')
    throw new InvalidItemError(start + message, { path: cause.path.replace(/^item/, what) })
  }
}

/** Stands in place of a result that is of a type that is not stored, or is too large. */
export function refusedResult({ message, path }: InvalidItemError): string {
  return REFUSED + JSON.stringify({ message, path })
}

/** What `result()` gives or rejects with, for a job that is done. */
export function decodeResult(text: string | undefined): Result<unknown> {
  if (!text) return ok(undefined)
  try {
    if (!text.startsWith(REFUSED)) return ok(decodeItem(text))
    const { message, path } = JSON.parse(text.slice(1)) as InvalidItemError
    return err(new InvalidItemError(message, { path }))
  } catch (cause) {
    return err(new StoreError('ERR_STORE_FORMAT', "A job's stored result is damaged", { cause }))
  }
}

/** Makes an Error again, of its own class if that is built in or ours. */
export function reviveError({ name, message, code, stack, cause, errors }: ErrorRecord): Error {
  const options = cause && { cause: reviveError(cause) }
  const error = errors
    ? new AggregateError(errors.map(reviveError), message, options)
    : new (CLASSES.get(name) ?? Error)(message, options)
  if (error.name !== name) {
    Object.defineProperty(error, 'name', { value: name, writable: true, configurable: true })
  }
  if (stack !== undefined) error.stack = stack
  return code === undefined ? error : Object.assign(error, { code })
}

export function jobNotFound(queue: string, id: string): JobNotFoundError {
  return new JobNotFoundError(`Queue ${JSON.stringify(queue)} has no job ${JSON.stringify(id)}`)
}

/** The stored form of an error of ours, whose stack would tell nothing. */
export function ownError(error: Error): ErrorRecord {
  const { stack: _, ...record } = describeError(error)
  return record
}
