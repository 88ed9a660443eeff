import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import type { ClaimedRecord } from '../store.js'
import {
  add,
  assertCounts,
  assertNear,
  BLANK,
  type Cases,
  claim,
  claimWhenDue,
  dead,
  done,
  drain,
  HOUR,
  numbered,
  release,
  retry,
  settleAll,
} from './rig.js'

type Four = [ClaimedRecord, ClaimedRecord, ClaimedRecord, ClaimedRecord]

export const leasingCases: Cases = {
  async 'an empty claim makes no lease'(queue) {
    const { records, waiting, nextDue, token } = await claim(queue)
    assert.deepEqual([records, waiting, nextDue], [[], 0, undefined])
    assert.equal(await queue.renew(token, HOUR), false)
  },

  async 'a claim takes at most max, and says what is left and when its lease ends'(queue) {
    await add(queue, numbered(5))
    const lease = await claim(queue, { max: 2 })
    assert.deepEqual([lease.bodies, lease.waiting], [['0', '1'], 3])
    assertNear(lease.nextDue, HOUR)
    await assertCounts(queue, { waiting: 3, active: 2 })
    assert.deepEqual((await claim(queue, { max: Infinity })).bodies, ['2', '3', '4'])
  },

  async 'claims that race through two handles never share a record'(queue, rig) {
    const other = await rig.open()
    await add(queue, numbered(90))
    const claims = numbered(30).map((_, i) => claim(i % 2 ? queue : other, { max: 3 }))
    const bodies = (await Promise.all(claims)).flatMap((lease) => lease.bodies)
    assert.deepEqual(bodies.sort(), numbered(90).sort())
  },

  async 'a repeated claim gives the same records, and strands none'(queue) {
    await add(queue, numbered(4))
    const { token } = await claim(queue, { max: 2 })
    const repeat = await claim(queue, { max: 2, token })
    assert.deepEqual(repeat.bodies, ['0', '1'])
    await settleAll(queue, repeat, done)
    await assertCounts(queue, { waiting: 2 })
  },

  async 'a record says how long it waited'(queue) {
    await add(queue, ['a'])
    await sleep(25)
    const waited = (await claim(queue)).records[0]?.waited ?? 0
    assert.ok(waited >= 20 && waited < 60_000, `it says ${waited} ms`)
  },

  async 'each outcome moves its record, and a repeat changes nothing'(queue) {
    await add(queue, numbered(5))
    const lease = await claim(queue)
    const [a, b, c, d] = lease.records as Four
    const outcomes = [done(a), retry(b, HOUR), release(c), dead(d)]
    for (let time = 0; time < 2; time++) {
      await queue.settle(lease.token, outcomes)
      await assertCounts(queue, { waiting: 1, delayed: 1, active: 1, dead: 1 })
    }
  },

  async 'a lease can be settled in parts, and ends with its last record'(queue) {
    await add(queue, numbered(4))
    const { token, records } = await claim(queue)
    const [a, b, c, d] = records as Four
    await queue.settle(token, [done(c), done(a)])
    await queue.settle(token, [retry(a), done(d)])
    await assertCounts(queue, { active: 1 })
    assert.equal(await queue.renew(token, HOUR), true)
    await queue.settle(token, [done(b)])
    assert.equal(await queue.renew(token, HOUR), false)
    assert.equal((await claim(queue)).nextDue, undefined)
  },

  async 'released records go to the front in order, and retried ones to the back'(queue) {
    await add(queue, numbered(5))
    const { token, records } = await claim(queue, { max: 4 })
    const [a, b, c, d] = records as Four
    await queue.settle(token, [retry(a), release(b), retry(c), release(d)])
    assert.deepEqual(await drain(queue), ['1', '3', '4', '0', '2'])
  },

  async 'what a later call releases goes ahead of what an earlier one did'(queue) {
    await add(queue, numbered(7))
    const first = await claim(queue, { max: 4 })
    const second = await claim(queue, { max: 2 })
    await Promise.all([
      settleAll(queue, second, release),
      queue.settle(first.token, first.records.slice(2).map(release)),
      queue.settle(first.token, first.records.slice(0, 2).map(release)),
    ])
    const third = await claim(queue, { max: 1 })
    const fourth = await claim(queue, { max: 1 })
    assert.deepEqual([third.bodies, fourth.bodies], [['0'], ['1']])
    await settleAll(queue, third, release)
    assert.deepEqual(await drain(queue), ['0', '2', '3', '4', '5', '6'])
    assert.deepEqual((await claim(queue, { token: fourth.token })).bodies, ['1'])
  },

  async 'a history comes back as its outcome left it'(queue) {
    const history = { attempts: 10 ** 14 + 1, failures: 3, crashes: 2, maxBatch: 5 }
    await add(queue, ['a'])
    await settleAll(queue, await claim(queue), (record) => retry(record, 1, history))
    const second = await claimWhenDue(queue)
    assert.deepEqual({ ...second.records[0]?.history }, history)
    await settleAll(queue, second, release)
    assert.deepEqual({ ...(await claim(queue)).records[0]?.history }, history)
  },

  async 'a claim keeps to the maxBatch of its records, and mixes none that differ'(queue) {
    const limits = [2, 2, 2, 1, 1, 0, 0, 3]
    await add(queue, numbered(limits.length))
    const limit = (record: ClaimedRecord) => ({ maxBatch: limits[Number(record.body)] })
    await settleAll(queue, await claim(queue), (record) => retry(record, 0, limit(record)))
    const claims: string[] = []
    for (let i = 0; i < 6; i++) claims.push((await claim(queue)).bodies.join(''))
    assert.deepEqual(claims, ['01', '2', '3', '4', '56', '7'])
  },

  async 'what a lease still held when it ran out comes first again, marked as lost'(queue) {
    await add(queue, numbered(4))
    const { token, records } = await claim(queue, { max: 3 })
    await queue.settle(token, [done(records[1] as ClaimedRecord)])
    await queue.renew(token, 1)
    await sleep(10)
    const again = await claim(queue)
    assert.deepEqual(again.bodies, ['0', '2', '3'])
    assert.deepEqual(
      again.records.map(({ lost, history }) => [lost, { ...history }]),
      [2, 2, 0].map((lost) => [lost, BLANK]),
    )
  },

  async 'a second loss leaves the mark as it is, and an outcome resets it'(queue) {
    await add(queue, ['a', 'b'])
    await claim(queue, { leaseTime: 1 })
    await claimWhenDue(queue, { max: 1, leaseTime: 1 })
    await sleep(10)
    const third = await claim(queue)
    assert.deepEqual(
      third.records.map((record) => record.lost),
      [2, 2],
    )
    await settleAll(queue, third, release)
    assert.deepEqual(
      (await claim(queue)).records.map((record) => record.lost),
      [0, 0],
    )
  },

  async 'a lost record takes its key again'(queue) {
    await add(queue, ['a', { body: 'b', key: 'k' }])
    await claim(queue, { leaseTime: 1 })
    assert.deepEqual((await claimWhenDue(queue, { max: 1 })).bodies, ['a'])
    assert.equal(await queue.has('k'), true)
  },

  async 'a renewed lease keeps its records'(queue) {
    await add(queue, ['a'])
    const { token } = await claim(queue, { leaseTime: 1 })
    await sleep(10)
    assert.equal(await queue.renew(token, HOUR), true)
    const { bodies, nextDue } = await claim(queue)
    assert.deepEqual(bodies, [])
    assertNear(nextDue, HOUR)
  },

  async 'a holder that stalled past its lease does not disturb the new one'(queue, rig) {
    const other = await rig.open()
    await add(queue, numbered(4))
    const stale = await claim(queue, { leaseTime: 1 })
    const fresh = await claimWhenDue(other)
    const [a, b, c, d] = stale.records as Four
    assert.equal(await queue.renew(stale.token, HOUR), false)
    await queue.settle(stale.token, [done(a), retry(b), release(c), dead(d)])
    await assertCounts(queue, { active: 4 })
    await settleAll(other, fresh, retry)
    assert.deepEqual(await drain(queue), numbered(4))
  },

  async 'calls take effect in the order in which they were made, awaited or not'(queue) {
    const [, first] = await Promise.all([add(queue, ['a', 'b']), claim(queue, { max: 1 })])
    const [, second, , third] = await Promise.all([
      settleAll(queue, first, release),
      claim(queue),
      add(queue, ['c']),
      claim(queue),
    ])
    assert.deepEqual([first.bodies, second.bodies, third.bodies], [['a'], ['a', 'b'], ['c']])
  },
}
