// The module that the threads load. Blocking is fine here: a thread has nothing else to do.
import * as fs from 'node:fs'
import { dirname } from 'node:path'
import { gzipSync } from 'node:zlib'

/** The bytes that were read and written. */
export interface Sizes {
  readonly original: number
  readonly compressed: number
}

// A gzip file may hold many members, so a file of any size needs only this much memory.
const chunk = Buffer.allocUnsafe(4 * 1024 * 1024)

/** Compresses the file `from` into `to`, which appears only once it is whole. */
export function gzipFile({ from, to }: { from: string; to: string }): Sizes {
  const partial = `${to}.partial`
  fs.mkdirSync(dirname(to), { recursive: true })
  const input = fs.openSync(from, 'r')
  try {
    fs.rmSync(partial, { force: true })
    const output = fs.openSync(partial, 'wx', fs.fstatSync(input).mode & 0o777)
    let sizes: Sizes
    try {
      sizes = gzipChunks(input, output)
    } finally {
      fs.closeSync(output)
    }
    fs.renameSync(partial, to)
    return sizes
  } finally {
    fs.closeSync(input)
    fs.rmSync(partial, { force: true })
  }
}

function gzipChunks(input: number, output: number): Sizes {
  let original = 0
  let compressed = 0
  for (;;) {
    const length = fs.readSync(input, chunk)
    // Even an empty file needs one member.
    if (length === 0 && compressed > 0) return { original, compressed }
    const member = gzipSync(chunk.subarray(0, length))
    fs.writeFileSync(output, member)
    original += length
    compressed += member.length
  }
}
