import type { TaskObserver } from '@pool/core'
import { err, isResult, ok, type Result } from '../result.js'
import { toError } from '../to-error.js'
import type { Generation } from './generation.js'

const STARTED = /* @__PURE__ */ Promise.resolve(true)
const DROPPED = /* @__PURE__ */ Promise.resolve(false)

/** Hears of each failure. `aborted` says that it came after an abort, and is likely its echo. */
export type OnFailure = (error: unknown, aborted: boolean) => void

/** Follows one call of `go`, and turns its task's outcome into exactly one Result. */
export class ResultObserver<T> implements TaskObserver {
  readonly #generation: Generation<T>
  readonly #place: number
  readonly #onFailure: OnFailure
  #answer: Promise<boolean> | undefined = undefined
  #resolve: ((started: boolean | Promise<boolean>) => void) | undefined = undefined
  #delivered = false

  constructor(generation: Generation<T>, onFailure: OnFailure) {
    this.#generation = generation
    this.#place = generation.reserve()
    this.#onFailure = onFailure
  }

  /** What `go` returns. A task that started at once needs no promise of its own. */
  get answer(): Promise<boolean> {
    return (
      this.#answer ??
      new Promise((resolve) => {
        this.#resolve = resolve
      })
    )
  }

  onStart(): void {
    this.#answer = STARTED
    this.#resolve?.(true)
  }

  onDrop(reason: unknown, failed: boolean): void {
    if (failed) this.#deliver(err(toError(reason)), false)
    else this.#generation.skip(this.#place, reason)
    const slowed = this.#generation.stream?.slowProducer(failed)?.then(() => false)
    this.#answer = slowed ?? DROPPED
    this.#resolve?.(slowed ?? false)
  }

  onAbort(reason: unknown, timedOut: boolean): void {
    if (timedOut) this.#deliver(err(toError(reason)), false)
  }

  onSettle(failed: boolean, outcome: unknown, aborted: boolean): void {
    if (this.#delivered) return
    if (failed) this.#deliver(err(toError(outcome)), aborted)
    else this.#deliver((isResult(outcome) ? outcome : ok(outcome)) as Result<T>, aborted)
  }

  #deliver(result: Result<T>, aborted: boolean): void {
    this.#delivered = true
    this.#generation.deliver(this.#place, result)
    if (!result.ok) this.#onFailure(result.error, aborted)
  }
}
