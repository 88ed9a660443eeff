import { checkDuration, describeValue } from '@pool/core/extend'

/** Throws if a value is wrong. It may give a copy to keep in its place. */
export type Check<V = unknown> = (name: string, value: unknown) => V

/** As `describeValue`, but a Redis address that was put in the wrong place keeps its password. */
export function describeSetting(value: unknown): string {
  const secret = typeof value === 'string' && /:.*@|password=/is.test(value.slice(0, 2000))
  return secret ? 'an address that may hold a password' : describeValue(value)
}

/** Whether a value can be a path. A URL would do as one too, and its items would stay on this disk. */
export function isPath(value: unknown): value is string {
  return typeof value === 'string' && value !== '' && !/^[\w+]{2,}:\/\//.test(value)
}

/** Makes a check that says what was `expected` of a value that fails `test`. */
export function must(expected: string, test: (value: unknown) => boolean): Check {
  return (name, value) => {
    if (!test(value))
      throw new TypeError(`${name} must be ${expected}, got ${describeSetting(value)}`)
  }
}

/** Throws unless the value is a string with something in it. */
export const checkText = must('a non-empty string', (value) => typeof value === 'string' && !!value)
/** Throws unless the value is true or false. */
export const checkFlag = must('true or false', (value) => typeof value === 'boolean')
/** Throws unless the value is an object. */
export const checkObject = must(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
)

/** Returns a time that a store can keep: any but Infinity. */
export function checkDelay(name: string, value: unknown): number {
  const ms = checkDuration(name, value)
  if (ms === Infinity) throw new RangeError(`${name} must be finite, got Infinity`)
  return ms
}

/** Throws if a time is 0. */
export function checkAboveZero(name: string, ms: number): void {
  if (ms === 0) throw new RangeError(`${name} must be above 0 milliseconds, got 0`)
}
