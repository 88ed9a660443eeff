import { readFileSync } from 'node:fs'
import type { Suite } from './suite.js'

/** A suite's page, or with none the page of the summary. */
export function pageUrl(suite?: Suite): URL {
  return new URL(`../../../docs/benchmarks${suite ? `/${suite.id}` : ''}.md`, import.meta.url)
}

export function readPage(suite?: Suite): string {
  return readFileSync(pageUrl(suite), 'utf8')
}

/**
 * Gives a suite's page with new reports, by case id, between the suite's markers.
 * With `keepOthers` the other cases keep their figures, which must be from the same conditions.
 */
export function updatePage(
  page: string,
  suite: Suite,
  conditions: string,
  reports: ReadonlyMap<string, string>,
  keepOthers: boolean,
): string {
  const section = findBlock(page, `suite ${suite.id}`)
  if (!section) {
    throw new Error(`The page needs <!-- suite ${suite.id} --> and <!-- /suite ${suite.id} -->`)
  }
  const cases = suite.cases.flatMap(({ id }) => {
    const earlier = keepOthers ? findBlock(section.body, `case ${id}`)?.body : undefined
    const report = reports.get(id) ?? earlier
    if (report === undefined) return []
    if (!reports.has(id) && !section.body.startsWith(conditions)) {
      throw new Error(`The machine or a version differs from the page's: save all of ${suite.id}`)
    }
    return [`<!-- case ${id} -->\n\n${report}\n\n<!-- /case ${id} -->`]
  })
  return fillBlock(page, section, [conditions, ...cases].join('\n\n'))
}

/** What stands between `<!-- NAME -->` and `<!-- /NAME -->`. */
interface Block {
  readonly start: number
  readonly end: number
  readonly body: string
}

export function findBlock(text: string, name: string): Block | undefined {
  const opening = `<!-- ${name} -->`
  if (!text.includes(opening)) return undefined
  const start = text.indexOf(opening) + opening.length
  const end = text.indexOf(`<!-- /${name} -->`, start)
  return end < 0 ? undefined : { start, end, body: text.slice(start, end).trim() }
}

export function fillBlock(text: string, { start, end }: Block, body: string): string {
  return `${text.slice(0, start)}\n\n${body}\n\n${text.slice(end)}`
}
