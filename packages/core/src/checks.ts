/** A short rendering of any value for an error message. It runs none of the value's code. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80))
  if (typeof value === 'function') return 'a function'
  return typeof value === 'object' && value ? 'an object' : String(value)
}

/** The error for an option that is not what it must be. */
export function misuse(name: string, expected: string, value: unknown, Kind = TypeError): Error {
  return new Kind(`${name} must be ${expected}, got ${describeValue(value)}`)
}

/** Returns `value` if it is a number and `valid`. */
export function checkNumber(
  name: string,
  value: unknown,
  valid: boolean,
  expected: string,
): number {
  if (typeof value !== 'number') throw misuse(name, expected, value)
  if (!valid) throw misuse(name, expected, value, RangeError)
  return value
}

/** Returns `value` if it is an integer of at least `min`, or `Infinity`. Throws otherwise. */
export function checkCount(name: string, value: unknown, min = 1): number {
  const valid = typeof value === 'number' && value >= min && Math.floor(value) === value
  return valid ? value : checkNumber(name, value, false, `an integer of at least ${min}`)
}

/** Returns `value` if it is a time in milliseconds, from 0 to `Infinity`. Throws otherwise. */
export function checkDuration(name: string, value: unknown): number {
  return checkNumber(name, value, typeof value === 'number' && value >= 0, '0 or more milliseconds')
}

/** Returns `weight` if it is a positive integer that can fit under `limit`. */
export function checkWeight(weight: number, limit: number): number {
  if (checkCount('weight', weight) > limit || weight === Infinity) throw tooHeavy(weight, limit)
  return weight
}

/** The error for a weight that would wait for ever. */
export function tooHeavy(weight: number, limit: number): Error {
  return misuse('weight', `finite and within the limit of ${limit}`, weight, RangeError)
}

/** Returns `value` if it is a function. Throws a `TypeError` otherwise. */
export function checkFunction<T>(name: string, value: T): T {
  if (typeof value !== 'function') throw misuse(name, 'a function', value)
  return value
}

/** Returns `signal` if it is an `AbortSignal` or absent. Throws a `TypeError` otherwise. */
export function checkSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal != null && typeof signal.aborted !== 'boolean') {
    throw misuse('signal', 'an AbortSignal', signal)
  }
  return signal
}

/** Reads a limit for which absent, zero and negative all mean `fallback`. */
export function limitOr(name: string, value: number | undefined, fallback: number): number {
  const unset = value === undefined || (typeof value === 'number' && value <= 0)
  return unset ? fallback : checkCount(name, value)
}
