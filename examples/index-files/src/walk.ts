import { readdir } from 'node:fs/promises'
import { SharedPool, type VirtualContext } from '@pool/virtual'
import { type BytePath, bytesOf } from './byte-path.js'

export interface Visitor {
  signal: AbortSignal
  /** Absolute paths to leave out. */
  skip: ReadonlySet<BytePath>
  /** The walk waits for this, so it goes no faster than the work that it feeds. */
  onFile(path: BytePath): Promise<unknown>
  onUnreadable(path: BytePath, error: Error): void
}

/** Visits each regular file under `root`, which ends in a slash, by its relative path. */
export async function walk(root: BytePath, visitor: Visitor): Promise<void> {
  async function visit(directory: BytePath, ctx: VirtualContext): Promise<void> {
    const options = { encoding: 'buffer', withFileTypes: true } as const
    const entries = await readdir(bytesOf(root + directory), options).catch((error: Error) => {
      visitor.onUnreadable(directory || '.', error)
      return []
    })
    for (const entry of entries) {
      ctx.signal.throwIfAborted()
      const path = directory + entry.name.toString('latin1')
      if (visitor.skip.has(root + path)) continue
      // ctx.submit never waits, so a tree of any depth cannot deadlock the four workers.
      if (entry.isDirectory()) ctx.submit((child) => visit(`${path}/`, child))
      else if (entry.isFile()) await visitor.onFile(path)
    }
  }

  const pool = new SharedPool({ workers: 4 }).createVirtualPool({ signal: visitor.signal })
  await pool.submit((ctx) => visit('', ctx))
  await pool.closeAndWait()
}
