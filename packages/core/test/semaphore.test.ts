import { expect, test } from 'vitest'
import { Semaphore } from '../src/index.js'
import { listenersOn, range, settled, watch } from './support/gates.js'

test('a second release does nothing, and disposal releases', async () => {
  const semaphore = new Semaphore(2)
  const permit = await semaphore.acquire()
  {
    using _other = await semaphore.acquire()
    permit.release()
    permit.release()
    expect(semaphore.available).toBe(1)
  }
  expect(semaphore.available).toBe(2)
})

test('a heavy waiter is served in its turn among light ones', async () => {
  const semaphore = new Semaphore(5)
  const order: string[] = []
  const run = (name: string, weight: number) => semaphore.run(() => order.push(name), { weight })
  await Promise.all([run('a', 1), run('heavy', 5), run('b', 1), run('c', 1)])
  expect(order).toEqual(['a', 'heavy', 'b', 'c'])
})

test('aborting the heavy waiter at the head wakes those behind it', async () => {
  const semaphore = new Semaphore(5)
  semaphore.tryAcquire()
  const abort = new AbortController()
  const heavy = watch(semaphore.acquire({ weight: 5, signal: abort.signal }))
  const light = watch(semaphore.acquire())
  expect(semaphore.tryAcquire()).toBeUndefined()
  abort.abort('enough')
  await settled()
  expect([heavy, light.state]).toEqual([{ state: 'rejected', value: 'enough' }, 'resolved'])
})

test.each(['grant', 'abort'])(
  'no permit is lost when the %s comes first in a tick',
  async (first) => {
    const semaphore = new Semaphore(1)
    const held = await semaphore.acquire()
    const abort = new AbortController()
    let ran = false
    const waiter = semaphore.run(() => (ran = true), { signal: abort.signal })
    if (first === 'grant') held.release()
    abort.abort('stop')
    held.release()
    await expect(waiter).rejects.toBe('stop')
    expect([ran, semaphore.available, listenersOn(abort.signal)]).toEqual([false, 1, 0])
  },
)

test('one signal aborts 100,000 waiters through one listener', async () => {
  const semaphore = new Semaphore(1)
  semaphore.tryAcquire()
  const abort = new AbortController()
  const waiters = range(100_000).map(() => semaphore.acquire({ signal: abort.signal }))
  expect(listenersOn(abort.signal)).toBe(1)
  abort.abort('stop')
  expect((await Promise.allSettled(waiters)).every((r) => r.status === 'rejected')).toBe(true)
  expect(semaphore.waiting).toBe(0)
})

test('a weight that can never fit is refused, also once the limit is lowered', async () => {
  const semaphore = new Semaphore(3)
  await expect(semaphore.acquire({ weight: 4 })).rejects.toThrow(RangeError)
  semaphore.tryAcquire()
  const heavy = semaphore.acquire({ weight: 3 })
  semaphore.limit = 2
  await expect(heavy).rejects.toThrow('weight must be finite and within the limit of 2, got 3')
})

test('run gives the outcome and frees the permit after a throw', async () => {
  const semaphore = new Semaphore(1)
  const error = new Error('no')
  const failing = semaphore.run(() => {
    throw error
  })
  await expect(failing).rejects.toBe(error)
  expect(await semaphore.run(async () => 7)).toBe(7)
})
