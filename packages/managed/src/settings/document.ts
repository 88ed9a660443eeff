import { distance } from 'fastest-levenshtein'
import { SettingsError, type SettingsLocation } from '../base/errors.js'

/** One key of a queue's section, as a file of either format wrote it. */
export interface Entry {
  /** The queue that it is for, or undefined if it is for all. */
  readonly queue: string | undefined
  readonly value: unknown
  readonly location: Required<SettingsLocation>
}

/** Takes a warning about a place in a file. */
export type Warn = (location: SettingsLocation, message: string) => void

/** Puts the place before a message: `app.ini:12: [queue] TYPE: …`. */
export function locate({ file, line, section, key }: SettingsLocation, message: string): string {
  const name = [section === undefined ? '' : `[${section}]`, key ?? ''].join(' ').trim()
  return [line === undefined ? file : `${file}:${line}`, name, message].filter(Boolean).join(': ')
}

/** A `SettingsError` whose message starts with the place. */
export function settingsError(location: SettingsLocation, message: string): SettingsError {
  return new SettingsError(locate(location, message), location)
}

/** Reads `queue` or `queue.NAME`, in any letter case. Any other section is not ours. */
export function parseSectionName(section: string): { queue: string | undefined } | undefined {
  const match = /^queue(?:\s*\.(.+))?$/is.exec(section)
  return match ? { queue: match[1]?.trim().replace(/^"(.+)"$/, '$1') } : undefined
}

/** Whether a name that is not ours was probably meant to be `queue` or `queue.NAME`. */
export function resemblesSection(name: string): boolean {
  const word = /^[a-z]*/i.exec(name)?.[0] ?? ''
  return distance(word.toLowerCase(), 'queue') <= 1 || /^q[eu]{3,4}s?$/i.test(word)
}
