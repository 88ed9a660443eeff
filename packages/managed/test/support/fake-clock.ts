import { onTestFinished, vi } from 'vitest'
import { turn } from './harness.js'

/** Stops time until the test ends. The function moves it on, and lets the event loop turn meanwhile. */
export function useFakeClock(): (ms: number) => Promise<void> {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] })
  onTestFinished(() => void vi.useRealTimers())
  return async (ms) => {
    await turn()
    await vi.advanceTimersByTimeAsync(ms)
    await turn()
  }
}

export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))
