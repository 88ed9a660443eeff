import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { scaled } from '../../harness/scale.js'
import type { Case, Contender } from '../../harness/suite.js'
import { emptyRedis } from '../queues/redis.js'
import { Checklist, Counter, type Item, itemsOf } from '../queues/work.js'
import { jobRate } from '../queues/workloads.js'
import { resultOf } from './ours.js'

const ROUND_TRIP = 30
const HANDLER_TIME = 20

type Handler = (item: Item) => Promise<unknown>
type Address = { host: string; port: number }

/** Adds the items at `direct`, and works on them at `distant`. `onStored` hears of each stored result. */
type Drain = (
  at: { direct: Address; distant: Address },
  items: Item[],
  handler: Handler,
  onStored: () => void,
) => Promise<void>

/** Gives an address that leads to `server`, and holds each byte for half a round trip. */
async function slowLinkTo(server: Address): Promise<Address> {
  const forward = (from: Socket, to: Socket): void => {
    from.setNoDelay()
    from.on('data', (bytes) => setTimeout(() => to.write(bytes), ROUND_TRIP / 2))
    from.on('error', () => to.destroy())
  }
  const link = createServer((client) => {
    const upstream = connect(server)
    forward(client, upstream)
    forward(upstream, client)
  }).listen(0, server.host)
  await once(link, 'listening')
  return { host: server.host, port: (link.address() as AddressInfo).port }
}

function overSlowLink(drain: Drain): Contender {
  return async () => {
    const count = scaled(1000)
    const direct = await emptyRedis()
    const checklist = new Checklist(count)
    const stored = new Counter()
    let start: number | undefined
    const handler: Handler = async (item) => {
      start ??= performance.now()
      checklist.tick(item)
      await sleep(HANDLER_TIME)
      return resultOf(item)
    }
    const at = { direct, distant: await slowLinkTo(direct) }
    await drain(at, [...itemsOf(0, count)], handler, stored.add)
    await stored.reach(count)
    checklist.check()
    return { rate: (count / (performance.now() - (start as number))) * 1000 }
  }
}

const ours: Drain = async ({ direct, distant }, items, handler, onStored) => {
  const { openJobQueue } = await import('@pool/managed')
  const at = ({ host, port }: Address) => ({ url: `redis://${host}:${port}` })
  await (await openJobQueue<Item>('bench', undefined, at(direct))).addMany(items)
  const queue = await openJobQueue('bench', handler, at(distant))
  queue.on('finish', onStored)
}

const bullmq: Drain = async ({ direct, distant }, items, handler, onStored) => {
  const { Queue, Worker } = await import('bullmq')
  const queue = new Queue<Item>('bench', { connection: direct })
  await queue.addBulk(items.map((data) => ({ name: 'item', data })))
  const options = { connection: distant, concurrency: 10 }
  new Worker<Item>('bench', ({ data }) => handler(data), options).on('completed', onStored)
}

export const slowLink: Case = {
  id: 'jobs-link',
  title: 'Jobs over a slow link',
  headline: 'Jobs over a 30 ms link',
  description:
    'A worker drains 1,000 jobs from a Redis that is 30 ms away, there and back. Each handler waits 20 ms. Ours has its default of 10 workers, and BullMQ a concurrency of 10, so neither can pass 500 a second.',
  metrics: [jobRate],
  contenders: { '@pool/managed': overSlowLink(ours), bullmq: overSlowLink(bullmq) },
  targets: [{ of: '@pool/managed', against: ['bullmq'], timesBetter: 1.5 }],
}
