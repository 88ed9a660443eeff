// The options that only a job queue has, and that only code can give.
import { checkDuration, checkFunction, describeValue } from '@pool/core/extend'
import { checkAboveZero } from '../base/check-value.js'

/** They are described where users see them, in `JobQueueOptions`. */
export interface JobOptions<Middleware = unknown> {
  readonly expiresIn?: number | undefined
  readonly meta?: (() => unknown) | undefined
  readonly middleware?: readonly Middleware[] | undefined
}

export const JOB_OPTION_NAMES: readonly string[] = ['expiresIn', 'meta', 'middleware']

/** Gives a checked copy. */
export function checkJobOptions<M>({ expiresIn, meta, middleware }: JobOptions<M>): JobOptions<M> {
  if (expiresIn !== undefined) checkExpiresIn(expiresIn)
  if (meta !== undefined) checkFunction('meta', meta)
  if (middleware === undefined) return { expiresIn, meta }
  if (!Array.isArray(middleware)) {
    throw new TypeError(
      `middleware must be an array of functions, got ${describeValue(middleware)}`,
    )
  }
  for (const [index, each] of middleware.entries()) checkFunction(`middleware[${index}]`, each)
  return { expiresIn, meta, middleware: [...middleware] }
}

/** Infinity means never. */
export function checkExpiresIn(value: unknown): number {
  const ms = checkDuration('expiresIn', value)
  checkAboveZero('expiresIn', ms)
  return ms
}
