import { expect, test } from 'vitest'
import { findDeadLinks } from '../../tools/links.js'
import { checkout } from './checkout.js'

test('a link to a file, a heading or another host is alive', () => {
  const root = checkout({
    'README.md': ['[a](docs/a.md#giteas-appini) [b](docs/a.md#twice-1) [c](src) `[d](code.md)`'],
    'docs/a.md': ["# Gitea's `app.ini`", '## Twice', '## Twice', '<a id="row"></a>', ''],
    'docs/b.md': ['[a](./a.md#row) [b](https://example.com/x.md)', '', '<<< ../src/main.ts'],
    'src/main.ts': [],
    'node_modules/other/README.md': ['[not ours](gone.md)'],
  })
  expect(findDeadLinks(root)).toEqual([])
})

test('each dead link is named by file and line', () => {
  const root = checkout({
    'packages/x/README.md': ['# X', '', 'One', '[two](../../docs/a.md#nope) ![three](gone.png)'],
    'docs/a.md': [
      ...['| [a](#nope) |', '|---|', '| [b](../packages/x/README.md) [c](/a.md) |', ''],
      ...['<<< ../gone.ts', '', '  link: ./gone.md'],
    ],
  })
  expect(findDeadLinks(root)).toEqual([
    'packages/x/README.md:4: ../../docs/a.md#nope leads to no heading',
    'packages/x/README.md:4: gone.png leads to no file',
    'docs/a.md:1: #nope leads to no heading',
    'docs/a.md:3: ../packages/x/README.md leaves the site',
    'docs/a.md:3: /a.md is not relative',
    'docs/a.md:5: ../gone.ts leads to no file',
    'docs/a.md:7: ./gone.md leads to no file',
  ])
})
