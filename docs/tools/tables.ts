import type MarkdownIt from 'markdown-it'
import { textOf } from './markdown.js'

/** Gives each cell its column's heading, which a phone shows when it stacks a row's cells. */
export function labelCells(md: MarkdownIt): void {
  md.core.ruler.push('label-cells', ({ tokens }) => {
    let labels: string[] = []
    let column = 0
    for (const [index, token] of tokens.entries()) {
      if (token.type === 'table_open') labels = []
      if (token.type === 'tr_open') column = 0
      if (token.type === 'th_open') labels.push(textOf(tokens[index + 1]))
      if (token.type === 'td_open') token.attrSet('data-label', labels[column++] ?? '')
    }
  })
}
