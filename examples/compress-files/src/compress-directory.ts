import { mkdir, readdir, realpath, stat } from 'node:fs/promises'
import { join, relative } from 'node:path'
import { forEach } from '@pool/core'
import { ThreadPool } from '@pool/threads'

type OnFailure = (path: string, error: Error) => void

/** What has been compressed. */
export interface Totals {
  files: number
  original: number
  compressed: number
}

/** Writes a `.gz` under `target` for each file under `source`. One that fails stops no other. */
export async function compressDirectory(
  source: string,
  target: string,
  threads: number,
  onFailure: OnFailure,
): Promise<Totals> {
  const pool = new ThreadPool<typeof import('./gzip-file.js')>(
    new URL('./gzip-file.js', import.meta.url),
    { threads },
  )
  if (!(await stat(source)).isDirectory()) throw new Error(`${source} is not a directory`)
  await mkdir(target, { recursive: true })
  const [root, output] = await Promise.all([realpath(source), realpath(target)])
  if (root === output) throw new Error('SOURCE and TARGET must be different directories')

  const totals: Totals = { files: 0, original: 0, compressed: 0 }
  const compress = async (from: string): Promise<void> => {
    try {
      const to = join(output, `${relative(root, from)}.gz`)
      const sizes = await pool.run('gzipFile', { from, to })
      totals.files++
      totals.original += sizes.original
      totals.compressed += sizes.compressed
    } catch (error) {
      onFailure(from, error as Error)
    }
  }
  // The walk stays a little ahead of the threads, so that none waits and no list of all files grows.
  await forEach(walk(root, output, onFailure), compress, { limit: threads * 16 })
  await pool.close()
  return totals
}

async function* walk(directory: string, skip: string, onFailure: OnFailure): AsyncIterable<string> {
  const entries = await readdir(directory, { withFileTypes: true }).catch((error: Error) => {
    onFailure(directory, error)
    return []
  })
  for (const entry of entries) {
    const path = join(directory, entry.name)
    if (entry.isFile()) yield path
    else if (entry.isDirectory() && path !== skip) yield* walk(path, skip, onFailure)
  }
}
