import type { SettingsLocation } from '../base/errors.js'
import { type Entry, parseSectionName, resemblesSection, settingsError } from './document.js'
import { findKey } from './keys.js'

// This reads the dialect of Gitea's app.ini, which these packages do not. `ini`, `confbox` and
// `ini-api` cut a password at its `#`, and the first two nest a section at each dot of its name.
// `js-ini` keeps a comment after a value as part of it. All four take the lines of another section's
// multi-line value for settings, and none gives a key's line number for an error.

const QUOTES = [
  ['"""', '"""'],
  ['"', '"'],
  ["'", "'"],
  ['`', '`'],
  ['“', '”'],
  ['‘', '’'],
] as const

/** The keys of the queue sections. What stands in other sections is skipped, however it looks. */
export function parseIni(text: string, file: string): Entry[] {
  const entries: Entry[] = []
  const lines = text.split('\n')
  let section = ''
  let target: ReturnType<typeof parseSectionName>
  /** A key of ours above the first section. */
  let stray: SettingsLocation | undefined

  for (let index = 0; index < lines.length; index++) {
    const content = (lines[index] as string).trim()
    const line = index + 1
    if (content === '' || /^(;|#|\/\/)/.test(content)) continue

    if (content.startsWith('[')) {
      const header = /^\[(.*?)\]\s*(?:[;#].*)?$/.exec(content)
      if (!header && (target || /^\[\s*queue/i.test(content))) {
        throw settingsError({ file, line }, 'expected a section header such as [queue.NAME]')
      }
      section = header?.[1]?.trim() ?? ''
      target = parseSectionName(section)
      if (!target && resemblesSection(section)) {
        const fault = 'is not a section of queues; did you mean [queue] or [queue.NAME]?'
        throw settingsError({ file, line, section }, fault)
      }
      continue
    }

    const separator = content.search(/[=:]/)
    let raw = content.slice(separator + 1)
    const last = separator < 0 ? index : lastLineOfValue(raw.trim(), lines, index)
    raw = [raw, ...lines.slice(index + 1, last + 1)].join('\n')
    index = last

    const key = content
      .slice(0, Math.max(separator, 0))
      .trim()
      .replace(/^(["'`])(.*)\1$/, '$2')
    if (section === '' && findKey(key)) stray ??= { file, line, key }
    if (!target) continue
    // The line is not quoted in the message: it may hold a password.
    if (!/^[^\s/@]+( \w+)?$/.test(key) || content.startsWith('://', separator)) {
      throw settingsError({ file, line, section }, 'expected KEY = value')
    }
    const location = { file, line, section, key }
    entries.push({ queue: target.queue, value: unquote(raw, location), location })
  }
  if (stray && entries.length === 0) throw settingsError(stray, 'must stand under a line [queue]')
  return entries
}

/** A value in triple quotes or backticks may span lines, and those may look like sections. */
function lastLineOfValue(value: string, lines: readonly string[], first: number): number {
  const quote = ['"""', '`'].find((mark) => value.startsWith(mark))
  if (quote === undefined || value.includes(quote, quote.length)) return first
  for (let index = first + 1; index < lines.length; index++) {
    if (lines[index]?.includes(quote)) return index
  }
  return first
}

function unquote(raw: string, location: SettingsLocation): string {
  const value = raw.trim()
  const quotes = QUOTES.find(([open]) => value.startsWith(open))
  // A comment needs a space before it, so that a password may hold `#` or `;`.
  if (!quotes) return raw.replace(/\s[;#].*/s, '').trim()
  const [open, close] = quotes
  const end = value.indexOf(close, open.length)
  if (end < 0) throw settingsError(location, `the value has no closing ${close}`)
  if (!/^\s*(?:[;#]|$)/.test(value.slice(end + close.length))) {
    throw settingsError(location, `only a comment may follow the closing ${close}`)
  }
  return value.slice(open.length, end)
}
