import { CancelledError } from '@pool/core'
import { onAbort } from '@pool/core/extend'
import { Alarm } from '../base/alarm.js'
import { inBackground } from '../base/background.js'
import { closedError } from '../base/closed-error.js'
import { startHeartbeat } from '../features/heartbeats/heartbeats.js'
import type { Engine } from '../runtime/engine/engine.js'
import type { Reporter } from '../runtime/reporter.js'
import type { Config } from '../settings/resolve.js'

/**
 * Whether a queue works in this process, and how it shuts down.
 *
 * - `new`: it has been opened, and its caller does not have it yet.
 * - `open`: it takes pushes, and works unless it is paused.
 * - `stopping`: it takes no more items from its store. Running handlers finish, and may push.
 * - `closed`: it refuses everything.
 */
export class Lifecycle {
  readonly #engine: Engine
  readonly #reporter: Reporter
  readonly #stopHeartbeat: (() => Promise<void>) | undefined
  readonly #stopWatching: (() => void) | undefined
  readonly #grace = new Alarm(() => this.#abandon())
  #state: 'new' | 'open' | 'stopping' | 'closed' = 'new'
  #paused: boolean
  #flushes = 0
  #maxWorkers: number
  #graceEnds = Infinity
  #closing: Promise<void> | undefined

  constructor(
    engine: Engine,
    { autoStart, maxWorkers, signal }: Pick<Config, 'autoStart' | 'maxWorkers' | 'signal'>,
    reporter: Reporter,
  ) {
    const { consumer } = engine
    this.#engine = engine
    this.#reporter = reporter
    this.#stopHeartbeat = consumer && inBackground(() => startHeartbeat(consumer))
    this.#paused = autoStart === false
    this.#maxWorkers = maxWorkers
    this.#stopWatching = signal && onAbort(signal, (reason) => this.cancel(reason))
  }

  get paused(): boolean {
    return this.#paused
  }

  set paused(paused: boolean) {
    this.#paused = paused
    this.#configureEngine()
  }

  get maxWorkers(): number {
    return this.#engine.maxWorkersEach ?? this.#maxWorkers
  }

  set maxWorkers(limit: number) {
    this.#maxWorkers = limit
    this.#configureEngine()
  }

  /** Whether a shutdown has begun. */
  get isStopped(): boolean {
    return this.#state === 'stopping' || this.#state === 'closed'
  }

  checkOpen(): void {
    if (this.#state === 'closed') throw closedError(this.#reporter.name)
  }

  /**
   * Lets the workers begin once the caller has the queue: a handler may well refer to the variable
   * that it is about to be put in. From a microtask, the next tick comes after all the others.
   */
  launch(): void {
    process.nextTick(() => {
      if (this.#state === 'new') this.#state = 'open'
      this.#configureEngine()
    })
  }

  /** For a flush: the queue works, paused or not, until the returned function is called. */
  keepWorking(): () => void {
    this.#flushes++
    this.#configureEngine()
    return () => {
      this.#flushes--
      this.#configureEngine()
    }
  }

  /** The first half of a shutdown. A later call can only shorten the time that handlers have. */
  stop(timeout: number, reason?: unknown): void {
    if (this.#state === 'closed') return
    this.#state = 'stopping'
    this.#configureEngine()
    const ends = performance.now() + timeout
    if (timeout === 0) {
      this.#abandon(reason)
    } else if (ends < this.#graceEnds) {
      this.#graceEnds = ends
      this.#grace.set(timeout)
    }
  }

  /** Resolves once no handler runs. */
  async finished(): Promise<void> {
    while (this.#engine.running > 0) await this.#engine.finished()
  }

  /** The second half: waits for the handlers, and closes the store. */
  close(): Promise<void> {
    this.#closing ??= this.#close()
    return this.#closing
  }

  cancel(reason: unknown): void {
    this.stop(0, reason)
    void this.close()
  }

  async #close(): Promise<void> {
    if (this.#engine.running > 0) await this.#engine.finished()
    this.#state = 'closed'
    this.#grace.clear()
    this.#stopWatching?.()
    await this.#engine.close(this.#stopHeartbeat)
    this.#reporter.events.emit('close', undefined)
  }

  #abandon(
    reason: unknown = new CancelledError(`Queue "${this.#reporter.name}" is shutting down`),
  ): void {
    this.#engine.abandon(reason)
  }

  #configureEngine(): void {
    const mode = this.#flushes > 0 ? 'eager' : this.#paused ? 'off' : 'lingering'
    this.#engine.configure(this.#state === 'open' ? mode : 'off', this.#maxWorkers)
  }
}
