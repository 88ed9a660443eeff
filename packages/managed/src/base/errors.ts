/** A unique queue already holds a waiting or delayed item with this key. */
export class AlreadyInQueueError extends Error {
  /** The name of the class. */
  override readonly name = 'AlreadyInQueueError'
  /** Identifies the error across copies of the package. */
  readonly code = 'ERR_ALREADY_IN_QUEUE'

  constructor(message = 'The item is already in the queue', options?: ErrorOptions) {
    super(message, options)
  }
}

/** An item has a type that is not stored, is too large or too deep, or does not fit the queue's schema. */
export class InvalidItemError extends Error {
  /** The name of the class. */
  override readonly name = 'InvalidItemError'
  /** Identifies the error across copies of the package. */
  readonly code = 'ERR_INVALID_ITEM'
  /** Where the fault is, such as `item.tags[2]`. It is `item` for the item as a whole. */
  readonly path: string

  constructor(message: string, options?: ErrorOptions & { path?: string | undefined }) {
    super(message, options)
    this.path = options?.path ?? 'item'
  }
}

/** Where a setting was written. Each field is present if it is known. */
export interface SettingsLocation {
  /** The path of the settings file. */
  readonly file?: string | undefined
  /** The line of that file, from 1. */
  readonly line?: number | undefined
  /** The section, such as `queue.mail`. */
  readonly section?: string | undefined
  /** The key, as it was written. */
  readonly key?: string | undefined
}

/** Settings cannot be read, or hold a wrong value. The message says where, and what is allowed. */
export class SettingsError extends Error implements SettingsLocation {
  /** The name of the class. */
  override readonly name = 'SettingsError'
  /** Identifies the error across copies of the package. */
  readonly code = 'ERR_SETTINGS'
  readonly file?: string
  readonly line?: number
  readonly section?: string
  readonly key?: string

  constructor(message: string, options?: ErrorOptions & SettingsLocation) {
    super(message, options)
    this.file = options?.file
    this.line = options?.line
    this.section = options?.section
    this.key = options?.key
  }
}

/**
 * What is wrong with a store: it cannot be reached or written, it is in use and cannot be shared, or its
 * data is in a format that this release does not know.
 */
export type StoreErrorCode = 'ERR_STORE_UNAVAILABLE' | 'ERR_STORE_LOCKED' | 'ERR_STORE_FORMAT'

/** A store cannot do what was asked of it. */
export class StoreError extends Error {
  /** The name of the class. */
  override readonly name = 'StoreError'
  /** What is wrong. */
  readonly code: StoreErrorCode

  constructor(code: StoreErrorCode, message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
  }
}

/** The queue's store cannot do this, or not yet. The message names it, and says what would help. */
export class UnsupportedError extends Error {
  /** The name of the class. */
  override readonly name = 'UnsupportedError'
  /** Identifies the error across copies of the package. */
  readonly code = 'ERR_UNSUPPORTED'
}

/** No job has this id: it was never added, or it has ended and was removed. */
export class JobNotFoundError extends Error {
  /** The name of the class. */
  override readonly name = 'JobNotFoundError'
  /** Identifies the error across copies of the package. */
  readonly code = 'ERR_JOB_NOT_FOUND'
}

/** A job did not run because one that it waited for failed. `cause` says how. */
export class DependencyError extends Error {
  /** The name of the class. */
  override readonly name = 'DependencyError'
  /** Identifies the error across copies of the package. */
  readonly code = 'ERR_DEPENDENCY'
}

/** A job was cancelled because no attempt could begin within its `expiresIn`. */
export class ExpiredError extends Error {
  /** The name of the class. */
  override readonly name = 'ExpiredError'
  /** Identifies the error across copies of the package. */
  readonly code = 'ERR_EXPIRED'
}
