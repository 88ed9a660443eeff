import { shorten } from './shared/wording.js'

/** No queue takes an item that nests deeper. */
const MAX_ITEM_DEPTH = 128
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y
const BEFORE_VALUE = /\s*:/y

/**
 * `JSON.parse`, but where that would quietly round a number or drop a repeated key, this throws a
 * `SyntaxError` too, as it does for text that nests deeper than `maxDepth`. The message reads on
 * from a subject such as "line 3".
 */
export function parseExactJson(text: string, maxDepth: number = MAX_ITEM_DEPTH): unknown {
  checkDepth(text, maxDepth)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (cause) {
    throw new SyntaxError(`is not JSON: ${(cause as Error).message}`, { cause })
  }
  // The text is known to be well formed, so telling its tokens apart is all that is left.
  const openObjects: Set<string>[] = []
  for (let at = 0; at < text.length; ) {
    const character = text.charAt(at)
    if (character === '"') {
      const end = endOfString(text, at)
      BEFORE_VALUE.lastIndex = end
      if (BEFORE_VALUE.test(text)) addKey(openObjects.at(-1) as Set<string>, text.slice(at, end))
      at = end
    } else if (character === '-' || (character >= '0' && character <= '9')) {
      NUMBER.lastIndex = at
      NUMBER.test(text)
      checkNumber(text.slice(at, NUMBER.lastIndex))
      at = NUMBER.lastIndex
    } else {
      if (character === '{') openObjects.push(new Set())
      if (character === '}') openObjects.pop()
      at++
    }
  }
  return value
}

/** Comes before the parse, which takes seconds and hundreds of megabytes over a run of brackets. */
function checkDepth(text: string, maxDepth: number): void {
  let depth = 0
  for (let at = 0; at < text.length; ) {
    const character = text[at]
    at = character === '"' ? endOfString(text, at) : at + 1
    if (character === '[' || character === '{') depth++
    else if (character === ']' || character === '}') depth--
    if (depth > maxDepth) throw new SyntaxError(`nests deeper than ${maxDepth} levels`)
  }
}

function endOfString(text: string, start: number): number {
  let at = start + 1
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1
  return at + 1
}

function addKey(keys: Set<string>, quoted: string): void {
  const key: string = quoted.includes('\\') ? JSON.parse(quoted) : quoted.slice(1, -1)
  if (keys.has(key)) {
    throw new SyntaxError(`has the key ${shorten(quoted, 60)} twice, and one value would be lost`)
  }
  keys.add(key)
}

function checkNumber(written: string): void {
  const stored = JSON.stringify(Number(written))
  if (stored === written || (stored !== 'null' && decimal(stored) === decimal(written))) return
  const problem = stored === 'null' ? 'is too large to store' : `would be stored as ${stored}`
  throw new SyntaxError(
    `has the number ${shorten(written, 60)}, which ${problem}. Put it in quotes to keep it as text`,
  )
}

/** One spelling for each decimal value: its sign, its significant digits and their exponent. */
function decimal(number: string): string {
  const [mantissa = '', exponent = '0'] = number.toLowerCase().split('e')
  const sign = mantissa.startsWith('-') ? '-' : ''
  const [whole = '', fraction = ''] = mantissa.slice(sign.length).split('.')
  const digits = whole + fraction
  const first = digits.search(/[1-9]/)
  if (first < 0) return `${sign}0`
  let end = digits.length
  while (digits[end - 1] === '0') end--
  return `${sign}${digits.slice(first, end)}e${Number(exponent) + whole.length - first}`
}
