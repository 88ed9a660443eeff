import { inspect } from 'node:util'
import type { ErrorRecord } from '../../drivers/contract/queue.js'

const MAX_LENGTH = 8192
/** The most causes that are kept, which also ends a cycle. Each has less room, and no stack. */
const MAX_CAUSES = 4
const MAX_CAUSE_LENGTH = 1024
/** The most errors of an `AggregateError` that are kept. Each is kept as a cause is. */
const MAX_ERRORS = 10

/** Anything can be thrown, and a store must be able to keep it. */
export function describeError(error: unknown): ErrorRecord {
  return describe(error, 0, { errors: MAX_ERRORS })
}

/** `room` is shared by all levels, so that aggregates within aggregates stay bounded. */
function describe(error: unknown, depth: number, room: { errors: number }): ErrorRecord {
  const length = depth === 0 ? MAX_LENGTH : MAX_CAUSE_LENGTH
  // The way through bytes replaces lone surrogates, such as the cut may leave.
  const clip = (text: string): string => Buffer.from(text.slice(0, length)).toString()
  try {
    const { name, message, stack, code, cause, errors } = Object(error)
    if (typeof message !== 'string') {
      return { name: 'Error', message: clip(typeof error === 'string' ? error : inspect(error)) }
    }
    const isAggregate =
      Array.isArray(errors) && (name === 'AggregateError' || error instanceof AggregateError)
    const kept: unknown[] = isAggregate && depth < MAX_CAUSES ? errors.slice(0, room.errors) : []
    room.errors -= kept.length
    const parts = Array.from(kept, (part) => describe(part, depth + 1, room))
    return {
      name: typeof name === 'string' ? clip(name) : 'Error',
      // Node gives the failure of a connection to several addresses no message of its own.
      message: clip(message || parts.map((part) => part.message).join('; ')),
      ...(typeof stack === 'string' && depth === 0 && { stack: clip(stack) }),
      ...(typeof code === 'string' ? { code: clip(code) } : Number.isFinite(code) && { code }),
      ...(cause !== undefined && depth < MAX_CAUSES && { cause: describe(cause, depth + 1, room) }),
      ...(parts.length > 0 && { errors: parts }),
    }
  } catch {
    return { name: 'Error', message: 'The handler threw a value that cannot be read' }
  }
}
