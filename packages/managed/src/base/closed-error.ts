import { ClosedError } from '@pool/core'

/** The error of a call on a queue that has shut down. */
export function closedError(name: string): ClosedError {
  return new ClosedError(`Queue "${name}" has shut down`)
}
