import { expect, onTestFinished, test, vi } from 'vitest'
import { EndFeed } from '../../../src/drivers/postgres/ends.js'
import { range, turn, until } from '../../support/harness.js'

test('watchers are told to look again if the server is replaced while news is being read', async () => {
  const read = vi
    .fn(async () => ({ after: 9, version: 9, lists: [] }))
    .mockResolvedValueOnce({ after: 1, version: 1, lists: [] })
  const feed = new EndFeed(read)
  const listener = vi.fn()
  const { ready, stop } = feed.watch(listener)
  onTestFinished(stop)
  await ready
  feed.hear(2, undefined)
  feed.restart()
  await until(() => expect(listener).toHaveBeenCalledWith(undefined))
})

test('an end that was heard of, and that the server has lost, is asked for once', async () => {
  const read = vi.fn(async () => {
    await turn()
    return { after: 1, version: 1, lists: [] }
  })
  const feed = new EndFeed(read)
  const { ready, stop } = feed.watch(() => {})
  onTestFinished(stop)
  await ready
  feed.hear(2, undefined)
  for (const _ of range(5)) await turn()
  expect(read).toHaveBeenCalledTimes(2)
})
