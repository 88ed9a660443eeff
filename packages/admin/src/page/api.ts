import type { Problem } from '../shared/wire.js'
import { spellName } from '../shared/wording.js'

const READ_TIMEOUT = 15_000
const TOKEN_KEY = `pool-token:${document.baseURI}`

/** A request that did not succeed. */
export class Failed extends Error {
  /** That of the answer, or 0 if none came from the dashboard. */
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }

  /** Whether an action that failed so may have been carried out all the same. */
  get isInDoubt(): boolean {
    return this.status === 0 || this.status >= 500
  }
}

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

async function call<R>(path: string, body?: string): Promise<R> {
  // What cannot stand in a header cannot be the token either.
  if (/[^ -~]/.test(token)) throw new Failed(401, 'Sign in first.')
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {}
  const init: RequestInit = body
    ? {
        method: 'POST',
        headers: { ...headers, 'content-type': 'application/json' },
        body,
      }
    : { headers, signal: AbortSignal.timeout(READ_TIMEOUT) }
  const response = await fetch(`api/${path}`, init).catch(() => {
    throw new Failed(0, 'The application does not answer.')
  })
  if (response.status === 401) throw new Failed(401, 'Sign in first.')
  const answer: (R & { error?: Problem }) | undefined = await response.json().catch(() => undefined)
  if (response.ok && answer) return answer
  if (answer?.error?.message) throw new Failed(response.status, answer.error.message)
  throw new Failed(0, `The server gave an unexpected ${response.status}.`)
}

/** The values of a query. One that is undefined is left out. */
export type Query = Readonly<Record<string, string | number | undefined>>

/** A query as a URL spells it. */
export function encodeQuery(query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined)
  return String(new URLSearchParams(given.map(([key, value]) => [key, String(value)])))
}

/** The path of something of a queue. It goes by name, since a restart may renumber the queues. */
export function pathOf(queue: string, rest = '', query: Query = {}): string {
  return `queue/${rest}?${encodeQuery({ queue: spellName(queue), ...query })}`
}

/** Reads a path of the API. */
export function read<R>(path: string): Promise<R> {
  return call(path)
}

/** Carries out one of the API's actions on a queue. Fields that are given as JSON travel as written. */
export function act<R>(queue: string, action: string, fields: object | string = {}): Promise<R> {
  return call(pathOf(queue, action), typeof fields === 'string' ? fields : JSON.stringify(fields))
}
