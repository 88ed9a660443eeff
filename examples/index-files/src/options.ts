import { createHash } from 'node:crypto'
import { access, constants, mkdir, readdir, realpath, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'

export const USAGE = `Usage: index-files [DIR] [--out FILE] [--data DIR] [--dashboard]

Writes the SHA-256 of each regular file under DIR (default: this checkout), in a
manifest that "sha256sum -c" accepts when run in DIR. A later run hashes only the
files that are new or changed, even if this one is killed.

  --out FILE    the manifest (default: manifest.sha256 in the data directory)
  --data DIR    where progress is kept (default: .pool)
  --dashboard   show the queue in a browser, until Ctrl-C
  -h, --help    show this text

Exit code: 0 done, 1 some files were unreadable, 2 it could not run, 130 interrupted.`

/** Every path is absolute and free of symbolic links, so that the walk can recognise it. */
export interface Options {
  root: string
  out: string
  /** Holds the progress of every directory that was indexed with this `--data`. */
  data: string
  /** The part of `data` that belongs to `root`. */
  state: string
  dashboard: boolean
}

/** Checks the arguments before any work is done. Gives nothing if they ask for help. */
export async function readOptions(args: string[]): Promise<Options | undefined> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      out: { type: 'string' },
      data: { type: 'string', default: '.pool' },
      dashboard: { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h' },
    },
  })
  if (values.help) return undefined
  if (positionals.length > 1) throw new Error(`expected one DIR, got ${positionals.length}`)

  const root = await realpath(positionals[0] ?? fileURLToPath(new URL('../../..', import.meta.url)))
  await readdir(root)
  const out = await writableFile(values.out ?? join(values.data, 'manifest.sha256'))
  const data = await writableDirectory(join(values.data, 'index-files'))
  const state = join(data, createHash('sha256').update(root).digest('hex').slice(0, 16))
  return { root, out, data, state, dashboard: values.dashboard }
}

async function writableDirectory(path: string): Promise<string> {
  await mkdir(path, { recursive: true })
  await access(path, constants.W_OK)
  return realpath(path)
}

async function writableFile(path: string): Promise<string> {
  const existing = await stat(path).catch(() => undefined)
  if (existing ? !existing.isFile() : /(^|\/)$/.test(path)) {
    throw new Error(`--out must name a regular file, got '${path}'`)
  }
  const target = existing ? await realpath(path) : path
  return join(await writableDirectory(dirname(target)), basename(target))
}
