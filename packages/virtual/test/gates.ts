import type { VirtualContext } from '../src/index.js'

/** Lets everything run that is not waiting for the test or a timer. */
export const quiet = (): Promise<void> => new Promise(setImmediate)

/** A task that ignores its signal, and runs until the test ends it. */
export class Held {
  ctx: VirtualContext | undefined
  #end: ((outcome: unknown) => void) | undefined

  run(ctx: VirtualContext): Promise<unknown> {
    this.ctx = ctx
    return new Promise((resolve) => {
      this.#end = resolve
    })
  }

  finish(value?: unknown): Promise<void> {
    if (!this.#end) throw new Error('The task has not started')
    this.#end(value)
    return quiet()
  }

  fail(error: unknown): Promise<void> {
    return this.finish(Promise.reject(error))
  }
}

export type Status = 'pending' | { value: unknown } | { error: unknown }

/** Shows how a promise stands, without waiting for it. */
export function track(promise: Promise<unknown>): { status: Status } {
  const tracked: { status: Status } = { status: 'pending' }
  promise.then(
    (value) => Object.assign(tracked, { status: { value } }),
    (error) => Object.assign(tracked, { status: { error } }),
  )
  return tracked
}
