import { inspect } from 'node:util'
import type { ErrorRecord } from '../../drivers/contract/queue.js'

const MAX_LENGTH = 8192
/** The most causes that are kept, which also ends a cycle. Each has less room, and no stack. */
const MAX_CAUSES = 4
const MAX_CAUSE_LENGTH = 1024

/** Anything can be thrown, and a store must be able to keep it. */
export function describeError(error: unknown, depth = 0): ErrorRecord {
  const length = depth === 0 ? MAX_LENGTH : MAX_CAUSE_LENGTH
  // The way through bytes replaces lone surrogates, such as the cut may leave.
  const clip = (text: string): string => Buffer.from(text.slice(0, length)).toString()
  try {
    const { name, message, stack, code, cause } = Object(error)
    if (typeof message !== 'string') {
      return { name: 'Error', message: clip(typeof error === 'string' ? error : inspect(error)) }
    }
    return {
      name: typeof name === 'string' ? clip(name) : 'Error',
      message: clip(message),
      ...(typeof stack === 'string' && depth === 0 && { stack: clip(stack) }),
      ...(typeof code === 'string' ? { code: clip(code) } : Number.isFinite(code) && { code }),
      ...(cause !== undefined && depth < MAX_CAUSES && { cause: describeError(cause, depth + 1) }),
    }
  } catch {
    return { name: 'Error', message: 'The handler threw a value that cannot be read' }
  }
}
