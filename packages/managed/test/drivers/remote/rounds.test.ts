import { AsyncLocalStorage } from 'node:async_hooks'
import { setImmediate as turn } from 'node:timers/promises'
import { afterEach, expect, test, vi } from 'vitest'
import type { Settlement } from '../../../src/drivers/contract/queue.js'
import { RECEIPT_LIFE } from '../../../src/drivers/remote/receipts.js'
import { Rounds } from '../../../src/drivers/remote/rounds.js'
import { type Settled, Settler } from '../../../src/drivers/remote/settler.js'
import { AGAIN, Refusal, type Round } from '../../../src/drivers/remote/transport.js'

afterEach(() => void vi.useRealTimers())

/** Rounds whose transport answers as `answer` does, by default with the requests. */
function rig<Q = string>(answer?: (round: Round<Q>) => unknown[] | Promise<unknown[]>) {
  const sent: Round<Q>[] = []
  const send = async (round: Round<Q>) => {
    sent.push(round)
    round.trip.deadline()
    const answers = (await answer?.(round)) ?? round.calls.map(({ request }) => request)
    return { answers, time: performance.now() }
  }
  const rounds = new Rounds<Q>({ maxCalls: 100, maxRecords: 1000, send }, { timeout: 1000 })
  const requests = () => sent.map(({ calls }) => calls.map(({ request }) => request))
  return { rounds, sent, requests }
}

const add = (token: string, chunk = '') => ({ request: 'add', token, receipt: token + chunk })

test('the calls of a tick share a round, which is durable only if one of them is', async () => {
  const { rounds, sent, requests } = rig()
  await Promise.all([rounds.call({ request: 'a' }), rounds.call({ request: 'b', durable: true })])
  await rounds.call({ request: 'c' })
  expect(requests()).toEqual([['a', 'b'], ['c']])
  expect(sent.map(({ trip }) => trip.durable)).toEqual([true, false])
})

test('a call that is put off goes first in the next round, and one that is refused fails alone', async () => {
  const replies = [[new Refusal('no'), AGAIN, 'C'], ['B']]
  const { rounds, requests } = rig(() => replies.shift() as unknown[])
  const calls = ['a', 'b', 'c'].map((request) => rounds.call({ request }).catch((why) => why))
  expect(await Promise.all(calls)).toEqual(['no', 'B', 'C'])
  expect(requests()).toEqual([['a', 'b', 'c'], ['b']])
})

test('a renewal waits neither for 90,000 calls nor for an earlier renewal', async () => {
  const { rounds, sent } = rig(() => new Promise(() => {}))
  for (let n = 0; n < 90_000; n++) void rounds.call({ request: 'cancel' })
  for (const _ of [1, 2]) {
    await turn()
    void rounds.callUrgently({ request: 'renew' })
  }
  await new Promise((resume) => process.nextTick(resume))
  expect(sent.map(({ trip, calls }) => [trip.urgent, calls.length])).toEqual([
    [false, 100],
    [true, 1],
    [true, 1],
  ])
})

test("rounds are sent in no caller's async context, and each caller keeps its own", async () => {
  const request = new AsyncLocalStorage<string>()
  const { rounds } = rig(() => [request.getStore() ?? 'none'])
  const seen = await request.run('trace', async () => [
    await rounds.call({ request: 'a' }),
    await rounds.callUrgently({ request: 'b' }),
    request.getStore(),
  ])
  expect(seen).toEqual(['none', 'none', 'trace'])
})

test('a push is repeated only while the receipt of its first try is kept', async () => {
  vi.useFakeTimers({ toFake: ['performance'] })
  let isDown = false
  const { rounds, sent } = rig(() => (isDown ? Promise.reject(new Error('down')) : ['ok']))
  await rounds.call({ request: 'open' })
  const sentAt = performance.now()
  isDown = true
  await expect(rounds.call(add('t'))).rejects.toThrow('down')
  vi.advanceTimersByTime(RECEIPT_LIFE - 10)
  await expect(rounds.call(add('t'))).rejects.toThrow('down')
  expect(sent.at(-1)?.trip.deadline()).toBe(sentAt + RECEIPT_LIFE)
  vi.advanceTimersByTime(10)
  isDown = false
  await expect(rounds.call(add('t'))).rejects.toThrow(/could be stored twice/)
  expect(sent).toHaveLength(3)
  expect(await rounds.call(add('other'))).toBe('ok')
})

test('receipts are forgotten after a thousand adds, but none of a push that failed in part', async () => {
  const { rounds, sent } = rig(({ calls }) => {
    if (calls[0]?.receipt === 'half 2') throw new Error('down')
    return calls.map(() => 'ok')
  })
  await rounds.call({ request: 'open' })
  await rounds.call(add('half', ' 1'))
  await expect(rounds.call(add('half', ' 2'))).rejects.toThrow('down')
  for (let n = 0; n < 1100; n++) await rounds.call(add(`${n}`))
  const forgotten = sent.flatMap(({ forget }) => forget)
  expect(forgotten).toEqual(Array.from({ length: 64 }, (_, n) => `${n}`))
})

function settling(size: number) {
  const { rounds, requests } = rig<string[]>()
  const ids = (settled: readonly Settled[]) => settled.map(({ outcome }) => outcome.record.id)
  const settler = new Settler<string[], string[]>(rounds, {
    mixesLeases: true,
    placeOf: ({ id }) => (id === 'foreign' ? undefined : id),
    sizeOf: () => size,
    encode: ids,
    decode: (answer) => answer.map((id) => (id === 'stale' || id === 'cancelled' ? id : 'stored')),
  })
  const settle = (kind: string, ...names: string[]) =>
    settler.settle(
      't',
      names.map((id) => ({ kind, record: { id } }) as Settlement),
    )
  return { settle, requests }
}

test('outcomes share a call, and each caller hears only of its own', async () => {
  const { settle, requests } = settling(0)
  const replies = await Promise.all([
    settle('done', 'a', 'cancelled'),
    settle('done', 'stale', 'a', 'foreign', 'b'),
  ])
  expect(requests()).toEqual([[['a', 'cancelled', 'stale', 'b']]])
  expect(replies).toEqual([
    { stale: [], cancelled: ['cancelled'] },
    { stale: ['a', 'foreign', 'stale'] },
  ])
})

test.each([0, 2 ** 21])(
  'releases of %i bytes keep their order, and later ones go ahead',
  async (size) => {
    const { settle, requests } = settling(size)
    await Promise.all([settle('release', 'c', 'd', 'e'), settle('release', 'a', 'b')])
    const calls = requests().flat()
    expect(calls).toHaveLength(size ? 3 : 1)
    expect(calls.reverse().flat()).toEqual(['a', 'b', 'c', 'd', 'e'])
  },
)
