import type { IncomingMessage } from 'node:http'

const MAX_IDS = 100

/** The ids that a request asks for, or what is wrong with it. */
export function readIds({ method, url = '' }: IncomingMessage): string[] | Error {
  const query = method === 'GET' && url.startsWith('/?') ? url.slice(2) : ''
  const ids = new URLSearchParams(query).getAll('id')
  if (ids.length === 0) return new Error('Ask with GET /?id=1&id=2')
  if (ids.length > MAX_IDS) return new Error(`Ask for at most ${MAX_IDS} ids`)
  // An id becomes part of a path, so it must not be able to name another.
  if (ids.every((id) => /^\w[\w.-]*$/.test(id))) return ids
  return new Error('An id has letters, digits, _, . and -, and does not start with . or -')
}

/** Gets the JSON at `UPSTREAM/ID`. */
export async function fetchRecord(
  upstream: URL,
  id: string,
  signal: AbortSignal,
): Promise<unknown> {
  const url = new URL(upstream)
  url.pathname = url.pathname.replace(/\/?$/, `/${id}`)
  const response = await fetch(url, { signal, redirect: 'manual' })
  if (response.ok) return response.json()
  await response.body?.cancel()
  throw new Error(`The upstream answered ${response.status} for ${id}`)
}
