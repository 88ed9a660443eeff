/** A document without text is to be removed from the index. */
export interface Document {
  id: string
  text?: string
}

export type Answer =
  | { kind: 'stored' }
  | { kind: 'refused'; reason: string }
  | { kind: 'unavailable'; reason: string; retryAfter?: number }

const TIMEOUT = 30_000

/** Only these blame the documents. A wrong address or password must not fill the dead list. */
const REFUSALS = [400, 413, 422]

/** Posts the documents as a JSON array. Change this file to suit your search engine. */
export async function sendDocuments(
  index: URL,
  documents: Document[],
  signal: AbortSignal,
): Promise<Answer> {
  const body = JSON.stringify(documents)
  const timeout = AbortSignal.timeout(TIMEOUT)
  try {
    const response = await fetch(index, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
      redirect: 'manual',
      signal: AbortSignal.any([signal, timeout]),
    })
    const reason = `${response.status} ${(await response.text()).slice(0, 200)}`.trim()
    if (response.ok) return { kind: 'stored' }
    if (REFUSALS.includes(response.status)) return { kind: 'refused', reason }
    const seconds = Number(/^\d+$/.exec(response.headers.get('retry-after') ?? ''))
    return { kind: 'unavailable', reason, retryAfter: seconds * 1000 || undefined }
  } catch (error) {
    signal.throwIfAborted()
    return {
      kind: 'unavailable',
      reason: String(timeout.reason ?? (error as Error).cause ?? error),
    }
  }
}
