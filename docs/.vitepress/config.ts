import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { slug } from 'github-slugger'
import { defineConfig } from 'vitepress'
import { apiLinks } from '../tools/api-links.js'
import { charts } from '../tools/charts.js'
import { findDeadLinks } from '../tools/links.js'
import { sidebarOf } from '../tools/sidebar.js'
import { labelCells } from '../tools/tables.js'
import { guides } from './guides.js'
import { search } from './search.js'

const fromDocs = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url))
const readJson = (path: string) => JSON.parse(readFileSync(fromDocs(path), 'utf8'))

const deadLinks = findDeadLinks(fromDocs('..'))
if (deadLinks.length > 0) throw new Error(`Dead links:\n${deadLinks.join('\n')}`)

const manual = sidebarOf(fromDocs(''), {
  Begin: ['guide/start', 'guide/choose', 'guide/examples'],
  'In process': ['core', 'limited-services', 'result', 'virtual', 'threads'].map(
    (page) => `guide/${page}`,
  ),
  Queues: [
    'jobs',
    'steps',
    'running-jobs',
    'schedules',
    'dependencies',
    'batches',
    'managed',
    'tenants',
    'transactions',
    'frameworks',
    'testing',
  ].map((page) => `guide/${page}`),
  'In production': ['deploying', 'fleet', 'dashboard', 'admin', 'tracing', 'scaling', 'moving'].map(
    (page) => `guide/${page}`,
  ),
  Stores: ['stores/leveldb', 'stores/redis', 'stores/postgres'],
  Reference: [
    ...[
      'guarantees',
      'jobs',
      'failures',
      'audit',
      'settings',
      'errors',
      'formats',
      'platforms',
    ].map((page) => `reference/${page}`),
  ],
  Benchmarks: [
    'benchmarks',
    ...['jobs', 'postgres', 'steps', 'batches', 'in-process', 'threads'].map(
      (suite) => `benchmarks/${suite}`,
    ),
  ],
  'Coming from': [
    'from/p-limit',
    'from/neverthrow',
    'from/bullmq',
    'from/pg-boss',
    'from/workflow-engines',
    'from/go',
  ],
  Project: ['architecture', 'contributing'],
})

/** How the names of the benchmarks' contenders begin, if they are not ours. */
const peers = [
  ...Object.keys(readJson('../bench/package.json').dependencies).filter((n) => !/^@pool/.test(n)),
  ...['graphile-worker', 'pg-boss', 'pMap', 'DBOS', 'release '],
]
const isOurs = (contender: string): boolean => !peers.some((peer) => contender.startsWith(peer))

export default defineConfig({
  title: 'pool',
  description: readJson('../package.json').description,
  head: [['link', { rel: 'icon', href: '/icon.svg' }]],
  // One file for the sidebars, which would otherwise be repeated in every page.
  metaChunk: true,
  // The search index is one chunk, which loads only when someone searches.
  vite: { build: { chunkSizeWarningLimit: 1500 } },
  markdown: {
    anchor: { slugify: (text) => slug(text) },
    attrs: { disable: true },
    config(md) {
      apiLinks(md as never, fromDocs(''), guides)
      charts(md as never, isOurs)
      labelCells(md as never)
    },
  },
  themeConfig: {
    logo: { src: '/icon.svg', alt: '' },
    nav: [
      { text: 'Manual', link: '/guide/start', activeMatch: '^/(?!api/|benchmarks|$)' },
      { text: 'API', link: '/api/', activeMatch: '^/api/' },
      { text: 'Benchmarks', link: '/benchmarks', activeMatch: '^/benchmarks' },
    ],
    sidebar: { '/api/': readJson('api/typedoc-sidebar.json'), '/': manual },
    outline: [2, 3],
    search: { provider: 'local', options: search },
  },
})
