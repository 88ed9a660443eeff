import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js'
import { MEBIBYTE } from '../http/body.js'

export const MAX_LINE_BYTES = 8 * MEBIBYTE

const LONGEST_MARK = 3
const CR = 0x0d
const LF = 0x0a

export interface Line {
  /** Counted from 1, as an editor does. */
  readonly number: number
  readonly text: string
}

/** A line that cannot be used. The message reads on from "Line 3". */
export class BadLine extends Error {
  readonly number: number

  constructor(number: number, message: string) {
    super(message)
    this.number = number
  }
}

/**
 * Reads lines of text in constant memory, and yields those of each chunk as soon as it has come.
 * Lines end in LF, CRLF or CR. The text is as its byte order mark says, or else in `encoding`.
 * Lines are found among the bytes and decoded one by one, so that a bad byte is blamed on its own line.
 * Those before `fromLine` are only counted, so nothing in them can be a fault.
 *
 * @throws `BadLine`, once every line before that one has been yielded.
 */
export async function* readLines(
  chunks: AsyncIterable<Buffer>,
  encoding = 'utf-8',
  fromLine = 1,
): AsyncGenerator<Line[]> {
  let splitter: Splitter | undefined
  let start = Buffer.alloc(0)
  for await (const chunk of chunks) {
    if (!splitter) {
      start = Buffer.concat([start, chunk])
      // No mark holds a line end, and a short first line must not wait for the next.
      if (start.length < LONGEST_MARK && !start.includes(LF)) continue
      splitter = new Splitter(getBOMEncoding(start) ?? encoding, fromLine)
      yield* gather(splitter.feed(start))
    } else {
      yield* gather(splitter.feed(chunk))
    }
  }
  if (!splitter) {
    splitter = new Splitter(getBOMEncoding(start) ?? encoding, fromLine)
    yield* gather(splitter.feed(start))
  }
  yield* gather(splitter.end())
}

function* gather(lines: Iterable<Line>): Generator<Line[]> {
  const gathered: Line[] = []
  try {
    for (const line of lines) gathered.push(line)
  } finally {
    if (gathered.length > 0) yield gathered
  }
}

class Splitter {
  readonly #decoder: InstanceType<typeof TextDecoder>
  readonly #unitSize: number
  readonly #fromLine: number
  /** The start of a line that has not ended yet. */
  #pieces: Buffer[] = []
  #size = 0
  /** Half of a UTF-16 unit that a chunk cut in two. */
  #stray: Buffer = Buffer.alloc(0)
  #afterCR = false
  #number = 1

  constructor(encoding: string, fromLine: number) {
    this.#fromLine = fromLine
    this.#decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true })
    this.#unitSize = this.#decoder.encoding.startsWith('utf-16') ? 2 : 1
  }

  *feed(chunk: Buffer): Generator<Line> {
    const bytes = this.#stray.length > 0 ? Buffer.concat([this.#stray, chunk]) : chunk
    const size = this.#unitSize
    const end = bytes.length - (bytes.length % size)
    const isBigEndian = this.#decoder.encoding === 'utf-16be'
    this.#stray = bytes.subarray(end)
    let start = 0
    for (let at = 0; at < end; at += size) {
      let unit = bytes[at]
      if (size === 2) unit = isBigEndian ? bytes.readUInt16BE(at) : bytes.readUInt16LE(at)
      const endsCRLF = unit === LF && this.#afterCR
      this.#afterCR = unit === CR
      if (unit !== LF && unit !== CR) continue
      this.#keep(bytes.subarray(start, at))
      start = at + size
      if (endsCRLF) continue
      if (this.#number < this.#fromLine) this.#number++
      else yield this.#takeLine()
    }
    this.#keep(bytes.subarray(start, end))
  }

  *end(): Generator<Line> {
    this.#keep(this.#stray)
    if (this.#size > 0) yield this.#takeLine()
  }

  #keep(piece: Buffer): void {
    if (this.#number < this.#fromLine) return
    this.#pieces.push(piece)
    this.#size += piece.length
    if (this.#size <= MAX_LINE_BYTES) return
    throw new BadLine(this.#number, `is longer than ${MAX_LINE_BYTES / MEBIBYTE} MiB`)
  }

  #takeLine(): Line {
    const bytes = Buffer.concat(this.#pieces)
    this.#pieces = []
    this.#size = 0
    // Files that were joined together have a byte order mark at the start of each part.
    const text = this.#decode(bytes).replace(/^\uFEFF+/, '')
    // Some Windows tools end a file with Ctrl-Z.
    return { text: text.endsWith('\u001a') ? text.slice(0, -1) : text, number: this.#number++ }
  }

  #decode(bytes: Buffer): string {
    const decoder = this.#decoder
    try {
      if (decoder.encoding === 'utf-8') return decoder.decode(bytes)
      // Unless it streams, Node 20 decodes windows-1252 as Latin-1, which has no € or curly quotes.
      return decoder.decode(bytes, { stream: true }) + decoder.decode()
    } catch {
      const advice = 'Save the file as UTF-8, or name its encoding, as in --encoding windows-1252'
      throw new BadLine(this.#number, `is not valid ${decoder.encoding.toUpperCase()}. ${advice}`)
    }
  }
}
