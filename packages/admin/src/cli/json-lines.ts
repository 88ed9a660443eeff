import { parseExactJson } from '../exact-json.js'
import { BadLine, type Line } from './lines.js'

const MAX_BATCH = 1000

/**
 * Checks that each line is one JSON value that can be stored as it is, and yields them in batches.
 * Blank lines are skipped.
 *
 * @throws `BadLine`, once every line before that one has been yielded.
 */
export async function* jsonBatches(groups: AsyncIterable<Line[]>): AsyncGenerator<Line[]> {
  for await (const group of groups) {
    const lines = group.filter(({ text }) => text.trim() !== '')
    let start = 0
    for (const [at, line] of lines.entries()) {
      const fault = faultOf(line)
      const end = fault ? at : at + 1
      const isComplete = fault || end === lines.length || end - start === MAX_BATCH
      if (isComplete && end > start) {
        yield lines.slice(start, end)
        start = end
      }
      if (fault) throw fault
    }
  }
}

function faultOf({ number, text }: Line): BadLine | undefined {
  try {
    parseExactJson(text)
    return undefined
  } catch (error) {
    const { message } = error as SyntaxError
    if (text.includes('\0')) {
      const advice = 'If it is UTF-16 with no byte order mark, add --encoding utf-16le or utf-16be'
      return new BadLine(number, `has a NUL byte. ${advice}`)
    }
    const isSpread = /^\s*[[{]\s*$|,\s*$/.test(text)
    const advice = isSpread ? '. Each line must hold one whole item, with no comma after it' : ''
    return new BadLine(number, message + advice)
  }
}
