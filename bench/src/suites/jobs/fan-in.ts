import { time } from '../../harness/measure.js'
import { scaled } from '../../harness/scale.js'
import type { Case, Contender } from '../../harness/suite.js'
import { checkRange } from '../numbers.js'
import { OURS, onRedis } from '../queues/ours.js'
import { type Item, itemsOf } from '../queues/work.js'
import { openBullmq } from './bullmq.js'
import { openPair } from './ours.js'

/** Adds a job for each part and one that adds up their results, and gives that sum. */
type Summarize = (parts: Item[]) => Promise<number>

const sumOf = (results: { sent: number }[]): number =>
  results.reduce((sum, { sent }) => sum + sent, 0)

function timed(open: () => Promise<Summarize>): Contender {
  return async () => {
    const count = scaled(10_000)
    const summarize = await open()
    for (let pass = 0; pass < 3; pass++) await summarize([...itemsOf(0, scaled(1000))])
    const parts = [...itemsOf(0, count)]
    const start = performance.now()
    const sum = await summarize(parts)
    const time = performance.now() - start
    checkRange(sum, count)
    return { time }
  }
}

async function ours(): Promise<Summarize> {
  const { openJobQueue } = await import('@pool/managed')
  const settings = await onRedis()
  const { producer } = await openPair(
    async () => settings,
    () => {},
  )
  const summaries = await openJobQueue(
    'summaries',
    async (_: null, ctx) =>
      sumOf((await ctx.dependencies<{ sent: number }>()).tryCollect().unwrap()),
    settings,
  )
  return async (parts) =>
    (await summaries.add(null, { after: await producer.addMany(parts) })).result()
}

async function bullmq(): Promise<Summarize> {
  const { FlowProducer, QueueEvents, Worker } = await import('bullmq')
  const { connection } = await openBullmq(() => {}, 100)
  const worker = new Worker(
    'summaries',
    async (job) => sumOf(Object.values(await job.getChildrenValues())),
    { connection },
  )
  const events = new QueueEvents('summaries', { connection })
  const flows = new FlowProducer({ connection })
  await Promise.all([worker.waitUntilReady(), events.waitUntilReady(), flows.waitUntilReady()])
  return async (parts) => {
    const children = parts.map((data) => ({ name: 'part', queueName: 'bench', data }))
    const { job } = await flows.add({ name: 'summary', queueName: 'summaries', children })
    return job.waitUntilFinished(events)
  }
}

export const fanIn: Case = {
  id: 'jobs-fan-in',
  title: '10,000 parts, and then one summary',
  headline: '10,000 parts and a summary',
  description:
    'On Redis, from adding the parts until the summary has added up their results. Ours uses `after`, and BullMQ a flow. Both run 100 parts at once.',
  metrics: [time],
  contenders: { [OURS]: timed(ours), bullmq: timed(bullmq) },
  targets: [{ of: OURS, against: ['bullmq'], timesBetter: 3 }],
}
