import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { json } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test, vi } from 'vitest'
import { type Document, sendDocuments } from '../src/index-client.js'

type Condition = 'up' | 'cut' | 'hung' | number

/** Real files, and an index whose condition the test sets. It refuses a batch with "poison". */
async function setUp(fileCount: number) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'search-indexer-')))
  const files = Object.fromEntries(Array.from({ length: fileCount }, (_, n) => [`${n}`, `é ${n}`]))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text)

  const index = { condition: 'up' as Condition, retryAfter: '', asked: 0, writes: 0 }
  const texts: Record<string, string> = {}
  const server = createServer(async (request, response) => {
    const documents = (await json(request).catch(() => [])) as Document[]
    index.asked++
    if (index.condition === 'hung') return
    if (index.condition === 'cut') return response.destroy()
    if (index.condition !== 'up') {
      return response.writeHead(index.condition, { 'retry-after': index.retryAfter }).end()
    }
    if (documents.some(({ text }) => text === 'poison')) return response.writeHead(422).end('no')
    for (const { id, text } of documents) {
      index.writes++
      if (text === undefined) delete texts[basename(id)]
      else texts[basename(id)] = text
    }
    response.end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
  onTestFinished(() => {
    server.close().closeAllConnections()
    rmSync(dir, { recursive: true, force: true, maxRetries: 3 })
  })

  function run(names: string[]) {
    const args = [fileURLToPath(new URL('..', import.meta.url)), url, '--retry-delay=5', ...names]
    const child = spawn(process.execPath, args, { cwd: dir, stdio: ['ignore', 'pipe', 'ignore'] })
    onTestFinished(() => void child.kill('SIGKILL'))
    let output = ''
    child.stdout.on('data', (chunk) => (output += chunk))
    const ended = once(child, 'close').then(([code]) => ({ code, output }))
    return { child, ended, queued: once(child.stdout, 'data') }
  }
  const asked = (times: number, until = index.asked + times) =>
    vi.waitUntil(() => index.asked >= until, { timeout: 40_000, interval: 5 })
  return { dir, url, files, names: Object.keys(files), index, texts, run, asked }
}

test('no outage loses a document or sends one to the dead list', async () => {
  // So few that ten failures, if they counted, would be the end of them.
  const { files, names, index, texts, run, asked } = await setUp(2)
  index.condition = 'cut'
  const { ended } = run(names)
  for (const condition of ['cut', 503, 429, 401, 302] as const) {
    index.condition = condition
    await asked(10)
  }
  index.condition = 'up'
  expect(await ended).toEqual({ code: 0, output: 'Queued 2\n' })
  expect(texts).toEqual(files)
  expect(index.writes).toBe(2)
})

test.for(['SIGKILL', 'SIGTERM'] as const)('after %s the next run sends the rest', async (name) => {
  const { dir, files, names, index, texts, run, asked } = await setUp(30)
  index.condition = 'hung'
  const arrival = asked(1)
  const first = run(names)
  await Promise.all([first.queued, arrival])
  first.child.kill(name)
  expect((await first.ended).code).toBe(name === 'SIGTERM' ? 130 : null)

  writeFileSync(join(dir, '3'), 'changed meanwhile')
  index.condition = 'up'
  expect(await run([]).ended).toEqual({ code: 0, output: 'Queued 0\n' })
  expect(texts).toEqual({ ...files, 3: 'changed meanwhile' })
})

test('a refused or unreadable file is set aside, and takes no other with it', async () => {
  const { dir, files, names, texts, run } = await setUp(15)
  writeFileSync(join(dir, 'bad'), 'poison')
  mkdirSync(join(dir, 'folder'))
  const { code, output } = await run(['bad', 'folder', ...names]).ended
  expect(code).toBe(1)
  expect(output.match(/Set aside/g)).toHaveLength(2)
  expect(output).toContain(`${join(dir, 'bad')}: 422 no`)
  expect(output).toContain(`${join(dir, 'folder')}: EISDIR`)
  expect(texts).toEqual(files)
})

test('a file that is named twice is sent once, and one that is gone leaves the index', async () => {
  const { dir, texts, run } = await setUp(2)
  expect((await run(['0', './0', '1']).ended).output).toBe('Queued 2\n')
  rmSync(join(dir, '0'))
  await run(['0']).ended
  expect(Object.keys(texts)).toEqual(['1'])
})

test('Retry-After in seconds is the delay, and anything else leaves it to the backoff', async () => {
  const { url, index } = await setUp(0)
  index.condition = 429
  for (const [header, retryAfter] of [['7', 7000], [''], ['-1'], ['soon']] as const) {
    index.retryAfter = header
    const answer = await sendDocuments(new URL(url), [], new AbortController().signal)
    expect(answer).toEqual({ kind: 'unavailable', reason: '429', retryAfter })
  }
})
