import { AsyncLocalStorage } from 'node:async_hooks'
import { appendFile } from 'node:fs/promises'
import type { Middleware } from '@pool/managed'

/** The id of the HTTP request that led to this work, in the web process and in a worker alike. */
export const currentRequest = new AsyncLocalStorage<string | undefined>()

/** What each job takes along from where it was added. */
export function requestMeta(): Record<string, string> | undefined {
  const requestId = currentRequest.getStore()
  return requestId === undefined ? undefined : { requestId }
}

/** Runs each job in its request's context, so that jobs which it adds have that too, and logs the run. */
export function logRuns(file: string): Middleware {
  return async (_input, { queue, id, attempt, meta: { requestId } }, next) => {
    const { outcome, error } = await currentRequest.run(requestId, next)
    const failure = error === undefined ? undefined : String(error)
    const line = { requestId, queue, id, attempt, outcome, error: failure, pid: process.pid }
    await appendFile(file, `${JSON.stringify(line)}\n`)
  }
}
