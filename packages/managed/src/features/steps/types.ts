import type { SeqResult } from '@pool/result'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Transaction } from '../../drivers/contract/queue.js'
import type { JobDefinition } from '../jobs/definition.js'

/**
 * The calls of a handler whose outcomes are stored. A handler runs from its top each time, and a call
 * whose outcome is stored gives that outcome again.
 *
 * A name is 1 to 512 bytes, and is used once in a job: a second use makes the job dead. A job may
 * have 10,000 steps within 32 MiB. When only waits are open the job parks, and holds no worker.
 *
 * Cancellation: when the job parks, is cancelled, times out or loses its worker, the calls that are
 * open never settle, so no `catch` or `finally` runs.
 */
export interface StepCalls {
  /**
   * Runs `fn` as a durable step: its result is stored and then returned, and a later run of the
   * handler gets that result without calling `fn`. If `fn` throws, only this step is retried. Once
   * it has given up, its error is stored and thrown, and the job is dead unless you catch it. A
   * result that cannot be stored makes the job dead.
   *
   * @throws `TypeError` inside another step.
   */
  step<V>(name: string, fn: (step: StepContext) => V, options?: StepOptions): Promise<Awaited<V>>
  /** Waits until a date, or for a number of milliseconds from when it is first called. */
  sleep(name: string, time: number | Date, options?: WaitOptions): Promise<void>
  /**
   * Takes the job's next message on a topic, or gives undefined at the timeout. Its steps are named
   * `TOPIC#1`, `TOPIC#2` and so on.
   *
   * @throws `TypeError` while another is open on that topic, and `InvalidItemError` for a message
   * that does not fit `schema`.
   */
  receive<V = unknown>(
    topic: string,
    options?: ReceiveOptions<V> & { timeout?: undefined },
  ): Promise<Message<V>>
  /** With a `timeout` it may give undefined. */
  receive<V = unknown>(topic: string, options: ReceiveOptions<V>): Promise<Message<V> | undefined>
  /**
   * Adds a child job once, to its own queue in the same store, and waits for its result. It rejects
   * as the child's `result()` does. A parent that is done or cancelled cancels the child.
   */
  run<T, R, Input>(
    name: string,
    job: JobDefinition<T, R, Input>,
    input: NoInfer<Input>,
    options?: ChildOptions,
  ): Promise<Awaited<R>>
  /**
   * As `run`, for up to 10,000 inputs in one step. It gives the results in the order of the inputs,
   * or rejects at the first failure.
   */
  map<T, R, Input>(
    name: string,
    job: JobDefinition<T, R, Input>,
    inputs: Iterable<NoInfer<Input>>,
    options?: ChildOptions & { mode?: 'fail-fast' | undefined },
  ): Promise<Awaited<R>[]>
  /** Under `tolerant` it waits for all the children, and gives the outcome of each. */
  map<T, R, Input>(
    name: string,
    job: JobDefinition<T, R, Input>,
    inputs: Iterable<NoInfer<Input>>,
    options: ChildOptions & { mode: 'tolerant' },
  ): Promise<SeqResult<Awaited<R>>>
}

/** The argument of a step's function. */
export interface StepContext {
  /**
   * The same for all tries of this step. It differs for every other step and job, and after a
   * `restart` that forgot this step.
   */
  readonly idempotencyKey: string
  /** Which try this is, from 1. */
  readonly attempt: number
  /** Aborts at the step's `timeout`, when the handler ends, and when `ctx.signal` does. */
  readonly signal: AbortSignal
  /**
   * Stores the step's outcome in your transaction, so that its writes happen exactly once. Once it
   * commits, `value` is the outcome, whatever the function then does. If the function returns with
   * nothing committed, the try fails. On memory the value is stored when the function returns.
   *
   * @throws `UnsupportedError` on any store but PostgreSQL and memory.
   */
  within<V>(tx: Transaction, value: V): Promise<V>
}

/** Options of `ctx.step`. */
export interface StepOptions {
  /** The most tries, a crash included. By default the queue's `maxAttempts`. */
  maxAttempts?: number | undefined
  /**
   * Milliseconds to wait after a failure, or a function of the try that failed and its error.
   * `undefined`, from either, means the queue's `retryDelay`.
   */
  retryDelay?: number | ((attempt: number, error: unknown) => number | undefined) | undefined
  /** Whether an error is worth another try. By default every one is. */
  when?: ((error: unknown) => boolean) | undefined
  /** Milliseconds after which a try is aborted. Once it has settled, it fails with `TimeoutError`. */
  timeout?: number | undefined
}

/** Options of `ctx.sleep`. */
export interface WaitOptions {
  /** Drops the wait, which then rejects with the signal's reason. Use it on the loser of a race. */
  signal?: AbortSignal | undefined
}

/** Options of `ctx.receive`. */
export interface ReceiveOptions<V = unknown> extends WaitOptions {
  /**
   * Milliseconds to wait, from when it is first called. With 0 it checks for a message without
   * waiting.
   */
  timeout?: number | undefined
  /** Checks the message's data, and gives what the handler gets. */
  schema?: StandardSchemaV1<unknown, V> | undefined
}

/** What `job.send` sent. */
export interface Message<V = unknown> {
  /** The second argument of `send`. */
  data: V
  /** When it was sent, by the store's clock. */
  sentAt: Date
}

/** Options of `ctx.run` and `ctx.map`. */
export interface ChildOptions {
  /** By default the parent's. An ordered queue ignores it. */
  priority?: number | undefined
  /** By default what the definition's option `group` says, or else the parent's. */
  group?: string | number | undefined
}
