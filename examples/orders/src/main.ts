import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { connect } from './config.js'
import { orders } from './fulfil.js'
import type { Order, WarehouseNews } from './partners.js'
import { StandInPartners } from './stand-in/partners.js'
import { servePartners } from './stand-in/server.js'
import { Supervisor } from './supervisor.js'

const usage = 'Usage: node examples/orders [postgres://…] [--crash]'

const BASKETS = [
  { item: 'book', card: 'valid', cents: 1200 },
  { item: 'piano', card: 'valid', cents: 450_000 },
  { item: 'vase', card: 'valid', cents: 3000 },
  { item: 'lamp', card: 'expired', cents: 2500 },
]

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { crash: { type: 'boolean', default: false } },
  })
  const [database, ...more] = positionals
  const wrongUrl = database !== undefined && !/^postgres(ql)?:\/\//.test(database)
  if (wrongUrl || more.length > 0) throw new Error(usage)

  const directory = mkdtempSync(join(tmpdir(), 'orders-'))
  process.on('exit', () => rmSync(directory, { recursive: true, force: true, maxRetries: 3 }))
  process.on('SIGINT', () => process.exit(130))

  let crashes = values.crash ? 1 : 0
  const partners = new StandInPartners()
  const { server, url } = await servePartners(partners, (route, body) => {
    // The worst moment: the card has been charged, and the worker does not know.
    if (route === 'charge' && crashes-- > 0) supervisor.crash()
    if (route === 'reserve') pack(body as Order).catch(console.error)
  })
  const config = { directory, database, partners: url }
  const { manager, ledger } = await connect(config)
  const supervisor = new Supervisor(config)
  const queue = manager.queue(orders)

  /** Plays the warehouse, and the route that takes its webhook. The id drops a second delivery. */
  async function pack({ id, item }: Order): Promise<void> {
    await sleep(500)
    const shipped = item !== 'vase' && partners.ship(id)
    const news: WarehouseNews = shipped ? { shipped } : { shipped, problem: 'Broken in packing' }
    if (!manager.closed) await queue.job(id).send('warehouse', news, { id: `packed-${id}` })
  }

  const placed = BASKETS.map((basket) => ({
    id: `${basket.item}-${randomUUID().slice(0, 8)}`,
    ...basket,
  }))
  const jobs = await queue.addMany(placed, { id: (order) => order.id })
  await Promise.all(jobs.map((job) => job.result()))

  for (const job of jobs) {
    const outcome = await job.result()
    const steps = (await job.steps()).entries.map(({ name }) => name)
    console.log(`${job.id}: ${outcome.status}${'reason' in outcome ? ` (${outcome.reason})` : ''}`)
    console.log(`  steps: ${steps.join(', ')}`)
    console.log(`  ledger: ${(await ledger.amountsOf(job.id)).join(', ') || 'nothing'}`)
  }
  const { charges, refunds, repeats } = partners
  console.log(`Charges: ${charges.size}. Refunds: ${refunds.length}. Repeated calls: ${repeats}.`)

  await Promise.all([supervisor.stop(), manager.shutdown(), ledger.close()])
  server.close().closeAllConnections()
}

main().catch((error: Error) => {
  console.error(error.message || error)
  process.exit(1)
})
