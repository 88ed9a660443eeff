import { useEffect } from 'preact/hooks'
import { formatCount, formatDuration, printable, shortenName } from '../shared/wording.js'
import { useCell } from './cell.js'
import { link } from './resource.js'

/** A user's text, with its lines kept and its control characters spelled out. */
export function shown(text: string): string {
  return text
    .split(/\r?\n/)
    .map((line) => printable(line.replaceAll('\t', '  ')))
    .join('\n')
}

/** A name or an id on one line. Of a long one it keeps both ends. */
export function nameOf(name: string): string {
  return printable(shortenName(name, 100))
}

/** A count that is unknown while the store is down. */
export function countOf(count: number | null): string {
  return count === null ? '–' : formatCount(count)
}

/** A time in the reader's zone. */
export function timeOf(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { timeZoneName: 'short' })
}

/** The same, with how far off it is. */
export function deadlineOf(iso: string): string {
  const left = Date.parse(iso) - Date.now()
  return `${timeOf(iso)} (${left < 0 ? `${formatDuration(-left)} ago` : `in ${formatDuration(left)}`})`
}

/** How long it was from one time to another. */
export function elapsedOf(from: string, to: string): string {
  const time = Math.max(0, Date.parse(to) - Date.parse(from))
  if (time < 1000) return `${time} ms`
  return time < 10_000 ? `${(time / 1000).toFixed(1)} s` : formatDuration(time)
}

/** Sets the title of the tab. One that is out of date must not reassure. */
export function useTitle(title: string | undefined): void {
  const isOffline = useCell(link).state === 'offline'
  const first = isOffline ? 'Not connected' : title
  useEffect(() => {
    document.title = first ? `${printable(first)} · Queues` : 'Queues'
  }, [first])
}
