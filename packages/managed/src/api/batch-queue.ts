import { abortable } from '@pool/core/extend'
import { rejectUnknownOptions } from '../base/check-options.js'
import type { Pushing } from '../runtime/engine/engine.js'
import type { KnownControls } from '../runtime/known-controls.js'
import { keylessError } from '../runtime/push/admissions.js'
import type { PushTerms } from '../runtime/push/codec.js'
import { withProgress } from '../runtime/push/push-source.js'
import { checkItems, checkKey, PUSH_OPTION_NAMES } from './arguments.js'
import type { BatchPushOptions, Queue, Transaction } from './managed-queue.js'
import { type OpenedQueue, QueueBase } from './queue-base.js'

const OPTION_NAMES = [...PUSH_OPTION_NAMES, 'key']

/** The public face of a queue whose items are handled in batches. */
export class BatchQueue<Pushed, T> extends QueueBase<Pushed, T> implements Queue<Pushed, T> {
  /** Absent if its store keeps no options. */
  readonly #controls: KnownControls | undefined

  constructor(parts: OpenedQueue<T>, controls?: KnownControls) {
    super(parts)
    this.#controls = controls
  }

  push(item: Pushed, options?: BatchPushOptions<Pushed>): Promise<void> {
    return this.#push(this.engine, item, options)
  }

  pushMany(items: Iterable<Pushed>, options?: BatchPushOptions<Pushed>): Promise<number> {
    return this.#pushMany(this.engine, items, options)
  }

  within(tx: Transaction): Pick<this, 'push' | 'pushMany'> {
    const target = this.targetWithin(tx)
    return {
      push: (item, options) => this.#push(target, item, options),
      pushMany: (items, options) => this.#pushMany(target, items, options),
    }
  }

  async has(item: Pushed, options?: Pick<BatchPushOptions<Pushed>, 'key'>): Promise<boolean> {
    rejectUnknownOptions('has', options, ['key'])
    const given = checkKey(options?.key)
    this.checkOpen()
    // No push tells a producer that the queue has got a `key`, or become unique, unless it makes one.
    if (!this.codec.isUnique || this.codec.keying(given) === 'item') await this.#readUniqueness()
    if (!this.codec.isUnique) return false
    if (this.#controls?.unique === 'key' && this.codec.keying(given) === 'item') {
      throw keylessError(this.name)
    }
    const key = await this.codec.key(item, given)
    return this.records.has(key)
  }

  #push(target: Pushing, item: Pushed, options?: BatchPushOptions<Pushed>): Promise<void> {
    try {
      return this.#send(options, (terms) =>
        target.push(item, (one) => this.codec.encode(one, terms), options?.signal),
      )
    } catch (error) {
      return Promise.reject(error)
    }
  }

  #pushMany(
    target: Pushing,
    items: Iterable<Pushed>,
    options?: BatchPushOptions<Pushed>,
  ): Promise<number> {
    const refuse = (error: unknown): Promise<never> =>
      Promise.reject(withProgress(error, { added: 0, index: 0 }))
    try {
      const own = checkItems(items, 'push')
      const send = (terms: PushTerms): Promise<number> =>
        target.pushMany(own, (one) => this.codec.encode(one, terms), options?.signal)
      return this.#send(options, send, refuse)
    } catch (error) {
      return refuse(error)
    }
  }

  #send<R>(
    options: BatchPushOptions<Pushed> | undefined,
    send: (terms: PushTerms) => Promise<R>,
    onRefusal?: (error: unknown) => Promise<never>,
  ): Promise<R> {
    const terms = this.admit(options, 'A push', OPTION_NAMES)
    const key = checkKey(options?.key)
    if (key === undefined) return this.traceSend(terms, undefined, send)
    const sendKeyed = (): Promise<R> => this.traceSend({ ...terms, key }, undefined, send)
    if (this.codec.isUnique) return sendKeyed()
    return abortable(this.#checkUnique(), options?.signal).then(sendKeyed, onRefusal)
  }

  /** Another opener may have made it unique since this one last heard. */
  async #checkUnique(): Promise<void> {
    await this.#readUniqueness()
    this.checkOpen()
    if (this.codec.isUnique) return
    throw new TypeError(
      `key needs a unique queue, and "${this.name}" is not one: give unique: true, or call createUniqueQueue`,
    )
  }

  async #readUniqueness(): Promise<void> {
    if (!this.#controls) return
    this.#controls.unique = (await this.engine.driver?.fleet())?.options.unique
  }
}
