import type MarkdownIt from 'markdown-it'
import { type Token, textOf } from './markdown.js'

const METRIC = /^(.+) \((.+), ((?:lower|higher) is better)\)$/

/**
 * Draws each table that the benchmark harness wrote as bars, and folds the table away below them.
 * `isOurs` says which contenders get the site's colour.
 */
export function charts(md: MarkdownIt, isOurs: (contender: string) => boolean): void {
  const escapeHtml = md.utils.escapeHtml

  function draw([header = [], ...rows]: string[][]): string | undefined {
    const [, name, unit, direction] = METRIC.exec(header[1] ?? '') ?? []
    if (header[0] !== 'contender' || !name) return undefined
    const largest = Math.max(...rows.flatMap((row) => row.slice(1).map(toNumber)))
    const percent = (figure: string): string =>
      `${(largest > 0 ? (100 * Math.max(0, toNumber(figure))) / largest : 0).toFixed(1)}%`

    const bars = rows.map(([contender = '', median = '', lowest = '', highest = '']) => {
      const style = `--median:${percent(median)};--low:${percent(lowest)};--high:${percent(highest)}`
      const label = `<span>${escapeHtml(contender)}</span>`
      const bar = `<span class="bar" style="${style}"></span>`
      const kind = isOurs(contender) ? 'row ours' : 'row'
      return `<div class="${kind}">${label}${bar}<span>${escapeHtml(median)}</span></div>`
    })
    const caption = `<b>${escapeHtml(`${name} (${unit})`)}</b>, ${direction}`
    return `<figure class="chart" v-pre><figcaption>${caption}</figcaption>${bars.join('')}</figure>`
  }

  md.core.ruler.push('charts', ({ tokens, Token }) => {
    const html = (content: string): Token =>
      Object.assign(new Token('html_block', '', 0), { content })
    // From the end, so that what is inserted moves no table that is still to come.
    for (let start = tokens.length - 1, end = 0; start >= 0; start--) {
      if (tokens[start]?.type === 'table_close') end = start
      const chart = tokens[start]?.type === 'table_open' && draw(cellsOf(tokens.slice(start, end)))
      if (!chart) continue
      const summary = '<summary>Figures; a thin line spans the lowest and highest</summary>'
      tokens.splice(end + 1, 0, html('</details>\n'))
      tokens.splice(start, 0, html(`${chart}<details class="figures">${summary}\n`))
    }
  })
}

function cellsOf(table: Token[]): string[][] {
  const rows: string[][] = []
  for (const token of table) {
    if (token.type === 'tr_open') rows.push([])
    if (token.type === 'inline') rows.at(-1)?.push(textOf(token))
  }
  return rows
}

function toNumber(figure: string): number {
  const number = Number(figure.replaceAll(',', '') || Number.NaN)
  if (!Number.isFinite(number)) throw new Error(`Cannot chart "${figure}": it is not a number`)
  return number
}
