import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Hint } from '../store.js'
import {
  add,
  type Cases,
  claim,
  dead,
  done,
  eventually,
  HOUR,
  type Rig,
  release,
  retry,
  settleAll,
} from './rig.js'

/** Checks that `change` brings a hint to a watcher on another handle. */
async function assertHint(rig: Rig, expected: Hint, change: () => Promise<unknown>) {
  const watcher = await rig.open()
  const hints = new Set<Hint>()
  const stop = watcher.watch((hint) => hints.add(hint))
  // A store may give every hint as a watch takes hold. Those would prove nothing.
  await watcher.counts()
  await sleep(30)
  hints.clear()
  await change()
  await eventually(`the hint "${expected}" comes`, () => hints.has(expected), 8000)
  stop()
}

export const watchingCases: Cases = {
  async 'a watcher hears of a new record'(queue, rig) {
    await assertHint(rig, 'work', () => add(queue, ['a']))
  },

  async 'a watcher hears of a delayed record that is due sooner'(queue, rig) {
    await add(queue, [{ body: 'a', delay: 2 * HOUR }])
    await assertHint(rig, 'work', () => add(queue, [{ body: 'b', delay: HOUR }]))
  },

  async 'a watcher hears of a record that is put back or revived'(queue, rig) {
    await add(queue, ['a'])
    for (const outcome of [release, retry]) {
      const lease = await claim(queue)
      await assertHint(rig, 'work', () => settleAll(queue, lease, outcome))
    }
    await settleAll(queue, await claim(queue), dead)
    await assertHint(rig, 'work', () => queue.retryDead())
  },

  async 'a watcher hears of room in a queue that was full'(queue, rig) {
    for (const makeRoom of [() => claim(queue), () => queue.clear()]) {
      await add(queue, ['a', 'b'], { capacity: 1 })
      await assertHint(rig, 'room', makeRoom)
    }
  },

  async 'a watcher hears when the last record has gone'(queue, rig) {
    for (const outcome of [done, dead]) {
      await add(queue, ['a'])
      const lease = await claim(queue)
      await assertHint(rig, 'idle', () => settleAll(queue, lease, outcome))
    }
    await add(queue, ['a'])
    await assertHint(rig, 'idle', () => queue.clear())
  },

  async 'a watcher that has stopped, or whose handle is closed, hears nothing'(queue, rig) {
    const heard: Hint[] = []
    const closed = await rig.open()
    closed.watch((hint) => heard.push(hint))
    queue.watch((hint) => heard.push(hint))()
    await closed.close()
    heard.length = 0
    await assertHint(rig, 'work', () => add(queue, ['a']))
    assert.deepEqual(heard, [])
  },
}
