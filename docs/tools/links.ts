import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import Slugger from 'github-slugger'
import { manualOf, parseMarkdown, textOf } from './markdown.js'

interface Link {
  target: string
  line: number
  /** Whether the site copies the target into the page, so that it may lie anywhere. */
  included?: boolean
}

/**
 * Describes each relative link in the manual that leads nowhere. VitePress alone would miss
 * anchors, included files and the READMEs. Links to other hosts are not followed.
 */
export function findDeadLinks(root: string): string[] {
  const site = join(root, 'docs') + sep
  const anchors = new Map<string, Set<string>>()

  function faultOf(file: string, { target, included }: Link): string | undefined {
    const [path = '', anchor] = target.split('#').map(decodeURIComponent)
    if (path.startsWith('/')) return 'is not relative'
    const to = path ? resolve(dirname(file), path) : file
    if (!existsSync(to)) return 'leads to no file'
    if (included) return undefined
    if (file.startsWith(site) && !to.startsWith(site)) return 'leaves the site'
    if (!anchor || !to.endsWith('.md')) return undefined
    if (!anchors.has(to)) anchors.set(to, anchorsOf(to))
    return anchors.get(to)?.has(anchor) ? undefined : 'leads to no heading'
  }

  return manualOf(root).flatMap((file) =>
    linksOf(file)
      .filter(({ target }) => !/^[a-z]+:/i.test(target))
      .flatMap((link) => {
        const fault = faultOf(file, link)
        return fault ? [`${relative(root, file)}:${link.line}: ${link.target} ${fault}`] : []
      }),
  )
}

function linksOf(file: string): Link[] {
  const links: Link[] = []
  let line = 1
  for (const { map, children } of parseMarkdown(file)) {
    if (map) line = map[0] + 1
    for (const child of children ?? []) {
      if (child.type === 'softbreak') line++
      const target = child.attrGet('href') ?? child.attrGet('src')
      if (target !== null) links.push({ target, line })
    }
  }
  // These two are VitePress's own: an included file, and a link in the front matter.
  for (const [index, text] of readFileSync(file, 'utf8').split('\n').entries()) {
    const [, kind, target] = /^\s*(<<<|link:) (\S+)/.exec(text) ?? []
    if (target) links.push({ target, line: index + 1, included: kind === '<<<' })
  }
  return links
}

/** The site makes its anchors as GitHub does, so that one link serves both. */
function anchorsOf(file: string): Set<string> {
  const slugger = new Slugger()
  const headings = parseMarkdown(file).flatMap(({ type }, index, tokens) =>
    type === 'heading_open' ? [slugger.slug(textOf(tokens[index + 1]))] : [],
  )
  const ids = [...readFileSync(file, 'utf8').matchAll(/<a id="([^"]+)"/g)].map(([, id = '']) => id)
  return new Set([...headings, ...ids])
}
