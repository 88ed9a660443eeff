import { readFile } from 'node:fs/promises'
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js'
import type { Handler } from '@pool/managed'
import { type Document, sendDocuments } from './index-client.js'

/** Makes the handler of a queue of paths. Each kind of failure has its own way out of it. */
export function indexBatch(index: URL, log: (message: string) => void): Handler<string> {
  return async (paths, ctx) => {
    // Items are paths and not texts, so a retry sends what the file holds by then.
    const documents: Document[] = []
    for (const path of paths) {
      try {
        documents.push({ id: path, text: await readText(path) })
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'ENOENT') documents.push({ id: path })
        // This file's own fault, and it will not pass: straight to the dead list.
        else ctx.fail(path, error)
      }
    }
    if (documents.length === 0) return

    const answer = await sendDocuments(index, documents, ctx.signal)
    if (answer.kind === 'refused') {
      // One document's fault, but whose? After a throw the batch comes again in smaller parts.
      throw new Error(answer.reason)
    }
    if (answer.kind === 'unavailable') {
      // No document's fault. A hand-back is not a failure, so an outage may last any time.
      log(`The index is unavailable (${answer.reason}). Keeping ${documents.length} for later.`)
      for (const { id } of documents) ctx.retry(id, { delay: answer.retryAfter })
    }
  }
}

/** A file that is not text throws, and so goes to the dead list, and not garbled into the index. */
async function readText(path: string): Promise<string> {
  const bytes = await readFile(path)
  return new TextDecoder(getBOMEncoding(bytes) ?? 'utf-8', { fatal: true }).decode(bytes)
}
