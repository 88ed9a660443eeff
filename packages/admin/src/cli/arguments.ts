// Readers of the values on a command line. Each refusal says what the value must be.
import { InvalidArgumentError } from 'commander'
import { isOrigin } from '../http/guards.js'
import { type LimitName, parseLimit, parseTime } from '../shared/limits.js'

/** An unset shell variable must not quietly mean the default. */
export function filled(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.')
  return text
}

/** A URL would do as a path too: a push would make a directory of it, and an error would show it. */
export function path(text: string): string {
  if (!/^[\w+]{2,}:\/\//.test(text)) return filled(text)
  throw new InvalidArgumentError('It must be a path. A URL goes with --url or --admin.')
}

/** Makes a reader of a whole number in a range. */
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text)
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`
    throw new InvalidArgumentError(`It must be a whole number ${range}.`)
  }
}

/** Gives milliseconds. A bare number is that, as in code. */
export function time(text: string): number {
  const milliseconds = parseTime(/^\d+$/.test(text) ? `${text}ms` : text)
  if (milliseconds !== undefined) return milliseconds
  throw new InvalidArgumentError('It must be a time such as 500ms, 30s, 10m, 2h or 1d.')
}

/** Makes a reader of the value of a limit. */
export function limitValue(name: LimitName): (text: string) => unknown {
  return (text) => {
    try {
      return parseLimit(name, text)
    } catch (error) {
      throw new InvalidArgumentError((error as RangeError).message)
    }
  }
}

/** The number 7 and the string "7" are two keys, so a key is read as JSON where it is one of those. */
export function key(text: string): string | number {
  if (String(Number(text)) === text && Number.isFinite(Number(text))) return Number(text)
  if (!text.startsWith('"')) return filled(text)
  try {
    return JSON.parse(text)
  } catch {
    throw new InvalidArgumentError('With a quote at its start, it must be a string in JSON.')
  }
}

/** Gives the standard name of a text encoding. */
export function encoding(label: string): string {
  try {
    return new TextDecoder(label).encoding
  } catch {
    throw new InvalidArgumentError('It must be a name such as windows-1252 or shift_jis.')
  }
}

/** Adds one to those that the flag has given so far. */
export function origin(text: string, earlier: string[] = []): string[] {
  if (isOrigin(text)) return [...earlier, text]
  throw new InvalidArgumentError('It must be a scheme and a host, such as http://ops.example:8080.')
}
