import assert from 'node:assert/strict'
import { scaled } from '../../harness/scale.js'
import type { Contender, Metric } from '../../harness/suite.js'
import { Checklist, itemsOf, type Open, type OpenProducer } from './work.js'

const BULK = 1000

export const rate: Metric = { name: 'rate', unit: 'items/s', better: 'higher' }
export const jobRate: Metric = { ...rate, unit: 'jobs/s' }

/** Pushes so many items in bulks, while they are handled. */
export function throughput(open: Open, size: number): Contender {
  return async () => {
    const warmUp = scaled(5000)
    const count = scaled(size)
    const checklist = new Checklist(warmUp + count)
    const queue = await open(checklist.tick)
    const pass = async (from: number, to: number): Promise<number> => {
      const items = [...itemsOf(from, to)]
      const start = performance.now()
      for (let at = 0; at < items.length; at += BULK) {
        await queue.pushMany(items.slice(at, at + BULK))
      }
      await queue.acknowledged(to)
      return performance.now() - start
    }
    await pass(0, warmUp)
    const time = await pass(warmUp, warmUp + count)
    checklist.check()
    assert.equal(await queue.left(), 0, 'items are left in the store')
    return { rate: (count / time) * 1000 }
  }
}

/** Awaits each push before it makes the next, with no worker. */
export function singlePushes(open: OpenProducer, size: number): Contender {
  return async () => {
    const warmUp = scaled(size / 2)
    const count = scaled(size)
    const queue = await open()
    for (const item of itemsOf(0, warmUp)) await queue.push(item)
    const start = performance.now()
    for (const item of itemsOf(warmUp, warmUp + count)) await queue.push(item)
    const time = performance.now() - start
    assert.equal(await queue.left(), warmUp + count, 'the number of stored items is wrong')
    return { rate: (count / time) * 1000 }
  }
}
