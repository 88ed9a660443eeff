import assert from 'node:assert/strict'
import { add, assertCounts, type Cases, claim, dead, drain, HOUR, settleAll } from './rig.js'

const NAMES = [
  'a',
  'A',
  'a:b',
  'a!',
  'a/',
  '{a}',
  '}',
  '../../a',
  'é',
  'e\u0301',
  '%00e9',
  '*',
  ' ',
]
const ODD_NAMES = [...NAMES, 'a\0', 'a\n', '\ud800', '\ud801']

export const handleCases: Cases = {
  async 'queues never see each other, whatever their names'(_, rig) {
    const queues = await Promise.all(ODD_NAMES.map((name) => rig.open(name)))
    for (const [index, queue] of queues.entries()) {
      const results = await add(queue, [{ body: String(index), key: 'k' }])
      assert.deepEqual(results, ['added'])
    }
    assert.equal(await queues[0]?.clear(), 1)
    for (const [index, queue] of queues.entries()) {
      assert.deepEqual(await drain(queue), index === 0 ? [] : [String(index)])
    }
  },

  async 'the store lists its queues by name, and as they were last opened'(_, rig) {
    for (const name of ODD_NAMES) await (await rig.open(name)).close()
    await rig.open('a', true)
    const listed = (await rig.store.list()).filter(({ name }) => name.startsWith(rig.name))
    assert.deepEqual(
      listed.map(({ name, unique }) => [name.slice(rig.name.length), unique]),
      ['', ...ODD_NAMES].sort().map((name) => [name, name === 'a']),
    )
  },

  async 'records outlast the closing of their queue'(queue, rig) {
    await add(queue, ['dead', { body: 'a', key: 'k' }, { body: 'late', delay: HOUR }])
    await settleAll(queue, await claim(queue, { max: 1 }), dead)
    await queue.close()
    const reopened = await rig.open()
    await assertCounts(reopened, { waiting: 1, delayed: 1, dead: 1 })
    assert.deepEqual(await add(reopened, [{ body: 'b', key: 'k' }, 'c']), ['duplicate', 'added'])
    assert.deepEqual(await drain(reopened), ['a', 'c'])
  },

  async 'closing lets earlier calls end, refuses later ones, and may be repeated'(queue, rig) {
    const [results] = await Promise.all([add(queue, ['a']), queue.close(), queue.close()])
    assert.deepEqual(results, ['added'])
    await assert.rejects(add(queue, ['b']), { code: 'ERR_POOL_CLOSED' })
    assert.deepEqual(await drain(await rig.open()), ['a'])
  },

  async 'opening and closing a second handle leaves the first, and its leases, alone'(queue, rig) {
    await add(queue, ['a'])
    const { token } = await claim(queue)
    await (await rig.open()).close()
    assert.equal(await queue.renew(token, HOUR), true)
    await assertCounts(queue, { active: 1 })
  },
}
