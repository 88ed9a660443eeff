import { dirname, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { rejectUnknownOptions } from '../base/check-options.js'
import { checkText, describeSetting } from '../base/check-value.js'
import { SettingsError } from '../base/errors.js'
import { checkPostgresUrl } from '../drivers/postgres/address.js'
import { parseRedisUrl } from '../drivers/redis/address.js'
import { type Entry, locate, settingsError, type Warn } from './document.js'
import { isLevelUrl, warnOfGiteaMeanings } from './gitea.js'
import { parseIni } from './ini.js'
import { findKey, isGiteasOwn, isRetired, type Key, nearestKey } from './keys.js'
import { type Origin, origins } from './origins.js'
import { readText, UNREADABLE } from './read-text.js'
import { DEFAULTS } from './resolve.js'
import type { QueueSettings, Settings } from './settings.js'

/** Options of {@link loadSettings}. */
export interface LoadSettingsOptions {
  /**
   * Called for a key that is set twice, that Gitea has dropped, or that means something else in
   * Gitea. Default `process.emitWarning`.
   */
  onWarning?: ((message: string) => void) | undefined
}

interface Section {
  readonly values: QueueSettings
  readonly sources: Map<Key, Entry>
}

/**
 * Reads settings from an INI or JSON file of at most 1 MiB. A whole Gitea `app.ini` is valid: only
 * `[queue]` and `[queue.NAME]` are read. A relative `DATADIR` is taken from the file's directory.
 *
 * @throws `SettingsError` for an unknown key or a wrong value, with its place and what is allowed.
 */
export async function loadSettings(
  path: string | URL,
  options: LoadSettingsOptions = {},
): Promise<Settings> {
  const file = path instanceof URL ? fileURLToPath(path) : path
  checkText('path', file)
  const { onWarning = (message) => process.emitWarning(message, 'SettingsWarning') } = options
  rejectUnknownOptions('loadSettings', options, ['onWarning'])
  const warn: Warn = (location, message) => onWarning(locate(location, message))

  const text = await readText(file)
  // It may be a template that failed, and the defaults would put the items on the local disk.
  if (text.trim() === '')
    throw settingsError({ file }, 'is empty; for the defaults, write [queue], or {} in JSON')
  const isJson = /\.jsonc?$/i.test(file) || startsLikeJson(text)
  const entries = isJson ? await readJson(text, file, warn) : parseIni(text, file)

  const general: Section = { values: {}, sources: new Map() }
  const sections = new Map<string | undefined, Section>([[undefined, general]])
  for (const entry of entries) {
    checkReadable(entry)
    const key = findKey(entry.location.key)
    if (!key) {
      rejectUnlessGiteas(entry, isJson ? 'option' : 'ini', warn)
      continue
    }
    const section: Section = sections.get(entry.queue) ?? { values: {}, sources: new Map() }
    sections.set(entry.queue, section)
    const earlier = section.sources.get(key)?.location
    if (earlier) warn(entry.location, `was also set on line ${earlier.line}; this one wins`)
    section.sources.set(key, entry)
    setValue(section.values, key, readValue(key, entry))
  }

  for (const section of sections.values()) completeDebounce(section, general)
  warnOfGiteaMeanings(entries, warn)
  for (const section of sections.values()) checkAddress(section, general)
  for (const section of sections.values()) settleUnusedAddress(section, general)
  for (const section of sections.values()) origins.set(section.values, originsOf(section))
  sections.delete(undefined)
  const queues = Object.fromEntries([...sections].map(([name, { values }]) => [name, values]))
  return { queue: general.values, queues }
}

function checkReadable({ value, location }: Entry): void {
  const texts = [location.section, location.key, JSON.stringify(value)]
  if (!texts.some((text) => text.includes(UNREADABLE))) return
  throw settingsError(location, 'has bytes that are not valid UTF-8; save the file as UTF-8')
}

function rejectUnlessGiteas({ location }: Entry, style: 'ini' | 'option', warn: Warn): void {
  const { key } = location
  if (isGiteasOwn(key)) return
  if (!isRetired(key)) {
    throw settingsError(location, `is not a setting; the nearest is ${nearestKey(key, style)}`)
  }
  const why = 'workers come and go by themselves, up to MAX_WORKERS'
  warn(location, `is no longer a setting, and is ignored; ${why}`)
}

function startsLikeJson(text: string): boolean {
  const first = text.split('\n').find((line) => !/^\s*(\/\/|$)/.test(line)) ?? ''
  return /^\s*(\{|\/\*)/.test(first)
}

async function readJson(text: string, file: string, warn: Warn): Promise<Entry[]> {
  const { parseJson } = await import('./json.js')
  try {
    return parseJson(text, file, warn)
  } catch (error) {
    // The parser is recursive.
    throw error instanceof RangeError ? settingsError({ file }, 'nests too deeply') : error
  }
}

/** Gives undefined if the entry says nothing. */
function readValue(key: Key, { value, queue, location }: Entry): unknown {
  if (value === '' || value === null) return undefined
  if (typeof value === 'string' && /%\(\w+\)s/.test(value)) {
    throw settingsError(location, 'has a %(NAME)s, which only Gitea replaces; write out the value')
  }
  const read = key.reader.read(value)
  if (read === undefined || (!key.zeroIsDefault && (read as number) < 0)) {
    throw settingsError(location, `must be ${key.reader.allowed}, got ${describeSetting(value)}`)
  }
  if (key.option === 'dataDir') return resolve(dirname(location.file), read as string)
  if (!key.zeroIsDefault || (read as number) > 0) return read
  // A limit that is stored stays unless it is named.
  if (key.option === 'fleet' || key.option === 'perGroup') return Infinity
  // In a queue's own section the default has to be spelled out, to win over `[queue]`.
  if (queue === undefined) return undefined
  return key.field ? Infinity : (DEFAULTS as QueueSettings)[key.option]
}

function setValue(values: QueueSettings, { option, field }: Key, value: unknown): void {
  let whole = value
  if (field) {
    const fields = Object.entries({ ...(values[option] as object), [field]: value })
    const set = fields.filter(([, each]) => each !== undefined)
    whole = set.length > 0 ? Object.fromEntries(set) : undefined
  }
  if (whole === undefined) delete values[option]
  else Object.assign(values, { [option]: whole })
}

/** A longest wait means nothing without the wait itself, which may stand in `[queue]`. */
function completeDebounce({ values: { debounce }, sources }: Section, general: Section): void {
  if (!debounce || debounce.wait !== undefined) return
  const wait = general.values.debounce?.wait
  const { location } = sources.get(findKey('DEBOUNCE_MAX_WAIT') as Key) as Entry
  if (wait === undefined) throw settingsError(location, 'needs DEBOUNCE_WAIT (debounce.wait) too')
  debounce.wait = wait
}

/** An address is checked only where it will be used: Gitea keeps other things in `CONN_STR` too. */
function checkAddress(section: Section, general: Section): void {
  const type = section.values.type ?? general.values.type
  const { values, sources } = section.values.url === undefined ? general : section
  if (values.url === undefined) return
  try {
    if (type === 'redis') parseRedisUrl(values.url)
    if (type === 'postgres') checkPostgresUrl(values.url)
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error
    throw settingsError((sources.get(findKey('url') as Key) as Entry).location, error.message)
  }
}

/** A `CONN_STR` that is empty, or names a directory, is no address of a server. */
function settleUnusedAddress({ values, sources }: Section, general: Section): void {
  const entry = sources.get(findKey('url') as Key)
  if (!entry) return
  const hasType = (values.type ?? general.values.type) !== undefined
  if (isLevelUrl(values.url)) {
    if (!hasType && !(values.dataDir ?? general.values.dataDir)) {
      throw settingsError(entry.location, 'does not choose the directory; give its path as DATADIR')
    }
    delete values.url
  } else if (values.url === undefined && !hasType) {
    // It may be a variable that was not set. The open knows whether anything else names a store.
    values.url = undefined
  }
}

function originsOf({ sources }: Section): Map<string, Origin> {
  const found = new Map<string, Origin>()
  for (const [{ option, reader, zeroIsDefault }, { value, location }] of sources) {
    const meansDefault = zeroIsDefault === true && (reader.read(value) as number) <= 0
    found.set(option, { location, meansDefault })
  }
  return found
}
