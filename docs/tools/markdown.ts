import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import MarkdownIt from 'markdown-it'

export type Token = ReturnType<MarkdownIt['parse']>[number]

const parser = new MarkdownIt({ html: true })

export function parseMarkdown(file: string): Token[] {
  return parser.parse(readFileSync(file, 'utf8'), {})
}

/** What a reader sees of an inline token, without its markup. */
export function textOf(inline: Token | undefined): string {
  const shown = inline?.children?.filter(({ type }) => /^(text|code_inline)/.test(type)) ?? []
  return shown.map(({ content }) => content).join('')
}

export function titleOf(file: string): string {
  const tokens = parseMarkdown(file)
  return textOf(tokens[tokens.findIndex(({ tag }) => tag === 'h1') + 1])
}

/** The Markdown files under a directory, but for hidden, installed and built ones. */
export function markdownUnder(dir: string): string[] {
  return readdirSync(dir, { withFileTypes: true }).flatMap((entry) => {
    const path = join(dir, entry.name)
    if (/^(\.|node_modules$|dist$)/.test(entry.name)) return []
    if (entry.isDirectory()) return markdownUnder(path)
    return entry.name.endsWith('.md') ? [path] : []
  })
}

/** Every page of the site, and every README. */
export function manualOf(root: string): string[] {
  const readmes = markdownUnder(root).filter((file) => basename(file) === 'README.md')
  return [...new Set([...readmes, ...markdownUnder(join(root, 'docs'))])]
}
