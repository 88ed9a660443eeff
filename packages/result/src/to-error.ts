import { describeValue } from '@pool/core/extend'

/** Also recognises errors of another realm (`node:vm`, a frame), which `instanceof` does not. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]'
}

/** An Error stays the same object; anything else becomes the `cause` of one. */
export function toError(thrown: unknown): Error {
  if (isError(thrown)) return thrown
  const message = typeof thrown === 'string' ? thrown : `Failed with ${describeValue(thrown)}`
  return new Error(message, { cause: thrown })
}
