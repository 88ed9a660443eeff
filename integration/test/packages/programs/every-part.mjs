import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { serveAdmin } from 'pool/admin'
import { ClosedError } from 'pool/core'
import { abortable } from 'pool/core/extend'
import { levelStore, QueueManager } from 'pool/managed'
import { storeSuite } from 'pool/managed/testing'
import { ok } from 'pool/result'
import { ThreadPool } from 'pool/threads'
import { VirtualPoolClosedError } from 'pool/virtual'

assert.ok(VirtualPoolClosedError.prototype instanceof ClosedError)
assert.ok(Symbol.for('@pool/result') in ok(1), 'a Result keeps the brand that the package gives it')
await assert.rejects(abortable(new Promise(() => {}), AbortSignal.abort('stop')), /stop/)

const [storeTest] = storeSuite(() => levelStore({ dataDir: 'suite' }))
await storeTest.run()

writeFileSync('work.mjs', 'export const double = (n) => n * 2')
const threads = new ThreadPool('./work.mjs', { threads: 1 })
assert.equal(await threads.run('double', 21), 42)
await threads.close()

const manager = new QueueManager()
const admin = await serveAdmin({ manager, port: 0 })
const page = await (await fetch(admin.url)).text()
const assets = new Set(page.match(/assets\/[^"]+/g).map((path) => new URL(path, admin.url).href))
for (const url of assets) {
  const response = await fetch(url)
  assert.equal(response.status, 200, url)
  for (const [, path] of (await response.text()).matchAll(/ from '(.+)'/g)) {
    assets.add(new URL(path, url).href)
  }
}
assert.deepEqual(
  new Set([...assets].map((url) => url.split('.').pop())),
  new Set(['css', 'js', 'svg']),
)
await admin.close()
await manager.shutdown()
console.log('done')
