import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Gives `work` an empty directory, and removes it afterwards. */
export async function withDirectory<T>(work: (directory: string) => Promise<T>): Promise<T> {
  const directory = mkdtempSync(join(tmpdir(), 'pool-bench-'))
  try {
    return await work(directory)
  } finally {
    rmSync(directory, { recursive: true, force: true, maxRetries: 5 })
  }
}

/** The directory for this measurement's files. It starts empty, and a second process shares it. */
export function trialDirectory(): string {
  const directory = process.env.BENCH_DIRECTORY
  if (!directory) throw new Error('The harness has given this process no directory')
  return directory
}
