/**
 * A path with one character for each byte. A file's name need not be valid UTF-8, and in this form
 * any name survives a Map, JSON and the queue.
 */
export type BytePath = string

export function toBytePath(text: string): BytePath {
  return Buffer.from(text).toString('latin1')
}

export function bytesOf(path: BytePath): Buffer {
  return Buffer.from(path, 'latin1')
}

/** For people. Control characters are spelled out, so that a name cannot drive the terminal. */
export function printable(path: BytePath): string {
  return bytesOf(path)
    .toString()
    .replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)
}
