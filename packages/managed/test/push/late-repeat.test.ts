import { expect, onTestFinished, test, vi } from 'vitest'
import { StoreError } from '../../src/index.js'
import { failureOf, HOUR, open, wrappedStore } from '../support/harness.js'

test("a push is not repeated to a user's store that may have forgotten its token", async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const times: number[] = []
  const store = wrappedStore(() => ({
    async add() {
      times.push(performance.now())
      throw new StoreError('ERR_STORE_UNAVAILABLE', 'The answer was lost')
    },
  }))
  const queue = await open(undefined, { store, pushTimeout: HOUR })
  const pushing = failureOf(queue.push(1))
  await vi.advanceTimersByTimeAsync(2 * HOUR)
  expect(await pushing).toMatchObject({ code: 'ERR_STORE_UNAVAILABLE' })
  expect(times.length).toBeGreaterThan(1)
  expect(Math.max(...times) - Math.min(...times)).toBeLessThan(60_000)
})
