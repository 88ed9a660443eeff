import { Readable } from 'node:stream'
import { expect, test } from 'vitest'
import { jsonBatches } from '../../src/cli/json-lines.js'
import { BadLine, MAX_LINE_BYTES, readLines } from '../../src/cli/lines.js'
import { range } from '../support/queues.js'

// U+0A0D, U+0D0A and U+010A hold the bytes of line ends in UTF-16. U+2028 is no line end in JSON.
const LINES = ['{"to":"zoë €"}', '"\u0a0d\u0d0a\u010a\u2028😀"', '7']
const TEXT = `${LINES.join('\n')}\n`
const utf16 = (text: string) => Buffer.from(text, 'utf16le')

async function read(chunks: Iterable<Buffer>, encoding?: string) {
  const lines = []
  try {
    for await (const batch of jsonBatches(readLines(Readable.from(chunks), encoding))) {
      lines.push(...batch)
    }
  } catch (error) {
    if (!(error instanceof BadLine)) throw error
    return { lines, fault: `${error.number} ${error.message}` }
  }
  return { lines }
}

const cut = (bytes: Buffer, size: number) =>
  range(Math.ceil(bytes.length / size)).map((at) => bytes.subarray(at * size, (at + 1) * size))

test.each([
  ['plain', Buffer.from(TEXT)],
  ['with no final newline', Buffer.from(TEXT.trimEnd())],
  ['with CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['with CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['with a BOM', Buffer.from(`\ufeff${TEXT}`)],
  ['with a BOM on each part', Buffer.from(LINES.map((line) => `\ufeff${line}\n`).join(''))],
  ['with Ctrl-Z at its end', Buffer.from(`${TEXT}\u001a`)],
  ['with Ctrl-Z right after its last item', Buffer.from(`${TEXT.trimEnd()}\u001a`)],
  ['in UTF-16LE', utf16(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['in UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
])('a file %s reads the same, however it is cut into chunks', async (_, bytes) => {
  const lines = LINES.map((text, at) => ({ text, number: at + 1 }))
  for (const size of [1, 2, 3, 7, 1000]) expect(await read(cut(bytes, size))).toEqual({ lines })
})

test('blank lines are skipped, and still counted', async () => {
  expect(await read([Buffer.from('\r\n \t\r\n1\r\n\r\n{\r\n2')])).toEqual({
    lines: [{ number: 3, text: '1' }],
    fault: expect.stringMatching(/^5 is not JSON.*one whole item/),
  })
})

test('input of no bytes, or of one, is read', async () => {
  expect(await read([])).toEqual({ lines: [] })
  expect(await read([Buffer.from('7')])).toEqual({ lines: [{ number: 1, text: '7' }] })
})

test('a byte that is not UTF-8 is blamed on its line, unless the encoding is named', async () => {
  const bytes = Buffer.from('1\n"\x80 \xeb"\n', 'latin1')
  expect(await read([bytes])).toEqual({
    lines: [{ number: 1, text: '1' }],
    fault: expect.stringMatching(/^2 is not valid UTF-8.*--encoding/),
  })
  expect((await read([bytes], 'windows-1252')).lines[1]?.text).toBe('"€ ë"')
})

test('UTF-16 with no byte order mark is not guessed at, and is read once it is named', async () => {
  for (const [name, bytes] of Object.entries({ le: utf16(TEXT), be: utf16(TEXT).swap16() })) {
    expect(await read([bytes])).toEqual({
      lines: [],
      fault: expect.stringMatching(/^1 .*--encoding/),
    })
    expect((await read([bytes], `utf-16${name}`)).lines.map(({ text }) => text)).toEqual(LINES)
  }
  expect((await read([utf16('1\n')])).fault).toMatch(/^1 has a NUL byte.*utf-16le/)
})

test('a byte order mark wins over the encoding that is named, however it is cut', async () => {
  const { lines } = await read(cut(Buffer.from('\ufeff"é"'), 2), 'windows-1252')
  expect(lines).toEqual([{ number: 1, text: '"é"' }])
})

test('UTF-16 that stops in the middle of a character is refused', async () => {
  expect((await read([utf16('\ufeff1\n23').subarray(0, -1)])).fault).toMatch(
    /^2 is not valid UTF-16LE/,
  )
})

test('a line that never ends is refused at the limit', async () => {
  let sent = 0
  function* endless() {
    yield Buffer.from('1\n"')
    for (; ; sent += 2 ** 16) yield Buffer.alloc(2 ** 16, 'x')
  }
  expect(await read(endless())).toEqual({
    lines: [{ number: 1, text: '1' }],
    fault: '2 is longer than 8 MiB',
  })
  expect(sent).toBeLessThan(1.2 * MAX_LINE_BYTES)
})
