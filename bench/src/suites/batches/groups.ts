import assert from 'node:assert/strict'
import type { Item, Open } from '../queues/work.js'

/** Deals the items to 1,000 groups, 20 in a row to each. */
export function groupOf({ id }: Item): string {
  return `tenant-${Math.floor(id / 20) % 1000}`
}

/** Fails the benchmark if a group's items are handled in another order than they were pushed. */
export function inOrder(open: Open): Open {
  return async (handle) => {
    const latest = new Map<string, number>()
    let overtaken = 0
    const queue = await open((item) => {
      const group = groupOf(item)
      if (item.id < (latest.get(group) ?? -1)) overtaken++
      latest.set(group, item.id)
      handle?.(item)
    })
    return {
      ...queue,
      async acknowledged(count) {
        await queue.acknowledged(count)
        assert.equal(overtaken, 0, 'items were handled out of order')
      },
    }
  }
}
