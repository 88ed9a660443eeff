import { appendFile, open } from 'node:fs/promises'
import { attempt } from '@pool/result'
import type { BytePath } from './byte-path.js'
import { replaceFile } from './replace-file.js'

export interface Entry {
  path: BytePath
  stamp: string
  hash: string
}

/**
 * The hashes that are known, one line of JSON each. A later line replaces an earlier one of the
 * same path, so a batch that the queue delivers twice does no harm.
 */
export class Journal {
  readonly entries = new Map<BytePath, Entry>()
  readonly #path: string

  constructor(path: string) {
    this.#path = path
  }

  async load(): Promise<void> {
    const file = await open(this.#path, 'a+')
    for await (const line of file.readLines({ start: 0 })) {
      // A kill may have cut a line short. Its batch is then still in the queue.
      const entry = attempt((): Entry | null => JSON.parse(line)).unwrapOr(null)
      if (entry?.hash) this.entries.set(entry.path, entry)
    }
  }

  async append(batch: Entry[]): Promise<void> {
    // The newline comes first, to keep this batch apart from a line that was cut short.
    await appendFile(this.#path, batch.map((entry) => `\n${JSON.stringify(entry)}`).join(''))
    for (const entry of batch) this.entries.set(entry.path, entry)
  }

  /** Drops the lines of files that have changed or gone. */
  async keepOnly(entries: Entry[]): Promise<void> {
    const lines = entries.map((entry) => JSON.stringify(entry))
    await replaceFile(this.#path, lines, 'utf8')
  }
}
