import { expect, test } from 'vitest'
import { useFakeClock } from '../support/fake-clock.js'
import { HOUR, open, until } from '../support/harness.js'

const boom = new Error('boom')

test('a handler that only ever returns its items is reported for as long as it does, and loses nothing', async () => {
  const advance = useFakeClock()
  const mistake = { message: expect.stringMatching(/returned every item/) }
  let isMended = false
  const queue = await open((items) => (isMended ? undefined : items), { retryDelay: 1000 })
  await queue.pushMany([1, 2, 3])
  const pass = async (seconds) => {
    for (let second = 0; second < seconds; second++) await advance(1000)
  }
  await pass(50)
  expect(queue.errors).toMatchObject([mistake])
  expect((await queue.fleet.status()).lastError).toMatchObject(mistake)
  await pass(50)
  expect(queue.errors).toMatchObject([mistake, mistake])
  isMended = true
  await pass(50)
  expect(queue.errors).toHaveLength(2)
  expect((await queue.fleet.status()).outcomes).toMatchObject({ done: 3, dead: 0 })
})

test.each<[string, (items, ctx, call) => unknown]>([
  ['after it has finished some', (items, _ctx, call) => (call === 1 ? items.slice(1) : items)],
  ['by ctx.retry', (items, ctx) => items.forEach((item) => void ctx.retry(item))],
])('a handler that hands items back %s is not reported', async (_, handBack) => {
  let calls = 0
  const queue = await open((items, ctx) => handBack(items, ctx, ++calls), {
    retryDelay: (attempt) => (attempt < 20 ? 0 : HOUR),
  })
  await queue.pushMany([1, 2, 3])
  await until(() => expect(calls).toBeGreaterThanOrEqual(20))
  expect(queue.errors).toEqual([])
})

test('one hand-back of an item that has come often for other reasons is not reported', async () => {
  let calls = 0
  const queue = await open((items) => {
    if (++calls < 6) throw boom
    return calls === 6 ? items : undefined
  })
  await queue.push(1)
  await queue.flush()
  expect([calls, queue.errors]).toEqual([7, Array(5).fill(boom)])
})
