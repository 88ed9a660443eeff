import { describeValue } from '@pool/core/extend'
import { isError } from './to-error.js'

/** A failure in a form that survives `JSON.stringify`. */
export interface FailureJSON {
  error: unknown
  /** How many links of the chain `error`, `error.cause`, … were Errors and not plain data. */
  errorDepth: number
}

const BUILT_IN = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]

/** The stack is left out: this JSON often goes to a client, which should not learn our paths. */
export function failureToJSON(failure: unknown): FailureJSON {
  if (!isError(failure)) return { error: failure, errorDepth: 0 }
  const chain = new Set<Error>()
  let link: unknown = failure
  while (isError(link) && !chain.has(link)) {
    chain.add(link)
    link = link.cause
  }
  // The chain ends in plain data, or in an Error that closes a cycle.
  let error = isError(link) ? undefined : storable(link)
  for (const original of [...chain].reverse()) {
    const { name, message, code } = original as Error & { code?: unknown }
    error = { name, message, code: storable(code), cause: error }
  }
  return { error, errorDepth: chain.size }
}

export function failureFromJSON({ error, errorDepth }: Partial<FailureJSON>): unknown {
  const chain: Record<string, unknown>[] = []
  let link = error
  while (chain.length < (errorDepth ?? 0)) {
    const fields = link as Record<string, unknown> | null | undefined
    if (typeof fields !== 'object' || fields === null) {
      throw new TypeError(`error must be a serialised Error, got ${describeValue(link)}`)
    }
    chain.push(fields)
    link = fields.cause
  }
  for (const { name, message, code } of chain.reverse()) {
    const Class = BUILT_IN.find((candidate) => candidate.name === name) ?? Error
    const revived = new Class(String(message ?? ''), link === undefined ? {} : { cause: link })
    if (typeof name === 'string' && name !== revived.name) {
      Object.defineProperty(revived, 'name', { value: name, writable: true, configurable: true })
    }
    link = code === undefined ? revived : Object.assign(revived, { code })
  }
  return link
}

/** Anything can be thrown, and a BigInt or a cycle must not make the whole report fail. */
function storable(value: unknown): unknown {
  try {
    JSON.stringify(value)
    return value
  } catch {
    return describeValue(value)
  }
}
