import { basename, join, relative, sep } from 'node:path'
import type MarkdownIt from 'markdown-it'
import { markdownUnder, type Token, titleOf } from './markdown.js'

/** For each module, the exports that each page of the manual explains. Its first page is its main one. */
export type Guides = Record<string, Record<string, string[]>>

interface Pair {
  guide: string
  name: string
  apiPage: string
}

/**
 * Links each guide to the API pages of its exports, and each API page to its guides. The Markdown
 * files cannot hold these links, because the API pages exist only on the built site.
 */
export function apiLinks(md: MarkdownIt, site: string, guides: Guides): void {
  const pairs = pairsOf(site, guides)
  const pageOf = (env: { relativePath?: string }) => env.relativePath?.replace(/\.md$/, '') ?? ''
  const exportsOf = (page: string) => pairs.filter(({ guide }) => guide === page)

  function guidesOf(apiPage: string): string[] {
    const listed = pairs.filter((pair) => pair.apiPage === apiPage).map(({ guide }) => guide)
    if (listed.length > 0) return listed
    if (apiPage === 'api/index') return ['guide/choose']
    const pages = Object.keys(guides[moduleOf(apiPage)] ?? {})
    if (pages.length === 0) throw new Error(`No guide is listed for the module of ${apiPage}`)
    return apiPage.endsWith('/index') ? pages : pages.slice(0, 1)
  }

  md.core.ruler.before('normalize', 'related-pages', (state) => {
    if (state.inlineMode) return
    const page = pageOf(state.env)
    if (page.startsWith('api/')) {
      const links = guidesOf(page).map((to) => `[${titleOf(join(site, `${to}.md`))}](/${to}.md)`)
      state.src = state.src.replace(
        /^# .*/m,
        (title) => `${title}\n\nGuide: ${links.join(' · ')}\n`,
      )
      return
    }
    const links = exportsOf(page).map(({ name, apiPage }) => `[\`${name}\`](/${apiPage}.md)`)
    if (links.length > 0) state.src += `\n\n---\n\nAPI reference: ${links.join(', ')}\n`
  })

  md.core.ruler.after('inline', 'exports', ({ tokens, env, Token }) => {
    const named = exportsOf(pageOf(env))
    for (const [index, inline] of tokens.entries()) {
      // A heading is a link already.
      if (!inline.children || tokens[index - 1]?.type === 'heading_open') continue
      let isInLink = false
      inline.children = inline.children.flatMap((child): Token[] => {
        if (child.type.startsWith('link_')) isInLink = child.type === 'link_open'
        const pair = child.type === 'code_inline' && named.find((p) => p.name === child.content)
        if (!pair || isInLink) return [child]
        const open = new Token('link_open', 'a', 1)
        open.attrSet('href', `/${pair.apiPage}.md`)
        return [open, child, new Token('link_close', 'a', -1)]
      })
    }
  })
}

/** Typedoc writes `api/MODULE/index` and `api/MODULE/KIND/NAME`. */
function moduleOf(apiPage: string): string {
  const parts = apiPage.split('/')
  return parts.slice(1, parts.at(-1) === 'index' ? -1 : -2).join('/')
}

function pairsOf(site: string, guides: Guides): Pair[] {
  const apiPages = markdownUnder(join(site, 'api')).map((file) =>
    relative(site, file).replaceAll(sep, '/').replace(/\.md$/, ''),
  )
  return Object.entries(guides).flatMap(([module, pages]) =>
    Object.entries(pages).flatMap(([guide, names]) =>
      names.map((name) => {
        const apiPage = apiPages.find((at) => moduleOf(at) === module && basename(at) === name)
        if (!apiPage) throw new Error(`${name}, listed for ${guide}, has no API page in ${module}`)
        return { guide, name, apiPage }
      }),
    ),
  )
}
