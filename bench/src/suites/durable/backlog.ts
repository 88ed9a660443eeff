import assert from 'node:assert/strict'
import { liveHeap } from '../../harness/measure.js'
import type { Case, Contender } from '../../harness/suite.js'
import type { Place } from './ours.js'
import { Checklist, type Item, itemsOf } from './work.js'

const WARM_UP = 20_000

function drain(place: Place, count: number): Contender {
  return async () => {
    const { openQueue } = await import('@pool/managed')
    const settings = { ...(await place()), capacity: count, autoStart: false }
    const warmUp = await openQueue<Item>('warm-up', async () => {}, settings)
    await warmUp.pushMany(itemsOf(0, WARM_UP))
    await warmUp.flush()
    await warmUp.shutdown()
    const producer = await openQueue<Item>('bench', undefined, settings)
    await producer.pushMany(itemsOf(0, count))
    await producer.shutdown()

    const checklist = new Checklist(count)
    let heap = 0
    let weighing = 0
    const handler = async (items: Item[]): Promise<void> => {
      for (const item of items) {
        checklist.tick(item)
        if (item.id !== count / 2) continue
        const start = performance.now()
        heap = liveHeap() / 2 ** 20
        weighing = performance.now() - start
      }
    }
    const start = performance.now()
    const queue = await openQueue('bench', handler, settings)
    assert.equal(await queue.size(), count, 'the size of the backlog is wrong')
    const opened = performance.now()
    await queue.flush()
    const time = performance.now() - opened - weighing
    checklist.check()
    await queue.shutdown()
    return { rate: (count / time) * 1000, heap, open: opened - start }
  }
}

export function backlog(id: string, store: string, place: Place): Case {
  const [small, large] = ['100,000 waiting', '1,000,000 waiting']
  return {
    id,
    title: `A long backlog on ${store}`,
    description:
      'A queue is filled and closed, then opened again and drained to the end. `heap` is the live heap of the whole process halfway through, and `open` lasts until the queue has told its size.',
    metrics: [
      { name: 'rate', unit: 'items/s', better: 'higher' },
      { name: 'heap', unit: 'MiB', better: 'lower' },
      { name: 'open', unit: 'ms', better: 'lower' },
    ],
    contenders: { [small]: drain(place, 100_000), [large]: drain(place, 1_000_000) },
    targets: [
      { of: large, metric: 'rate', against: [small], timesBetter: 0.8 },
      { of: large, metric: 'heap', against: [small], withinTimes: 1.1 },
      { of: large, metric: 'open', bound: 2000 },
    ],
  }
}
