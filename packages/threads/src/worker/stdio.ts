/** A reader that has stalled must not stall the tasks for good. */
const LONGEST_FLUSH_MS = 100

const { stdout, stderr } = process

/** Whether the thread has printed something that the main thread has yet to take. */
export function hasUnsentOutput(): boolean {
  return stdout.writableLength > 0 || stderr.writableLength > 0
}

/** Waits for it to be taken. Once a task has replied, its thread may end, and lose what it holds. */
export function flushOutput(): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LONGEST_FLUSH_MS)
    const flushes = [stdout, stderr]
      .filter((stream) => stream.writableLength > 0 && stream.writable)
      .map((stream) => new Promise((flushed) => stream.write('', flushed)))
    Promise.all(flushes).then(() => {
      clearTimeout(timer)
      resolve()
    })
  })
}
