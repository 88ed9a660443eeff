import type * as work from './work.js'

/** A pool under test. */
export interface Threads {
  run(name: keyof typeof work, input: unknown): Promise<number>
  close(): Promise<void>
}

const THREADS = 2

const module = new URL('./work.js', import.meta.url)

export async function ours(): Promise<Threads> {
  const { ThreadPool } = await import('@pool/threads')
  const pool = new ThreadPool<Record<string, (input: unknown) => number>>(module, {
    threads: THREADS,
  })
  return { run: (name, input) => pool.run(name, input), close: () => pool.close() }
}

// Both peers keep all their threads, as piscina's notes on performance advise.
const fixedSize = { filename: module.href, minThreads: THREADS, maxThreads: THREADS }

export async function piscina(concurrentTasksPerWorker = 1): Promise<Threads> {
  const { Piscina } = await import('piscina')
  const pool = new Piscina({ ...fixedSize, concurrentTasksPerWorker, recordTiming: false })
  return { run: (name, input) => pool.run(input, { name }), close: () => pool.destroy() }
}

export async function tinypool(concurrentTasksPerWorker = 1): Promise<Threads> {
  const { Tinypool } = await import('tinypool')
  const pool = new Tinypool({ ...fixedSize, concurrentTasksPerWorker })
  return { run: (name, input) => pool.run(input, { name }), close: () => pool.destroy() }
}
