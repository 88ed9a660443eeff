import assert from 'node:assert/strict'
import {
  add,
  assertCounts,
  assertNear,
  BLANK,
  type Cases,
  claim,
  claimWhenDue,
  done,
  drain,
  HOUR,
  numbered,
  release,
  retry,
  settleAll,
} from './rig.js'

const keyed = (body: string, key = 'k', delay = 0) => ({ body, key, delay })

export const addingCases: Cases = {
  async 'records come out in the order in which they went in, with a blank history'(queue) {
    assert.deepEqual(await add(queue, ['a', 'b']), ['added', 'added'])
    await add(queue, ['b'])
    await assertCounts(queue, { waiting: 3 })
    const { records, bodies } = await claim(queue)
    assert.deepEqual(bodies, ['a', 'b', 'b'])
    assert.equal(new Set(records.map((record) => record.id)).size, 3)
    for (const { history, lost, damaged } of records) {
      assert.deepEqual([{ ...history }, lost, damaged], [BLANK, 0, false])
    }
  },

  async 'a body comes back as it was, also after a retry'(queue) {
    const json = ['[]', '{}', '0', '""', 'null', '1e+21', '9007199254740991', '"\\ud800"']
    const bodies = [...json, '{"__proto__":1}', '', ' \n\r\0%s', 'é😀\ufffd', 'x'.repeat(1 << 20)]
    await add(queue, bodies)
    const lease = await claim(queue)
    assert.deepEqual(lease.bodies, bodies)
    await settleAll(queue, lease, retry)
    assert.deepEqual(await drain(queue), bodies)
  },

  async 'adding nothing does nothing'(queue) {
    assert.deepEqual(await add(queue, []), [])
    await assertCounts(queue, {})
  },

  async 'one call adds 50,000 records'(queue) {
    const bodies = numbered(50_000)
    await add(queue, bodies)
    assert.deepEqual(await drain(queue), bodies)
  },

  async 'capacity counts waiting and delayed records, and not active ones'(queue) {
    const results = await add(queue, ['a', { body: 'b', delay: HOUR }, 'c'], { capacity: 2 })
    assert.deepEqual(results, ['added', 'added', 'full'])
    await claim(queue)
    assert.deepEqual(await add(queue, ['c', 'd'], { capacity: 2 }), ['added', 'full'])
  },

  async 'adds that race through two handles do not pass the capacity'(queue, rig) {
    const other = await rig.open()
    const adds = numbered(40).map((body, i) => add(i % 2 ? queue : other, [body], { capacity: 7 }))
    assert.equal((await Promise.all(adds)).flat().filter((one) => one === 'added').length, 7)
    await assertCounts(queue, { waiting: 7 })
  },

  async 'a repeated add stores once, and gives the same answer'(queue, rig) {
    const records = [keyed('a'), keyed('b'), 'c', 'd']
    const terms = { capacity: 2, token: rig.name }
    const answers = await Promise.all([add(queue, records, terms), add(queue, records, terms)])
    assert.deepEqual(await drain(queue), ['a', 'c'])
    answers.push(await add(queue, records, terms))
    for (const answer of answers) assert.deepEqual(answer, ['added', 'duplicate', 'added', 'full'])
    await assertCounts(queue, {})
  },

  async 'a delay of 30 days does not end at once'(queue) {
    const delay = 30 * 24 * HOUR + 0.5
    await add(queue, [{ body: 'a', delay }])
    const { bodies, waiting, nextDue } = await claim(queue)
    assert.deepEqual([bodies, waiting], [[], 0])
    assertNear(nextDue, delay)
    await assertCounts(queue, { delayed: 1 })
  },

  async 'delayed records come out when due, in order'(queue) {
    const start = performance.now()
    const soon = numbered(40).map((body) => keyed(body, body, 30))
    await add(queue, [{ body: 'never', delay: HOUR }, { body: 'last', delay: 5000 }, ...soon])
    const lease = await claimWhenDue(queue, { max: 40 })
    assert.ok(performance.now() - start >= 28, 'they came too soon')
    assert.deepEqual(lease.bodies, numbered(40))
  },

  async 'a key is taken while its record waits or is delayed'(queue) {
    const first = await add(queue, [keyed('a'), keyed('b'), keyed('c', 'late', HOUR)])
    assert.deepEqual(first, ['added', 'duplicate', 'added'])
    const second = await add(queue, [keyed('d'), keyed('e', 'late')], { capacity: 1 })
    assert.deepEqual(second, ['duplicate', 'duplicate'])
    const has = await Promise.all(['k', 'late', 'other'].map((key) => queue.has(key)))
    assert.deepEqual(has, [true, true, false])
    assert.deepEqual(await drain(queue), ['a'])
  },

  async 'a record that did not fit takes no key'(queue) {
    assert.deepEqual(await add(queue, ['a', keyed('b')], { capacity: 1 }), ['added', 'full'])
    assert.equal(await queue.has('k'), false)
  },

  async 'keys that differ at all are different'(queue) {
    const long = 'k'.repeat(100_000)
    const keys = ['', '-', ' ', 'a', 'A', 'a\n', '\ud800', '\ud801', '\ufffd', long, `${long}!`]
    const records = keys.map((key) => keyed('x', key))
    assert.deepEqual(new Set(await add(queue, records)), new Set(['added']))
    assert.deepEqual(new Set(await add(queue, records)), new Set(['duplicate']))
  },

  async 'of adds that race with one key, one wins'(queue, rig) {
    const other = await rig.open()
    await Promise.all(numbered(20).map((body, i) => add(i % 2 ? queue : other, [keyed(body)])))
    await assertCounts(queue, { waiting: 1 })
  },

  async 'a key is free while its record runs, and taken until the last with it is claimed'(queue) {
    await add(queue, [keyed('first')])
    const running = await claim(queue)
    assert.equal(await queue.has('k'), false)
    assert.deepEqual(await add(queue, [keyed('second')], { capacity: 1 }), ['added'])
    await settleAll(queue, running, retry)
    const second = await claim(queue, { max: 1 })
    await settleAll(queue, second, done)
    assert.equal(await queue.has('k'), true)
    const first = await claim(queue)
    assert.deepEqual([second.bodies, first.bodies], [['second'], ['first']])
    assert.equal(await queue.has('k'), false)
    await settleAll(queue, first, release)
    assert.equal(await queue.has('k'), true)
  },

  async 'clear deletes what waits or is delayed, frees the keys, and spares what runs'(queue) {
    await add(queue, ['running', keyed('a'), keyed('b', 'late', HOUR), ...numbered(2500)])
    const running = await claim(queue, { max: 1 })
    assert.equal(await queue.clear(), 2502)
    await assertCounts(queue, { active: 1 })
    assert.deepEqual(await add(queue, [keyed('c'), keyed('d', 'late')]), ['added', 'added'])
    await settleAll(queue, running, release)
    assert.deepEqual(await drain(queue), ['running', 'c', 'd'])
  },
}
