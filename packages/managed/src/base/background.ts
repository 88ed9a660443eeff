import { AsyncResource } from 'node:async_hooks'

/** The asynchronous context in which the package was loaded, which is no caller's. */
const root = new AsyncResource('Queue')
const makeScope = (): AsyncResource => new AsyncResource('QueueWork')

/** A scope in no caller's context. What is entered in it with `enterWith` reaches no other. */
export function newScope(): AsyncResource {
  return root.runInAsyncScope(makeScope)
}

/**
 * Calls `work` in no caller's context. The timers, sockets and promises that it makes outlive the
 * request that led to them, and must neither join its trace nor keep its data in memory.
 */
export function inBackground<R>(work: () => R): R {
  return newScope().runInAsyncScope(work)
}
