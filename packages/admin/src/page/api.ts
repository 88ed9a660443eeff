import type { DeadPage, Problem, QueueView } from '../shared/wire.js'

const READ_TIMEOUT = 10_000
const TOKEN_KEY = `pool-token:${document.baseURI}`

export class Unauthorized extends Error {}

// A browser may deny all storage, and the token then lasts until the next reload.
function withStorage<R>(use: (storage: Storage) => R): R | undefined {
  try {
    return use(sessionStorage)
  } catch {
    return undefined
  }
}

let token = withStorage((storage) => storage.getItem(TOKEN_KEY)) ?? ''

/** Sets the token that requests bear, or with `''` forgets it. Says whether there was one. */
export function setToken(value: string): boolean {
  const hadOne = token !== ''
  token = value
  withStorage((storage) => storage.setItem(TOKEN_KEY, value))
  return hadOne
}

async function call<R>(path: string, body?: object): Promise<R> {
  // What cannot stand in a header cannot be the token either.
  if (/[^ -~]/.test(token)) throw new Unauthorized()
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {}
  const init: RequestInit = body
    ? {
        method: 'POST',
        headers: { ...headers, 'content-type': 'application/json' },
        body: JSON.stringify(body),
      }
    : { headers, signal: AbortSignal.timeout(READ_TIMEOUT) }
  const response = await fetch(`api/queues${path}`, init).catch(() => {
    throw new Error('The application does not answer.')
  })
  if (response.status === 401) throw new Unauthorized('Sign in first.')
  const answer: (R & { error?: Problem }) | undefined = await response.json().catch(() => undefined)
  if (response.ok && answer) return answer
  throw new Error(answer?.error?.message ?? `The server gave an unexpected ${response.status}.`)
}

export function fetchQueues(): Promise<QueueView[]> {
  return call('?history')
}

export function fetchDead({ id }: QueueView, offset: number, limit: number): Promise<DeadPage> {
  return call(`/${id}/dead?offset=${offset}&limit=${limit}`)
}

/** Sends the name along, so that a restart which renumbers the queues cannot misdirect it. */
export function act<R>({ id, name }: QueueView, action: string, fields: object = {}): Promise<R> {
  return call(`/${id}/${action}`, { ...fields, name })
}
