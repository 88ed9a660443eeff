import { createReadStream } from 'node:fs'
import { SettingsError } from '../base/errors.js'

const MAX_BYTES = 1024 * 1024
const ENCODING_BY_MARK: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' }

/** What stands in the text for bytes that could not be read. */
export const UNREADABLE = '\uFFFD'

/** Reads a settings file of at most 1 MiB: as its byte order mark says, or else as UTF-8. */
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
  // Files that were joined together have a byte order mark at the start of each part.
  const text = new TextDecoder(ENCODING_BY_MARK[bytes.toString('hex', 0, 2)])
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replace(/^\uFEFF+/gm, '')
  const nul = text.indexOf('\0')
  if (nul < 0) return text
  const line = text.slice(0, nul).split('\n').length
  const fault = 'is not text in UTF-8, or in UTF-16 with a byte order mark; save the file as UTF-8'
  throw new SettingsError(`${file}:${line}: ${fault}`, { file, line })
}
