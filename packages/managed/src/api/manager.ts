import { ClosedError } from '@pool/core'
import {
  abortable,
  checkCount,
  checkFunction,
  checkSignal,
  describeValue,
  onAbort,
} from '@pool/core/extend'
import { SharedPool } from '@pool/virtual'
import { rejectUnknownOptions } from '../base/check-options.js'
import { checkObject } from '../base/check-value.js'
import { closedError } from '../base/closed-error.js'
import { callSafely, Emitter } from '../base/emitter.js'
import type { Store } from '../custom-store/store.js'
import type { Handler } from '../runtime/handler.js'
import { checkSettings } from '../settings/check.js'
import { checkJobOptions, type JobOptions } from '../settings/job-options.js'
import { freezeSettings } from '../settings/layers.js'
import type {
  ErrorContext,
  OpenQueueOptions,
  Pushed,
  QueueOptions,
  SimpleQueueOptions,
} from '../settings/options.js'
import type { Settings } from '../settings/settings.js'
import { shutdownTimeout } from './arguments.js'
import { flushAll } from './flush-all.js'
import { createJobClient } from './jobs/client.js'
import { checkDefinition, type JobDefinition, termsOfOpen } from './jobs/definition.js'
import { StoredJobQueue } from './jobs/job-queue.js'
import { prepareJobQueue } from './jobs/open.js'
import { Producers } from './jobs/producers.js'
import type {
  JobClient,
  JobHandler,
  JobQueue,
  JobQueueOptions,
  Middleware,
  OpenJobQueueOptions,
} from './jobs/types.js'
import type { FlushOptions, Queue, QueueHandle, ShutdownOptions } from './managed-queue.js'
import { createQueue } from './open.js'
import { QueueBase } from './queue-base.js'
import { memoryStore } from './stores/memory.js'

/** Options of a {@link QueueManager}. */
export interface QueueManagerOptions {
  /** Applied to each queue that it creates. */
  settings?: Settings | undefined
  /** The most batches that its queues run at once, divided by their `share`. By default no limit. */
  workers?: number | undefined
  /**
   * Gets the failures of the queues that have no `onError` of their own. By default a log. A failure
   * of the manager itself, such as a listener's, has no `queue`.
   */
  onError?: ((error: unknown, about: Partial<ErrorContext>) => void) | undefined
  /**
   * Wraps each run of a handler in its job queues, outside the queue's own middleware. The first is
   * outermost.
   */
  middleware?: readonly Middleware[] | undefined
  /**
   * Like a job queue's `meta` option, for all its job queues. A queue's own fields override these.
   */
  meta?: JobQueueOptions['meta']
  /** Cancels the manager and its queues. */
  signal?: AbortSignal | undefined
}

/** A manager's events, by name. */
export interface ManagerEvents {
  /** A queue was created or added. No batch of a queue that was created has started yet. */
  add: { readonly id: number; readonly queue: QueueHandle }
  /** A queue has shut down, and its name is free again. */
  remove: { readonly id: number; readonly queue: QueueHandle }
}

export const MANAGER_OPTIONS: readonly (keyof QueueManagerOptions)[] = [
  'settings',
  'workers',
  'onError',
  'middleware',
  'meta',
  'signal',
]

/** Not a member, which every subclass would see. */
const forcedStores = new WeakMap<QueueManager, Store>()

/** Has a manager open its queues in `store`, whatever store they name. */
export function keepQueuesIn(manager: QueueManager, store: Store): void {
  forcedStores.set(manager, store)
}

/** The queues of an application: their settings, their shared workers, and one shutdown. */
export class QueueManager implements AsyncDisposable {
  readonly #queues = new Map<number, QueueHandle>()
  readonly #byName = new Map<string, QueueHandle>()
  /** The queues that are being opened, whose names are taken already. */
  readonly #opening = new Map<string, Promise<unknown>>()
  readonly #producers = new Producers()
  readonly #workers: SharedPool | undefined
  readonly #onError: QueueManagerOptions['onError']
  readonly #jobOptions: JobOptions<Middleware>
  readonly #signal: AbortSignal | undefined
  readonly #events = new Emitter<ManagerEvents>(['add', 'remove'], (error) => this.#report(error))
  readonly #stopWatching: (() => void) | undefined
  #settings: Settings
  /** Where its `memory` and `immediate` job queues keep their jobs. */
  #memory: Store | undefined
  #lastId = 0
  #closed = false
  /** Set once the handlers of a shutdown have ended. Until then they may add through a client. */
  #isFinished = false
  #closing: Promise<void> | undefined

  constructor(options: QueueManagerOptions = {}) {
    const { settings = {}, workers, onError, signal } = options
    rejectUnknownOptions('QueueManager', options, MANAGER_OPTIONS)
    this.#jobOptions = checkJobOptions(options)
    this.#settings = freezeSettings(settings)
    if (workers !== undefined)
      this.#workers = new SharedPool({ workers: checkCount('workers', workers), fairness: 'slots' })
    this.#onError = onError === undefined ? undefined : checkFunction('onError', onError)
    this.#signal = checkSignal(signal)
    if (signal?.aborted) this.cancel(signal.reason)
    else if (signal) this.#stopWatching = onAbort(signal, (reason) => this.cancel(reason))
  }

  /** Its queues, by id. One leaves when it has shut down. */
  get queues(): ReadonlyMap<number, QueueHandle> {
    return this.#queues
  }

  /** The settings that it applies to new queues. */
  get settings(): Settings {
    return checkSettings(this.#settings)
  }

  /** Whether a shutdown has begun. */
  get closed(): boolean {
    return this.#closed
  }

  /**
   * Opens a batch queue that accepts duplicates. If the queue is stored as unique it stays so,
   * unless you pass `unique: false`. Without a handler it only pushes.
   */
  createSimpleQueue<T, Input = unknown>(
    name: string,
    handler?: Handler<T>,
    options?: SimpleQueueOptions<T, Input>,
  ): Promise<Queue<Pushed<T, Input>, T>> {
    return this.#createBatchQueue(name, handler, false, options)
  }

  /**
   * Opens a queue that refuses an item whose key is already waiting or delayed. Without a handler
   * it only pushes.
   */
  createUniqueQueue<T, Input = unknown>(
    name: string,
    handler?: Handler<T>,
    options?: QueueOptions<T, Input>,
  ): Promise<Queue<Pushed<T, Input>, T>> {
    return this.#createBatchQueue(name, handler, true, options)
  }

  /**
   * Opens a queue of jobs, each of which has an id and a result. Without a handler it only adds and
   * follows them.
   */
  createJobQueue<T, R = unknown, Input = unknown>(
    name: string,
    handler?: JobHandler<T, R>,
    options?: JobQueueOptions<T, Input>,
  ): Promise<JobQueue<Pushed<T, Input>, Awaited<R>>>
  /**
   * Opens the queue of a `defineJob` definition. The handler must match its types, and
   * `options` override its options.
   */
  createJobQueue<T, R, Input>(
    definition: JobDefinition<T, R, Input>,
    handler?: JobHandler<NoInfer<T>, NoInfer<R> | PromiseLike<NoInfer<R>>>,
    options?: JobQueueOptions<NoInfer<T>>,
  ): Promise<JobQueue<Input, Awaited<R>>>
  async createJobQueue<T>(
    job: string | JobDefinition<T, unknown, never>,
    handler?: JobHandler<T>,
    given: JobQueueOptions<T> = {},
  ): Promise<JobQueue<T>> {
    const { name, options } = termsOfOpen(job, given)
    return this.#create(name, options, (all) => this.#prepareJobQueue(name, handler, all))
  }

  /**
   * Returns a client that adds and follows the jobs of a definition, with nothing to await. Each
   * call of the client uses this manager's open queue of that name. If there is none, it opens one
   * without a handler, which closes with the manager. You can still call `createJobQueue` for that
   * name later.
   */
  queue<T, R, Input>(definition: JobDefinition<T, R, Input>): JobClient<Input, Awaited<R>> {
    checkDefinition(definition)
    const find = (): JobQueue<unknown> | Promise<JobQueue<unknown>> =>
      this.#findJobQueue(definition as JobDefinition)
    return createJobClient(definition.name, find) as JobClient<Input, Awaited<R>>
  }

  /**
   * Adds a queue that was opened elsewhere, and returns its id. Ids count from 1. The queue keeps
   * its own settings and workers.
   *
   * @throws `TypeError` if its name is in use, and `ClosedError` if its shutdown has begun.
   */
  add(queue: QueueHandle): number {
    checkObject('queue', queue)
    this.#checkOpen()
    if (queue.closed) throw closedError(queue.name)
    this.#checkNameFree(queue.name)
    const id = ++this.#lastId
    this.#queues.set(id, queue)
    this.#byName.set(queue.name, queue)
    if (queue instanceof QueueBase) queue.on('close', () => this.#remove(id))
    this.#events.emit('add', { id, queue })
    return id
  }

  /** Finds a queue by its id or its name. */
  get(idOrName: number | string): QueueHandle | undefined {
    if (typeof idOrName === 'number') return this.#queues.get(idOrName)
    return this.#byName.get(idOrName)
  }

  /** Replaces the settings, for the queues that are created from now on. */
  configure(settings: Settings): void {
    this.#settings = freezeSettings(settings)
  }

  /** Listens to an event, and returns a function that stops listening. */
  on<E extends keyof ManagerEvents>(
    event: E,
    listener: (event: ManagerEvents[E]) => void,
  ): () => void {
    return this.#events.on(event, listener)
  }

  /**
   * Flushes every queue that has a handler, and goes on until the items that handlers push to each
   * other's queues are handled too. With `delayed: false` it leaves what is not yet due.
   *
   * Cancellation: rejects with the signal's reason, and running batches go on.
   */
  async flushAll(options?: FlushOptions): Promise<void> {
    const target = {
      queues: this.#queues,
      queuesAdded: () => this.#lastId,
      isClosed: () => this.#closed,
      checkOpen: () => this.#checkOpen(),
    }
    await flushAll(target, options)
  }

  /**
   * Shuts every queue down. All stop taking items at once, pushes work until the last handler has
   * ended or `timeout` has passed, and then the stores close.
   *
   * Cancellation: rejects with the signal's reason, and the shutdown goes on.
   */
  async shutdown(options?: ShutdownOptions): Promise<void> {
    const timeout = shutdownTimeout(options)
    const signal = checkSignal(options?.signal)
    signal?.throwIfAborted()
    if (!this.#closed || options?.timeout !== undefined) this.#stop(timeout)
    await abortable(this.#closing as Promise<void>, signal)
  }

  /** Begins a shutdown that gives handlers no time to finish. Await `shutdown` to see it end. */
  cancel(reason?: unknown): void {
    this.#stop(0, reason)
  }

  /** Shuts down, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.shutdown()
  }

  #createBatchQueue<T, Input>(
    name: string,
    handler: Handler<T> | undefined,
    isUnique: boolean,
    options: QueueOptions<T, Input> = {},
  ): Promise<Queue<Pushed<T, Input>, T>> {
    return this.#create(name, options, (all) => {
      if (all.unique === !isUnique) {
        const [call, other] = isUnique ? ['Unique', 'Simple'] : ['Simple', 'Unique']
        throw new TypeError(
          `create${call}Queue cannot take unique: ${all.unique}. Call create${other}Queue instead.`,
        )
      }
      const terms = { ...all, unique: isUnique || all.unique }
      return createQueue(name, handler, terms, this.#workers, forcedStores.get(this))
    })
  }

  #prepareJobQueue<T>(
    name: string,
    handler: JobHandler<T> | undefined,
    options: OpenJobQueueOptions<T>,
  ): Promise<StoredJobQueue<T, unknown, T>> {
    this.#memory ??= memoryStore()
    return prepareJobQueue(name, handler, options, {
      workers: this.#workers,
      memory: this.#memory,
      store: forcedStores.get(this),
      options: this.#jobOptions,
    })
  }

  #findJobQueue(definition: JobDefinition): JobQueue<unknown> | Promise<JobQueue<unknown>> {
    const { name, options } = definition
    const queue = this.get(name)
    if (queue instanceof StoredJobQueue) return queue
    if (queue) throw new TypeError(`Queue "${name}" is open here, and is not a job queue`)
    const again = (): JobQueue<unknown> | Promise<JobQueue<unknown>> =>
      this.#findJobQueue(definition)
    // `#create` began to wait for it first, and so has added the queue by then.
    const opening = this.#opening.get(name)
    if (opening) return opening.then(again)
    if (this.#isFinished) this.#checkOpen()
    return this.#producers.get(name, async () =>
      (await this.#prepareJobQueue(name, undefined, this.#withOwn(options))).launch(),
    )
  }

  /** A queue's options, with what the manager adds to them. */
  #withOwn<O extends Pick<QueueOptions, 'onError'>>(options: O): O & { settings: Settings } {
    checkObject('options', options)
    if ((options as OpenQueueOptions).settings !== undefined) {
      throw new TypeError(
        "settings cannot apply to one of a manager's queues. Give them to configure.",
      )
    }
    const onError = options.onError ?? this.#settings.queue?.onError ?? this.#onError
    return { ...options, onError, settings: this.#settings }
  }

  async #create<O extends Pick<QueueOptions, 'onError'>, Q extends QueueHandle & { launch(): Q }>(
    name: string,
    options: O,
    open: (options: O & Pick<OpenQueueOptions, 'settings' | 'unique'>) => Promise<Q>,
  ): Promise<Q> {
    const all = this.#withOwn(options)
    this.#checkOpen()
    this.#checkNameFree(name)
    const opening = open(all).then(async (queue) => {
      if (this.#closed) await queue.shutdown()
      return queue
    })
    this.#opening.set(name, opening)
    let queue: Q
    try {
      queue = await opening
    } finally {
      this.#opening.delete(name)
    }
    if (this.#closed) await queue.shutdown()
    this.add(queue)
    return queue.launch()
  }

  #stop(timeout: number, reason?: unknown): void {
    const first = !this.#closed
    this.#closed = true
    const finishing = [...this.#queues.values()].map(async (queue) => {
      if (!(queue instanceof QueueBase)) return queue.shutdown({ timeout })
      queue.lifecycle().stop(timeout, reason)
      await queue.lifecycle().finished()
    })
    const finished = Promise.all(
      finishing.map((each) => each.catch((error) => this.#report(error))),
    )
    if (first) this.#closing = this.#close(finished)
  }

  async #close(finished: Promise<unknown>): Promise<void> {
    const queues = [...this.#queues.values()]
    const own = queues.filter((queue) => queue instanceof QueueBase)
    if (own.length < queues.length || own.some((queue) => queue.activeWorkers > 0)) await finished
    this.#isFinished = true
    await Promise.allSettled([
      ...own.map((queue) => queue.shutdown()),
      ...this.#opening.values(),
      this.#producers.close(),
    ])
    for (const id of [...this.#queues.keys()]) this.#remove(id)
    this.#stopWatching?.()
  }

  #remove(id: number): void {
    const queue = this.#queues.get(id)
    if (!queue) return
    this.#queues.delete(id)
    this.#byName.delete(queue.name)
    this.#events.emit('remove', { id, queue })
  }

  #checkOpen(): void {
    this.#signal?.throwIfAborted()
    if (this.#closed) throw new ClosedError('The queue manager has shut down')
  }

  #checkNameFree(name: string): void {
    if (typeof name === 'string' && (this.#opening.has(name) || this.get(name))) {
      throw new TypeError(`name must not be in use by another queue, got ${describeValue(name)}`)
    }
  }

  #report(error: unknown): void {
    const log = (failure: unknown): void => console.error('Queue manager:', failure)
    const tell = this.#onError ?? log
    callSafely((about) => tell(error, about), {}, log)
  }
}
