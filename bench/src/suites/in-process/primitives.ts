import { once } from 'node:events'
import { PassThrough } from 'node:stream'
import { time } from '../../harness/measure.js'
import type { Case } from '../../harness/suite.js'
import { bareLoop, contender, inLoops, LIMIT, sumOf, work } from './workload.js'

const CALLERS = 64

export const semaphore: Case = {
  id: 'semaphore',
  title: 'A contended semaphore',
  description: '64 callers each acquire one of the 16 permits, await a task, release, and repeat.',
  metrics: [time],
  contenders: {
    Semaphore: contender(async () => {
      const { Semaphore } = await import('@pool/core')
      return (inputs) => {
        const permits = new Semaphore(LIMIT)
        return inLoops(CALLERS, inputs, async (input) => {
          const permit = await permits.acquire()
          try {
            return await work(input)
          } finally {
            permit.release()
          }
        })
      }
    }),
    'async-sema': contender(async () => {
      const { Sema } = await import('async-sema')
      return (inputs) => {
        const permits = new Sema(LIMIT, { capacity: CALLERS })
        return inLoops(CALLERS, inputs, async (input) => {
          await permits.acquire()
          try {
            return await work(input)
          } finally {
            permits.release()
          }
        })
      }
    }),
    'bare loop': bareLoop,
  },
  targets: [{ of: 'Semaphore', against: ['async-sema'], timesBetter: 1.2 }],
}

const PARTIES = 4
const CAPACITY = 64

async function passThrough(
  inputs: readonly number[],
  channel: AsyncIterable<number>,
  put: (item: number) => Promise<unknown> | undefined,
  close: () => void,
): Promise<number> {
  const consumers = Array.from({ length: PARTIES }, () => sumOf(channel))
  const producers = Array.from({ length: PARTIES }, async (_, first) => {
    for (let index = first; index < inputs.length; index += PARTIES) {
      const room = put(inputs[index] as number)
      if (room) await room
    }
  })
  await Promise.all(producers)
  close()
  return (await Promise.all(consumers)).reduce((a, b) => a + b)
}

export const channel: Case = {
  id: 'queue',
  title: 'A queue between producers and consumers',
  description:
    '4 producers and 4 `for await` consumers share a queue of capacity 64. The peer is an object-mode `PassThrough` with that `highWaterMark`, whose producers wait only when `write` returns false.',
  metrics: [time],
  contenders: {
    AsyncQueue: contender(async () => {
      const { AsyncQueue } = await import('@pool/core')
      return (inputs) => {
        const queue = new AsyncQueue<number>({ capacity: CAPACITY })
        const put = (item: number): Promise<void> => queue.put(item)
        return passThrough(inputs, queue, put, () => queue.close())
      }
    }),
    'Node stream': contender(async () => (inputs) => {
      const stream = new PassThrough({ objectMode: true, highWaterMark: CAPACITY })
      stream.setMaxListeners(0)
      const put = (item: number): Promise<unknown> | undefined =>
        stream.write(item) ? undefined : once(stream, 'drain')
      return passThrough(inputs, stream, put, () => stream.end())
    }),
  },
  targets: [{ of: 'AsyncQueue', against: ['Node stream'], timesBetter: 4 }],
}
