import { expect, test } from 'vitest'
import { memoryStore } from '../../src/api/stores/memory.js'
import type { QueueStore, Store } from '../../src/custom-store/store.js'
import { storeSuite } from '../../src/testing.js'

type Fault = (queue: QueueStore) => Partial<QueueStore>

let tokens = 0
const faults: [string, Fault][] = [
  [
    'a repeated add stores once',
    (queue) => ({ add: (records, o) => queue.add(records, { ...o, token: `t${tokens++}` }) }),
  ],
  [
    'capacity counts',
    (queue) => ({ add: (records, o) => queue.add(records, { ...o, capacity: o.capacity + 1 }) }),
  ],
  ['a holder that stalled', () => ({ renew: async () => true })],
  ['a key is free while', () => ({ has: async () => false })],
  ['only the dead records that are named', (queue) => ({ clearDead: () => queue.clearDead() })],
]

test.each(faults)('the suite fails a store that breaks "%s"', async (name, fault) => {
  const store = memoryStore()
  const faulty: Store = {
    ...store,
    async open(name, options) {
      const queue = await store.open(name, options)
      return { ...queue, ...fault(queue) }
    },
  }
  const check = storeSuite(() => faulty).find((check) => check.name.startsWith(name))
  await expect(check?.run()).rejects.toMatchObject({ code: 'ERR_ASSERTION' })
})
