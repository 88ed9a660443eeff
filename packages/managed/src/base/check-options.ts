import { checkOptions } from '@pool/core/extend'

/**
 * Throws a `TypeError` for the first key of `options` that is set and not among `known`.
 * `owner` is the call or the option that takes them. What is no object is left to its own check.
 */
export function rejectUnknownOptions(
  owner: string,
  options: object | undefined,
  known: readonly string[],
): void {
  if (typeof options === 'object') checkOptions(owner, options, known)
}
