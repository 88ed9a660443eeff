import fc from 'fast-check'
import { expect, test } from 'vitest'
import { RankedQueue } from '../../src/collections/ranked-queue.js'

test('the first is always the oldest of the lowest rank', () => {
  const ranks = fc.array(fc.integer({ min: -60, max: 60 }), { maxLength: 150, size: 'max' })
  fc.assert(
    fc.property(ranks, fc.infiniteStream(fc.nat()), (ranks, picks) => {
      const queue = new RankedQueue()
      const items = ranks.map((rank) => ({ rank, prev: undefined, next: undefined }))
      for (const item of items) queue.push(item, item.rank)
      const model = items.toSorted((a, b) => a.rank - b.rank)
      while (model.length > 0) {
        expect(queue.first).toBe(model[0])
        const [item] = model.splice(picks.next().value % model.length, 1)
        queue.remove(item, item.rank)
      }
      expect(queue.first).toBeNull()
    }),
    { seed: 1 },
  )
})
