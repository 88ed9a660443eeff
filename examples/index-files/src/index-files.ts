import { lstat } from 'node:fs/promises'
import { join } from 'node:path'
import { forEach } from '@pool/core'
import type { ManagedQueue } from '@pool/managed'
import { type Result, ResultPool } from '@pool/result'
import { type BytePath, bytesOf, toBytePath } from './byte-path.js'
import { hashFile, stampOf } from './hash.js'
import type { Entry, Journal } from './journal.js'
import { writeManifest } from './manifest.js'
import type { Options } from './options.js'
import { draftOf } from './replace-file.js'
import type { Report } from './report.js'
import { walk } from './walk.js'

export interface Job {
  options: Options
  /** Its handler appends to the journal. */
  queue: ManagedQueue<Entry>
  journal: Journal
  report: Report
  signal: AbortSignal
}

/**
 * Walks in a virtual pool, hashes in a result pool, and stores through a durable queue. Each stage
 * waits for the next, and one signal stops them all. Gives the number of files in the manifest.
 */
export async function indexFiles({
  options,
  queue,
  journal,
  report,
  signal,
}: Job): Promise<number> {
  const root = toBytePath(join(options.root, '/'))
  const skip = new Set([options.out, draftOf(options.out), options.data].map(toBytePath))
  const present: BytePath[] = []

  /** Gives a new entry, if the file needs one. */
  async function examine(path: BytePath, signal: AbortSignal): Promise<Entry | undefined> {
    const file = bytesOf(root + path)
    const known = journal.entries.get(path)
    if (known && known.stamp === stampOf(await lstat(file, { bigint: true }))) {
      report.unchanged++
      present.push(path)
      return undefined
    }
    journal.entries.delete(path)
    const { hash, stamp, bytes } = await hashFile(file, signal)
    report.bytes += bytes
    return { path, stamp, hash }
  }

  function onUnreadable(path: BytePath, error: Error): undefined {
    signal.throwIfAborted()
    report.fail(path, error)
  }

  // What a killed run had pushed reaches the journal first, so that it is not hashed again.
  await queue.flush({ signal })

  const hashers = new ResultPool<Entry | undefined>({ limit: 16, signal })
  const onFile = (path: BytePath) =>
    hashers.go((ctx) => examine(path, ctx.signal).catch((error) => onUnreadable(path, error)))
  const results = hashers.stream(() => walk(root, { signal, skip, onFile, onUnreadable }))

  async function store(result: Result<Entry | undefined>): Promise<void> {
    const entry = result.unwrap()
    if (!entry) return
    await queue.push(entry, { signal })
    report.hashed++
    present.push(entry.path)
  }

  // Pushes that are in flight together share one write to disk.
  await forEach(results, store, { limit: 64 })
  signal.throwIfAborted()
  await queue.flush({ signal })

  const entries: Entry[] = []
  for (const path of present.sort()) {
    const entry = journal.entries.get(path)
    if (entry) entries.push(entry)
    else report.fail(path, new Error('its entry was cleared from the queue'))
  }
  await writeManifest(options.out, entries)
  await journal.keepOnly(entries)
  return entries.length
}
