import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { executablePath, useBrowser } from '../../packages/admin/test/support/browser.js'

const docs = fileURLToPath(new URL('..', import.meta.url))
const dist = join(docs, '.vitepress/dist')
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
}
let pages: string[]

beforeAll(async () => {
  // Vitest's NODE_ENV would make it a development build.
  const env = { ...process.env, NODE_ENV: 'production' }
  await promisify(execFile)(process.execPath, ['tools/build.js'], { cwd: docs, env })
  pages = readdirSync(dist, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.html'))
    .map((file) => `/${file.replaceAll('\\', '/')}`)
}, 900_000)

/** A page without the navigation around it. */
function contentOf(page: string): string {
  return /<main.*<\/main>/s.exec(readFileSync(join(dist, page), 'utf8'))?.[0] ?? ''
}

test('every API page links to the manual', () => {
  const api = pages.filter((page) => page.startsWith('/api/'))
  expect(api).toContain('/api/managed/functions/openJobQueue.html')
  expect(api.filter((page) => !/href="\/(guide|stores|reference)\//.test(contentOf(page)))).toEqual(
    [],
  )
})

test.for([
  ['/guide/jobs.html', '/api/managed/functions/openJobQueue.html'],
  ['/guide/core.html', '/api/core/classes/Pool.html'],
  ['/guide/tracing.html', '/api/managed/otel/functions/openTelemetry.html'],
] as const)('%s and %s link to each other', ([guide, api]) => {
  expect(contentOf(guide)).toContain(`href="${api}"`)
  expect(contentOf(api)).toContain(`href="${guide}"`)
})

test.for(['core', 'result', 'virtual', 'managed', 'threads'])(
  'the API index of %s lists its errors after its functions, classes and interfaces',
  (name) => {
    const index = contentOf(`/api/${name}/index.html`)
    const [before, errors] = index.split('<h2 id="errors"')
    expect(before).toContain('<h2 id="interfaces"')
    expect(before).not.toMatch(/<td[^>]*><a href="[^"]*classes\/\w+Error\.html/)
    expect(errors).toMatch(/classes\/\w+Error\.html/)
  },
)

describe.skipIf(!executablePath)('in Chromium', () => {
  const open = useBrowser()
  let server: Server
  let origin: string

  beforeAll(async () => {
    server = createServer((request, response) => {
      const file = join(dist, new URL(request.url ?? '', origin).pathname)
      readFile(file).then(
        (body) =>
          response.setHeader('content-type', TYPES[extname(file)] ?? 'text/plain').end(body),
        () => response.writeHead(404).end(),
      )
    }).listen(0, '127.0.0.1')
    await once(server, 'listening')
    origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  })
  afterAll(() => void server.close())

  const SEARCHES = [
    ['limit requests per second', '/guide/limited-services.html#limit-requests-per-second'],
    [
      'what happens when a worker crashes',
      '/reference/failures.html#what-happens-when-a-worker-crashes',
    ],
    ['exponential backoff', '/guide/jobs.html#retries-and-exponential-backoff'],
    ['graceful shutdown', '/guide/deploying.html#graceful-shutdown-on-sigterm'],
    ['idempotent', '/guide/jobs.html#make-handlers-idempotent'],
    ['stalled job', '/reference/failures.html#stalled-jobs'],
    ['getting started', '/guide/start.html#getting-started'],
    ['Pool', '/guide/core.html#pool'],
    ['how do I cancel a job', '/guide/jobs.html#cancel-a-job'],
    ['dead letter queue', '/guide/managed.html#workers-and-the-dead-list'],
    ['cron job', '/guide/schedules.html#schedules-and-cron-jobs'],
  ] as const

  // On one page, since it takes long to load the index.
  test('each search has its section among its first three', async () => {
    const page = await open(`${origin}/guide/choose.html`)
    // The button does nothing until the page's script has run.
    await page.waitForFunction(() => '__vue_app__' in (document.querySelector('#app') ?? {}))
    await page.getByRole('button', { name: 'Search' }).click()
    const field = page.locator('#localsearch-input')
    const results = page.locator('.VPLocalSearchBox a.result')
    const answer = results.or(page.locator('.VPLocalSearchBox .no-results')).first()
    for (const [query, section] of SEARCHES) {
      await field.fill(query)
      await answer.waitFor()
      const found = await results.evaluateAll((links) => links.map((a) => a.getAttribute('href')))
      expect.soft(found.slice(0, 3), query).toContain(section)
      await field.clear()
      await answer.waitFor({ state: 'detached' })
    }
  })

  test('no table is cut off on a screen of 360 px', async () => {
    const withTables = pages.filter((path) => contentOf(path).includes('<table'))
    expect(withTables).toContain('/reference/settings.html')

    // Loading hundreds of pages is slow, and all have the same frame, so each is put into one.
    const page = await open(`${origin}/reference/settings.html`, {
      viewport: { width: 360, height: 740 },
      javaScriptEnabled: false,
    })
    const cutOff: string[] = []
    for (const path of withTables) {
      const cells = await page.evaluate((content) => {
        ;(document.querySelector('main') as HTMLElement).outerHTML = content
        for (const folded of document.querySelectorAll('details')) folded.open = true
        const screen = document.documentElement.clientWidth
        return [...document.querySelectorAll('main :is(table, th, td)')]
          .filter((part) => {
            const { left, right } = part.getBoundingClientRect()
            return left < 0 || right > screen || part.scrollWidth > part.clientWidth + 1
          })
          .map((part) => part.textContent?.slice(0, 40))
      }, contentOf(path))
      if (cells.length > 0) cutOff.push(`${path}: ${cells[0]}`)
    }
    expect(cutOff).toEqual([])
  })
})
