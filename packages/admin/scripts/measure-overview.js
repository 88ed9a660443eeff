// Times the overview of `pool dashboard` with 1,000 queues, on a server of its own, in Chromium.
// Usage, after a build: node scripts/measure-overview.js redis|postgres CHROMIUM
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as delay } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { map } from '@pool/core'
import { QueueManager } from '@pool/managed'
import { chromium } from 'playwright-core'
import { startPostgres } from '../../managed/test/support/postgres.js'
import { startRedis } from '../../managed/test/support/redis.js'

const QUEUES = 1000
const BIN = fileURLToPath(new URL('../bin/pool.js', import.meta.url))
const [store, executablePath] = process.argv.slice(2)

/**
 * @param {string} what
 * @param {number} runs
 * @param {(run: number) => Promise<unknown>} work
 * @param {number} [pause] Milliseconds after each run.
 */
async function time(what, runs, work, pause = 0) {
  const times = []
  for (let run = 0; run < runs; run++) {
    const start = performance.now()
    await work(run)
    times.push(Math.round(performance.now() - start))
    await delay(pause)
  }
  times.sort((a, b) => a - b)
  console.log(`${what}: median ${times[runs >> 1]} ms, worst ${times.at(-1)} ms, of ${runs}`)
}

const server = await (store === 'postgres' ? startPostgres() : startRedis())
const manager = new QueueManager()
await map(
  Array(QUEUES).keys(),
  async (index) => {
    const queue = await manager.createSimpleQueue(`tenant-${index}`, undefined, { url: server.url })
    if (index % 10 === 0) await queue.pushMany([1, 2, 3])
  },
  { limit: 32 },
)
await manager.shutdown()

const browser = await chromium.launch({ executablePath })
const args = [BIN, 'dashboard', '--url', server.url, '--port', '0', '--json', '--no-token']
const dashboard = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
try {
  let url = ''
  await time('start', 1, async () => {
    url = JSON.parse((await once(dashboard.stdout, 'data'))[0]).url
  })
  const get = async (/** @type {string} */ path) => (await fetch(`${url}/api/${path}`)).json()
  await time('fresh reading of all', 3, async () => {
    const down = (await get('queues')).filter(({ status }) => status === 'down')
    if (down.length > 0) throw new Error(down[0].reason)
  })
  await time('overview', 7, () => get('overview'), 1000)
  const page = await browser.newPage()
  await time('page load', 3, async () => {
    await page.goto(url)
    await page.locator('a.name').first().waitFor()
  })
  await time('search', 5, async (run) => {
    await page.getByLabel('Search').fill(`tenant-99${run}`)
    await page.locator(`a.name:text-is("tenant-99${run}")`).waitFor()
  })
} finally {
  dashboard.kill()
  await browser.close()
  await server.stop()
}
