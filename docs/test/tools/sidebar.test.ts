import { join } from 'node:path'
import { expect, test } from 'vitest'
import { sidebarOf } from '../../tools/sidebar.js'
import { checkout } from './checkout.js'

test('the sidebar holds every written page, under its title', () => {
  const site = join(checkout({ 'docs/index.md': [], 'docs/guide/a.md': ['# The `a`'] }), 'docs')
  expect(sidebarOf(site, { Guide: ['guide/a'] })).toEqual([
    { text: 'Guide', items: [{ text: 'The a', link: '/guide/a' }] },
  ])
  expect(() => sidebarOf(site, {})).toThrow('Not in the sidebar: guide/a')
  expect(() => sidebarOf(site, { Guide: ['guide/a', 'gone'] })).toThrow('gone.md')
})
