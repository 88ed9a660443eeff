import assert from 'node:assert/strict'
import type { NewRecord, QueueStore } from '../store.js'
import {
  add,
  assertCounts,
  BLANK,
  type Cases,
  claim,
  dead,
  drain,
  HOUR,
  numbered,
  settleAll,
} from './rig.js'

const ALL = { offset: 0, limit: Infinity }

/** Sends records to the dead list, and gives the ids of all that are on it. */
async function bury(queue: QueueStore, records: (string | NewRecord)[]): Promise<string[]> {
  await add(queue, records)
  for (let lease = await claim(queue); lease.records.length > 0; lease = await claim(queue)) {
    await settleAll(queue, lease, dead)
  }
  return (await queue.listDead(ALL)).map((record) => record.id)
}

async function deadBodies(queue: QueueStore, page = ALL): Promise<string[]> {
  return (await queue.listDead(page)).map((record) => record.body)
}

export const deadListCases: Cases = {
  async 'a dead record keeps its body, error, attempts and time'(queue) {
    const error = { name: 'Bad "é"', message: 'two\nlines \u2028', stack: 'at\n  here' }
    const history = { ...BLANK, attempts: 7 }
    await add(queue, ['a\nb'])
    await settleAll(queue, await claim(queue), (record) => {
      return { kind: 'dead', record, history, error }
    })
    const [record, ...others] = await queue.listDead(ALL)
    assert.ok(record && others.length === 0)
    assert.deepEqual([record.body, { ...record.error }, record.attempts], ['a\nb', error, 7])
    assert.ok(Math.abs(record.failedAt - Date.now()) < 24 * HOUR)
  },

  async 'the dead list is read in pages, oldest first'(queue) {
    await bury(queue, numbered(12))
    assert.deepEqual(await deadBodies(queue), numbered(12))
    assert.deepEqual(await deadBodies(queue, { offset: 8, limit: 3 }), ['8', '9', '10'])
    assert.deepEqual(await deadBodies(queue, { offset: 11, limit: 3 }), ['11'])
    assert.deepEqual(await deadBodies(queue, { offset: 12, limit: 3 }), [])
    assert.deepEqual(await deadBodies(queue, { offset: 0, limit: 0 }), [])
  },

  async 'a dead record holds no key and no room, and outlasts a clear'(queue) {
    await bury(queue, [{ body: 'a', key: 'k' }])
    assert.deepEqual(await add(queue, [{ body: 'b', key: 'k' }], { capacity: 1 }), ['added'])
    await queue.clear()
    await assertCounts(queue, { dead: 1 })
  },

  async 'a revived record goes to the back with a blank history, and takes its key'(queue) {
    const [, id = ''] = await bury(queue, ['a', { body: 'b', key: 'k' }])
    await add(queue, ['c'])
    assert.equal(await queue.retryDead([id, id, 'unknown', '', '999999']), 1)
    assert.equal(await queue.has('k'), true)
    const { bodies, records } = await claim(queue)
    assert.deepEqual(bodies, ['c', 'b'])
    assert.deepEqual({ ...records[1]?.history }, BLANK)
    assert.deepEqual(await deadBodies(queue), ['a'])
  },

  async 'only the dead records that are named are deleted'(queue) {
    const [first = '', , third = ''] = await bury(queue, numbered(3))
    assert.deepEqual([await queue.clearDead([]), await queue.retryDead([])], [0, 0])
    assert.equal(await queue.clearDead([third, 'unknown', first]), 2)
    assert.deepEqual(await deadBodies(queue), ['1'])
    await assertCounts(queue, { dead: 1 })
  },

  async 'a long dead list is revived, or deleted, whole'(queue) {
    await bury(queue, numbered(2100))
    assert.equal(await queue.retryDead(), 2100)
    assert.deepEqual(await drain(queue), numbered(2100))
    const ids = await bury(queue, numbered(2100))
    assert.equal(await queue.clearDead(ids.slice(0, 1050)), 1050)
    assert.equal(await queue.clearDead(), 1050)
    await assertCounts(queue, {})
  },
}
