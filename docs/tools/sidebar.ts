import { join, relative, sep } from 'node:path'
import type { DefaultTheme } from 'vitepress'
import { markdownUnder, titleOf } from './markdown.js'

/** Lists each section's pages by their titles, and throws if a written page is left out. */
export function sidebarOf(
  site: string,
  sections: Record<string, string[]>,
): DefaultTheme.SidebarItem[] {
  const listed = Object.values(sections).flat()
  const missing = markdownUnder(site)
    .map((file) => relative(site, file).replaceAll(sep, '/').slice(0, -'.md'.length))
    .filter((page) => page !== 'index' && !page.startsWith('api/') && !listed.includes(page))
  if (missing.length > 0) throw new Error(`Not in the sidebar: ${missing.join(', ')}`)

  return Object.entries(sections).map(([text, pages]) => ({
    text,
    items: pages.map((page) => ({ text: titleOf(join(site, `${page}.md`)), link: `/${page}` })),
  }))
}
