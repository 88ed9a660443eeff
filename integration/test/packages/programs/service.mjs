// A service that uses each part that loads something at run time. It is bundled, and also run by Jest.
import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { serveAdmin } from '@pool/admin'
import { loadSettings, openJobQueue, QueueManager } from '@pool/managed'
import { ThreadPool } from '@pool/threads'

export async function settings() {
  writeFileSync('settings.json', '{ /* a comment */ "queue": { "batchSize": 7 } }')
  assert.equal((await loadSettings('settings.json')).queue.batchSize, 7)
}

export async function threads() {
  writeFileSync('work.mjs', 'export const echo = (input) => input')
  const pool = new ThreadPool('./work.mjs', { threads: 1 })
  assert.equal(await pool.run('echo', 42), 42)
  const large = await pool.run('echo', { bytes: Buffer.alloc(100_000, 'a') })
  assert.equal(large.bytes.toString(), 'a'.repeat(100_000))
  await pool.close()
}

export async function dashboard() {
  const manager = new QueueManager()
  await manager.createSimpleQueue('shown', undefined, { type: 'memory' })
  const admin = await serveAdmin({ manager, port: 0 })
  const headers = { authorization: `Bearer ${admin.token}` }
  async function get(path) {
    const response = await fetch(new URL(path, admin.url), { headers })
    assert.equal(response.status, 200, path)
    return response.text()
  }
  try {
    for (const asset of (await get('')).match(/assets\/[^"]+/g)) await get(asset)
    assert.match(await get('api/overview'), /shown/)
    assert.match(await get('metrics'), /^pool_queue_items\{queue="shown",state="waiting"\} 0$/m)
  } finally {
    await admin.close()
    await manager.shutdown()
  }
}

/** Runs a job, and sets a schedule, on the store that `options` name. */
export async function jobs(options) {
  const queue = await openJobQueue('doubles', (n) => n * 2, options)
  try {
    assert.equal(await (await queue.add(21)).result(), 42)
    await queue.schedule('yearly', 1, { cron: '0 0 1 1 *' })
  } finally {
    await queue.shutdown()
  }
}
