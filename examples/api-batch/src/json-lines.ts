import { isUtf8 } from 'node:buffer'
import { createReadStream } from 'node:fs'
import { createInterface } from 'node:readline'
import { Readable } from 'node:stream'
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js'
import { attempt, err, ok, type Result } from '@pool/result'

export interface Line {
  /** As an editor counts them, from 1. */
  number: number
  /** The line's own text, since parsing it and writing it again would round large numbers. */
  json: Result<string>
}

/** Reads the lines that are not blank. A bad one is an `Err`, and costs none of the others. */
export async function* readJsonLines(path: string): AsyncGenerator<Line> {
  const input = Readable.from(asUtf8(createReadStream(path)))
  let number = 0
  try {
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      number++
      const bytes = Buffer.from(line, 'latin1')
      // This also trims a byte-order mark, which joining two files leaves in the middle.
      const text = bytes.toString().trim()
      if (!isUtf8(bytes)) yield { number, json: err(new Error('Not UTF-8: save the file as that')) }
      else if (text) yield { number, json: checkObject(text) }
    }
  } finally {
    input.destroy()
  }
}

/** Gives a character for each byte of UTF-8, so that each line can be decoded on its own. */
async function* asUtf8(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let utf16: InstanceType<typeof TextDecoder> | null | undefined
  for await (const chunk of chunks) {
    // Windows PowerShell's `>` writes UTF-16, with a byte-order mark.
    if (utf16 === undefined) {
      const encoding = getBOMEncoding(chunk)
      utf16 = encoding?.startsWith('utf-16') ? new TextDecoder(encoding, { fatal: true }) : null
    }
    yield (utf16 ? Buffer.from(utf16.decode(chunk, { stream: true })) : chunk).toString('latin1')
  }
  utf16?.decode()
}

function checkObject(text: string): Result<string> {
  return attempt(() => JSON.parse(text))
    .mapErr(({ message }) => new Error(`Not JSON, one object a line: ${message}`))
    .andThen(() => (text.startsWith('{') ? ok(text) : err(new Error('Not one JSON object'))))
}
