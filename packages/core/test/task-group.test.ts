import { expect, test, vi } from 'vitest'
import { TaskGroup } from '../src/index.js'
import { gate, listenersOn, settled, untilAborted, watch } from './support/gates.js'

test('the first error aborts the rest, and wait gives it once all have settled', async () => {
  const group = new TaskGroup({ limit: 2 })
  const [failing, stubborn] = [gate(), gate()]
  const error = new Error('first')
  const started = [group.go(failing.task), group.go(stubborn.task), group.go(vi.fn())]
  const { signal } = group
  const waiting = watch(group.wait())
  failing.fail(error)
  expect(await Promise.all(started)).toEqual([true, true, false])
  await settled()
  expect([signal.reason, waiting.state]).toEqual([error, 'pending'])
  stubborn.fail(new Error('second'))
  await settled()
  expect(waiting.value).toBe(error)
  expect([await group.go(vi.fn()), group.tryGo(vi.fn())]).toEqual([false, false])
})

test('a thrown undefined is the failure', async () => {
  const group = new TaskGroup()
  group.tryGo(() => Promise.reject(undefined))
  await expect(group.wait()).rejects.toBeUndefined()
})

test('what is not a function fails the group', async () => {
  const group = new TaskGroup()
  expect(await group.go(7 as never)).toBe(false)
  await expect(group.wait()).rejects.toThrow('task must be a function, got 7')
})

test('tryGo starts only with room, and the limit may be raised', () => {
  const group = new TaskGroup({ limit: 1 })
  expect([group.tryGo(gate().task), group.tryGo(gate().task)]).toEqual([true, false])
  group.limit = 2
  expect(group.tryGo(gate().task)).toBe(true)
})

test.each(['idle', 'busy'])('an outer abort reaches a group that is %s', async (state) => {
  const abort = new AbortController()
  const group = new TaskGroup({ signal: abort.signal })
  const { signal } = group
  if (state === 'busy') group.go(untilAborted)
  abort.abort('stop')
  expect(signal.reason).toBe('stop')
  await expect(group.wait()).rejects.toBe('stop')
})

test('a finished group leaves no listener on the outer signal', async () => {
  const { signal } = new AbortController()
  const group = new TaskGroup({ signal })
  group.go(() => group.signal)
  await group.wait()
  expect([group.signal.aborted, listenersOn(signal)]).toEqual([false, 0])
})

test('disposal throws an error only if no caller has had it', async () => {
  const use = async (wait: boolean) => {
    await using group = new TaskGroup()
    group.go(() => Promise.reject('failure'))
    if (wait) await group.wait().catch(() => {})
  }
  await expect(use(false)).rejects.toBe('failure')
  await expect(use(true)).resolves.toBeUndefined()
})

test('disposal does not throw an abort that came after the end', async () => {
  const abort = new AbortController()
  const group = new TaskGroup({ signal: abort.signal })
  await group.wait()
  abort.abort()
  await expect(group[Symbol.asyncDispose]()).resolves.toBeUndefined()
})

test('each of 10,000 tasks may cancel the group again as it is aborted', async () => {
  const group = new TaskGroup()
  for (let count = 0; count < 10_000; count++) {
    group.go((ctx) => {
      ctx.signal.addEventListener('abort', () => group.cancel('again'))
      return untilAborted(ctx)
    })
  }
  group.cancel('stop')
  await expect(group.wait()).rejects.toBe('stop')
})
