import { getEventListeners } from 'node:events'
import { setImmediate } from 'node:timers/promises'
import { onTestFinished, vi } from 'vitest'

/** Lets every promise that can settle do so. */
export const settled = () => setImmediate()

export function gate<T = void>() {
  let open!: (value: T) => void
  let fail!: (reason: unknown) => void
  const passed = new Promise<T>((resolve, reject) => {
    open = resolve
    fail = reject
  })
  return { open, fail, passed, task: () => passed }
}

/** Shows a promise's state as it changes. */
export function watch<T>(promise: Promise<T>) {
  const seen: { state: 'pending' | 'resolved' | 'rejected'; value?: unknown } = { state: 'pending' }
  promise.then(
    (value) => Object.assign(seen, { state: 'resolved', value }),
    (value) => Object.assign(seen, { state: 'rejected', value }),
  )
  return seen
}

export const listenersOn = (signal: AbortSignal) => getEventListeners(signal, 'abort').length

export const untilAborted = ({ signal }: { signal: AbortSignal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))

export const range = (length: number) => Array.from({ length }, (_, index) => index)

export function useFakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] })
  onTestFinished(() => {
    vi.useRealTimers()
  })
}

export function liveHeap() {
  globalThis.gc?.()
  return process.memoryUsage().heapUsed
}

/** Counts how many calls of its `around` overlap. */
export function meter() {
  const counts = {
    now: 0,
    peak: 0,
    async around<R>(work: () => R) {
      counts.peak = Math.max(counts.peak, ++counts.now)
      try {
        return await work()
      } finally {
        counts.now--
      }
    },
  }
  return counts
}
