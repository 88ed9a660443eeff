import { ClosedError } from '@pool/core'

/** The virtual pool, or the shared pool that it belongs to, is closed. */
export class VirtualPoolClosedError extends ClosedError {
  /** The name of the class. */
  override readonly name = 'VirtualPoolClosedError'
  /** Identifies the condition. */
  override readonly code = 'ERR_VIRTUAL_POOL_CLOSED'

  constructor(message = 'The virtual pool is closed', options?: ErrorOptions) {
    super(message, options)
  }
}
