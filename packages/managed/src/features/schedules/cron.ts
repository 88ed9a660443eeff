// What people write for cron, turned into the one dialect that croner reads.

const NICKNAMES = new Map([
  ['@yearly', '0 0 1 1 *'],
  ['@annually', '0 0 1 1 *'],
  ['@monthly', '0 0 1 * *'],
  ['@weekly', '0 0 * * 0'],
  ['@daily', '0 0 * * *'],
  ['@midnight', '0 0 * * *'],
  ['@hourly', '0 * * * *'],
])
const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday']
const MONTHS = [
  ...['january', 'february', 'march', 'april', 'may', 'june', 'july', 'august'],
  ...['september', 'october', 'november', 'december'],
]
/** The greatest value of each of six fields. */
const GREATEST = [59, 59, 23, 31, 12, 6]

export function cronError(cron: string, why: string, cause?: unknown): RangeError {
  return new RangeError(`cron ${JSON.stringify(cron)} ${why}`, cause ? { cause } : undefined)
}

/**
 * Gives an expression that croner reads as a crontab would read `cron`.
 *
 * @throws RangeError if it has no reading, or two.
 */
export function patternOf(cron: string): string {
  const text = cron.trim()
  if (text.startsWith('@')) {
    const pattern = NICKNAMES.get(text.toLowerCase())
    if (pattern) return pattern
    throw cronError(
      cron,
      `must be one of ${[...NICKNAMES.keys()].join(', ')}, or have five or six fields`,
    )
  }
  // croner would take a text with a colon for one date, and has more forms than we promise.
  if (!/^[^\s:]+(\s+[^\s:]+){4,5}$/.test(text))
    throw cronError(cron, 'must have five or six fields')
  const written = text.split(/\s+/)
  const readings = twoReadings(written)
  if (readings) throw cronError(cron, `has two readings: ${readings}`)
  const fields = written.map((field, at) => plainField(field, at + 6 - written.length))
  return fields.join(' ')
}

/** `place` counts from the seconds. */
function plainField(field: string, place: number): string {
  // croner takes any step in a day for a choice of days, and fires when either of the two matches.
  if (field === '*/1' && (place === 3 || place === 5)) return '*'
  let plain = field
  if (place === 4) plain = shortNames(field, MONTHS)
  if (place === 5) plain = shortNames(field, WEEKDAYS)
  return plain.replace(/(^|[,+])(\d+|[a-z]{3})\//gi, `$1$2-${GREATEST[place]}/`)
}

function shortNames(field: string, names: readonly string[]): string {
  return field.replace(/[a-z]{4,}/gi, (word) =>
    names.some((name) => name.startsWith(word.toLowerCase())) ? word.slice(0, 3) : word,
  )
}

/** Names both readings of an expression that programs differ on, and how to write each. */
function twoReadings(fields: readonly string[]): string | undefined {
  const [day = '', , weekday = ''] = fields.slice(-3)
  const [dayAt, weekdayAt] = [fields.length - 3, fields.length - 1]
  const show = (all: readonly string[]): string => JSON.stringify(all.join(' '))
  const replacing = (at: number, field: string): string =>
    show(fields.map((other, index) => (index === at ? field : other)))

  if (fields.length === 6 && (fields[2] === '?' || fields[4] === '?' || /^\d{4}/.test(weekday))) {
    const starred = fields.map((field) => field.replace('?', '*'))
    const asAws = starred.slice(0, 5)
    asAws[4] = namedFromOne(asAws[4] as string)
    return `with the year last, as in AWS, write ${show(asAws)}; with the seconds first, write ${show(starred)}`
  }
  if (
    fields.length === 6 &&
    day === '?' &&
    namedFromOne(weekday) !== weekday &&
    !/(^|,)0/.test(weekday)
  ) {
    const [inQuartz, inCrontab] = [
      replacing(weekdayAt, namedFromOne(weekday)),
      replacing(dayAt, '*'),
    ]
    return `where 1 is Sunday, as in Quartz, write ${inQuartz}; where 1 is Monday, write ${inCrontab}`
  }

  const isEveryDay = (field: string): boolean => /^([*?](,|$)|\*\/1$)/.test(field)
  const isStarred = day.startsWith('*/') || weekday.startsWith('*/')
  if (isStarred && !isEveryDay(day) && !isEveryDay(weekday) && !weekday.startsWith('+')) {
    const either = [...fields]
    either[dayAt] = day.replace(/^\*/, '1-31')
    either[weekdayAt] = weekday.replace(/^\*/, '0-6')
    const both = replacing(weekdayAt, `+${weekday}`)
    return `for the days that match both day fields, as in a crontab, write ${both}; for those that match either, write ${show(either)}`
  }

  for (const [whole, start = '', step] of weekday.matchAll(/(?<![\w-])(\d|[a-z]{3,})\/(\d+)/gi)) {
    const first = /\d/.test(start)
      ? Number(start)
      : WEEKDAYS.findIndex((name) => name.startsWith(start.toLowerCase()))
    if (first <= 0 || first > 6 || (7 - first) % Number(step) !== 0) continue
    const until = (last: number): string =>
      replacing(weekdayAt, weekday.replace(whole, `${first}-${last}/${step}`))
    return `with Sunday, write ${until(7)}; without it, write ${until(6)}`
  }
  return undefined
}

/** Names the weekdays of a field that counts them from 1 for Sunday. */
function namedFromOne(weekday: string): string {
  return weekday.replace(/(?<![#/\d])[1-7](?!\d)/g, (number) =>
    (WEEKDAYS[Number(number) - 1] as string).slice(0, 3).toUpperCase(),
  )
}
