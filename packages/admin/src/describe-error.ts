import { inspect } from 'node:util'
import { shorten } from './shared/wording.js'

const MAX_LENGTH = 1000

/** A name and a message of bounded length for whatever was thrown. */
export function describeError(thrown: unknown): { name: string; message: string } {
  const { name, message } = Object(thrown) as { name?: unknown; message?: unknown }
  const text = [message, thrown].find((value) => typeof value === 'string') ?? inspect(thrown)
  return {
    name: typeof name === 'string' ? shorten(name, MAX_LENGTH) : 'Error',
    message: shorten(text, MAX_LENGTH),
  }
}
