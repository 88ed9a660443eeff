import { createHash } from 'node:crypto'
import type { BigIntStats } from 'node:fs'
import { constants, open } from 'node:fs/promises'

const CHUNK_BYTES = 256 * 1024
const CLOCK_TICK_MS = 20

/** Differs whenever the content may. It has the ctime, which `touch` and `cp -p` cannot set. */
export function stampOf(stats: BigIntStats): string {
  return `${stats.ino}:${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}`
}

/** Hashes a file in constant memory. `stamp` is empty if it cannot vouch for the hash later. */
export async function hashFile(
  path: Buffer,
  signal: AbortSignal,
): Promise<{ hash: string; stamp: string; bytes: number }> {
  // Since the walk saw the file, a link or a FIFO may have taken its place.
  const file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK)
  try {
    const stats = await file.stat({ bigint: true })
    if (!stats.isFile()) throw new Error('no longer a regular file')
    // A second write within one tick of the file system's clock would leave the same stamp.
    const justWritten = Math.abs(Date.now() - Number(stats.ctimeMs)) < CLOCK_TICK_MS
    const sha256 = createHash('sha256')
    const chunk = Buffer.allocUnsafe(Math.min(Number(stats.size) || CHUNK_BYTES, CHUNK_BYTES))
    for (let bytes = 0; ; ) {
      signal.throwIfAborted()
      const { bytesRead } = await file.read(chunk, 0, chunk.length)
      if (bytesRead === 0) {
        return { hash: sha256.digest('hex'), stamp: justWritten ? '' : stampOf(stats), bytes }
      }
      sha256.update(chunk.subarray(0, bytesRead))
      bytes += bytesRead
    }
  } finally {
    await file.close()
  }
}
