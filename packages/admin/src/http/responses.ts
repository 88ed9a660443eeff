import { types } from 'node:util'
import type { Problem } from '../shared/wire.js'

const STATUS_BY_CODE = {
  ERR_BAD_REQUEST: 400,
  ERR_UNAUTHORIZED: 401,
  ERR_FOREIGN_HOST: 403,
  ERR_FOREIGN_ORIGIN: 403,
  ERR_READ_ONLY: 403,
  ERR_NOT_FOUND: 404,
  ERR_METHOD_NOT_ALLOWED: 405,
  ERR_POOL_CLOSED: 409,
  ERR_UNSUPPORTED: 409,
  ERR_CHANGED: 409,
  ERR_BODY_TOO_LARGE: 413,
  ERR_INVALID_ITEM: 422,
  ERR_POOL_FULL: 429,
  ERR_INTERNAL: 500,
  ERR_STORE_UNAVAILABLE: 503,
  ERR_STORE_LOCKED: 503,
  ERR_STORE_FORMAT: 503,
}

export type ProblemCode = keyof typeof STATUS_BY_CODE

const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'self'; form-action 'none'; frame-ancestors 'none'",
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
}

/** A request that is not carried out, with what its sender is told. */
export class Refusal extends Error {
  readonly code: ProblemCode

  constructor(code: ProblemCode, message: string) {
    super(message)
    this.code = code
  }
}

export function respond(body: string, contentType: string, status = 200): Response {
  const headers = new Headers({ ...COMMON_HEADERS, 'content-type': contentType })
  if (status === 401) headers.set('www-authenticate', 'Bearer')
  return new Response(body, { status, headers })
}

/** Shows what an item may hold and JSON lacks as the store has it: digits, base64, or a list. */
function showTyped(this: Record<string, unknown>, key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value !== 'object' || value === null) return value
  // A Buffer has been through its own `toJSON` by now.
  const original = this[key]
  if (types.isUint8Array(original)) return Buffer.from(original).toString('base64')
  return types.isMap(value) || types.isSet(value) ? [...value] : value
}

export function json(value: unknown, status = 200): Response {
  return respond(JSON.stringify(value, showTyped), 'application/json; charset=utf-8', status)
}

/** The answer to a refusal or a queue's error. Any other may hold a secret, so it is only logged. */
export function problem(error: unknown): Response {
  const { code, message, added, index } = Object(error) as Problem
  const isKnown = Object.hasOwn(STATUS_BY_CODE, code)
  if (!isKnown) console.error('@pool/admin: a request failed:', error)
  const told = isKnown
    ? { code: code as ProblemCode, message }
    : {
        code: 'ERR_INTERNAL' as const,
        message: "The request failed. The application's log says why.",
      }
  return json({ error: { ...told, added, index } satisfies Problem }, STATUS_BY_CODE[told.code])
}
