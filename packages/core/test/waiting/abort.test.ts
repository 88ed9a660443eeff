import { expect, test, vi } from 'vitest'
import { abortable, Condition, onAbort } from '../../src/extend.js'
import { gate, listenersOn, settled, watch } from '../support/gates.js'

test('a listener may be added twice, and a removed one is not called', () => {
  const abort = new AbortController()
  const listener = vi.fn()
  const removeFirst = onAbort(abort.signal, listener)
  onAbort(abort.signal, listener)
  removeFirst()
  removeFirst()
  abort.abort('why')
  expect([listener.mock.calls, listenersOn(abort.signal)]).toEqual([[['why']], 0])
})

test('abortable follows the promise or the signal, and leaves no listener', async () => {
  const abort = new AbortController()
  expect(await abortable(Promise.resolve(1), abort.signal)).toBe(1)
  expect(listenersOn(abort.signal)).toBe(0)
  const work = gate()
  const waiting = abortable(work.passed, abort.signal)
  abort.abort('stop')
  work.fail('ignored')
  await expect(waiting).rejects.toBe('stop')
  await expect(abortable(Promise.reject('ignored'), abort.signal)).rejects.toBe('stop')
})

test('a condition wakes only those who wait already', async () => {
  const condition = new Condition()
  const before = watch(condition.wait())
  condition.notifyAll()
  const after = watch(condition.wait())
  await settled()
  expect([before.state, after.state, condition.waiting]).toEqual(['resolved', 'pending', 1])
})
