import { join } from 'node:path'
import MarkdownIt from 'markdown-it'
import { expect, test } from 'vitest'
import { apiLinks, type Guides } from '../../tools/api-links.js'
import { checkout } from './checkout.js'

function renderer(guides: Guides) {
  const root = checkout({
    'docs/main.md': ['# Main'],
    'docs/other.md': ['# Other'],
    'docs/api/core/functions/map.md': [],
    'docs/api/core/classes/Pool.md': [],
  })
  const md = new MarkdownIt().use(apiLinks, join(root, 'docs'), guides)
  return (relativePath: string, text: string) => md.render(text, { relativePath })
}

test("a guide links its exports' names, but not in a heading or another link", () => {
  const render = renderer({ core: { main: ['map'] } })
  expect(render('main.md', '# `map`\n[`map`](x) `map` `Pool`').split('\n').slice(0, 2)).toEqual([
    '<h1><code>map</code></h1>',
    '<p><a href="x"><code>map</code></a> <a href="/api/core/functions/map.md"><code>map</code></a> <code>Pool</code></p>',
  ])
  expect(render('other.md', '`map`')).toBe('<p><code>map</code></p>\n')
})

test("an API page links to the guides that list it, or else to its module's first", () => {
  const render = renderer({ core: { main: [], other: ['map'] } })
  expect(render('api/core/functions/map.md', '# map')).toContain(
    'Guide: <a href="/other.md">Other</a></p>',
  )
  expect(render('api/core/classes/Pool.md', '# Pool')).toContain(
    'Guide: <a href="/main.md">Main</a></p>',
  )
})

test('a name that is no export, or a module with no guide, fails the build', () => {
  expect(() => renderer({ core: { main: ['gone'] } })).toThrow('gone, listed for main')
  expect(() => renderer({})('api/core/classes/Pool.md', '# Pool')).toThrow('No guide is listed')
})
