import { createReadStream } from 'node:fs'
import { SettingsError } from '../base/errors.js'

const MAX_BYTES = 1024 * 1024

/** Reads a settings file of at most 1 MiB, in whichever encoding an editor saved it. */
export async function readText(file: string): Promise<string> {
  const chunks: Buffer[] = []
  try {
    // `end` is inclusive: one byte more than the limit tells a file that is over it.
    for await (const chunk of createReadStream(file, { end: MAX_BYTES })) chunks.push(chunk)
  } catch (cause) {
    throw new SettingsError(`${file}: cannot be read: ${(cause as Error).message}`, { file, cause })
  }
  const bytes = Buffer.concat(chunks)
  if (bytes.length > MAX_BYTES) {
    throw new SettingsError(`${file}: a settings file may be at most 1 MiB`, { file })
  }
  const text = decode(bytes)
  if (text.includes('\0')) {
    throw new SettingsError(`${file}: is not text in UTF-8 or UTF-16`, { file })
  }
  // Files that were joined together have a byte order mark at the start of each part.
  return text.replace(/\r\n?/g, '\n').replace(/^\uFEFF+/gm, '')
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes
  if ((first === 0xff && second === 0xfe) || second === 0) {
    return new TextDecoder('utf-16le').decode(bytes)
  }
  if ((first === 0xfe && second === 0xff) || first === 0) {
    return new TextDecoder('utf-16be').decode(bytes)
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    // Without `stream`, some releases of Node decode this as Latin-1, which lacks curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true })
  }
}
