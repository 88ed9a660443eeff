/** The pool or queue is closed and takes nothing new. */
export class ClosedError extends Error {
  /** The name of the class. */
  override readonly name: string = 'ClosedError'
  /** `ERR_POOL_CLOSED`, unless a subclass has its own. */
  readonly code: string = 'ERR_POOL_CLOSED'

  constructor(message = 'The pool is closed', options?: ErrorOptions) {
    super(message, options)
  }
}

/** There is no room for more waiting work. */
export class FullError extends Error {
  /** The name of the class. */
  override readonly name = 'FullError'
  /** Identifies the condition. */
  readonly code = 'ERR_POOL_FULL'

  constructor(message = 'The pool is full', options?: ErrorOptions) {
    super(message, options)
  }
}

/** Work ran for longer than its `timeout`. */
export class TimeoutError extends Error {
  /** The name of the class. */
  override readonly name = 'TimeoutError'
  /** Identifies the condition. */
  readonly code = 'ERR_POOL_TIMEOUT'

  constructor(message = 'The task timed out', options?: ErrorOptions) {
    super(message, options)
  }
}

/** Work was cancelled. This is the reason of a `cancel()` that was given none. */
export class CancelledError extends Error {
  /** The name of the class. */
  override readonly name = 'CancelledError'
  /** Identifies the condition. */
  readonly code = 'ERR_POOL_CANCELLED'

  constructor(message = 'The work was cancelled', options?: ErrorOptions) {
    super(message, options)
  }
}

/** The call cannot be made while the pool is in use. */
export class BusyError extends Error {
  /** The name of the class. */
  override readonly name = 'BusyError'
  /** Identifies the condition. */
  readonly code = 'ERR_POOL_BUSY'

  constructor(message = 'The pool is busy', options?: ErrorOptions) {
    super(message, options)
  }
}
