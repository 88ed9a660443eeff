import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { executablePath, useBrowser } from '../../../packages/admin/test/support/browser.js'
import { firstExample } from './support/readme.js'
import { type Project, Sandbox, SLOW } from './support/sandbox.js'
import { checkout, IN_PROCESS, readText } from './support/workspace.js'

vi.setConfig({ testTimeout: SLOW, hookTimeout: SLOW })

let sandbox: Sandbox
let project: Project
beforeAll(async () => {
  sandbox = await Sandbox.open()
  await sandbox.pack(...IN_PROCESS)
  project = await sandbox.install(...IN_PROCESS.map((id) => sandbox.tarball(id)))
})
afterAll(() => sandbox.close())

/** With no shim and nothing external, so an import of a Node module fails it. */
async function bundle(contents: string): Promise<string> {
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: project.directory },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  })
  expect(warnings).toEqual([])
  return outputFiles.map(({ text }) => text).join('')
}

describe('the documented size', () => {
  const page = readText(checkout, 'docs/reference/platforms.md')
  const rows = [
    ...page.matchAll(/^\| `(\w+)` +\| `(@pool\/\w+)` +\| ([\d.]+) kB +\|(.*)\|$/gm),
  ].map(([, name, from, size, target = '']) => ({ name, from, size: Number(size), target }))

  test('is given for Pool and for Semaphore', () => {
    expect(rows.map(({ name }) => name)).toEqual(expect.arrayContaining(['Pool', 'Semaphore']))
  })

  test.for(rows)('of $name is true, to 5% or 0.1 kB', async ({ name, from, size, target }) => {
    const code = await bundle(`export { ${name} } from '${from}'`)
    const measured = gzipSync(code, { level: 9 }).length / 1000
    expect(Math.abs(measured - size), `it is ${measured} kB`).toBeLessThanOrEqual(
      Math.max(0.1, size * 0.05),
    )
    if (target.trim()) {
      expect(target).toContain(measured <= Number.parseFloat(target) ? ', met' : ', missed')
    }
  })
})

describe.skipIf(!executablePath)('in Chromium', () => {
  const open = useBrowser()

  /** Opens an empty page, which can import `source` as /main.js. */
  async function pageWith(source: string) {
    const script = await bundle(source)
    const server = createServer(({ url = '' }, response) => {
      response.setHeader('content-type', url === '/main.js' ? 'text/javascript' : 'text/html')
      response.end(url === '/main.js' ? script : (/^\/echo\/(\w+)$/.exec(url)?.[1] ?? ''))
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void server.close())
    return open(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`)
  }

  test.for(IN_PROCESS)(
    "the first example of %s's README prints what it does on Node",
    async (id) => {
      const print = 'console.log = (...values) => (globalThis.printed ??= []).push(values);'
      const example = `${print}\n${firstExample(id)}`
      const page = await pageWith(example)
      const printed = await page.evaluate("import('/main.js').then(() => printed)")
      const onNode = `${example}\nprocess.stdout.write(JSON.stringify(printed))`
      expect(printed).toEqual(JSON.parse(await project.node(`${id}.mjs`, onNode)))
    },
  )

  test.for<[string, unknown]>([
    ['a limit holds over real requests', { words: ['a', 'b', 'c', 'd', 'e'], most: 2 }],
    ['nested work ends at a limit of 1', 20_000],
    ['a timeout aborts its task', 'ERR_POOL_TIMEOUT'],
    ['a disposed permit is released', 1],
    ['a queue feeds a stream', [1, 4, 9]],
    ['a group stops at its first error', 'first'],
    ['work makes more work', [1, 2, 3]],
    ["the CPU count is the browser's", true],
    ['a failure costs no other result', [1, 'failed', 3]],
    ['a failure stays in its virtual pool', ['SyntaxError', 'fine']],
  ])('%s', async ([name, expected]) => {
    const page = await pageWith(readText(import.meta.dirname, 'programs/in-browser.mjs'))
    const check = `import('/main.js').then(() => checks[${JSON.stringify(name)}]())`
    expect(await page.evaluate(check)).toEqual(expected)
  })
})
