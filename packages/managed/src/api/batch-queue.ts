import type { Pushing } from '../runtime/engine/engine.js'
import { withProgress } from '../runtime/push/push-source.js'
import { checkItems } from './arguments.js'
import type { PushOptions, Queue, Transaction } from './managed-queue.js'
import { QueueBase } from './queue-base.js'

/** The public face of a queue whose items are handled in batches. */
export class BatchQueue<Pushed, T> extends QueueBase<Pushed, T> implements Queue<Pushed, T> {
  push(item: Pushed, options?: PushOptions): Promise<void> {
    return this.#push(this.engine, item, options)
  }

  pushMany(items: Iterable<Pushed>, options?: PushOptions): Promise<number> {
    return this.#pushMany(this.engine, items, options)
  }

  within(tx: Transaction): Pick<this, 'push' | 'pushMany'> {
    const target = this.targetWithin(tx)
    return {
      push: (item, options) => this.#push(target, item, options),
      pushMany: (items, options) => this.#pushMany(target, items, options),
    }
  }

  async has(item: Pushed): Promise<boolean> {
    this.checkOpen()
    if (!this.unique) return false
    const key = await this.codec.key(item)
    return this.records.has(key as string)
  }

  #push(target: Pushing, item: Pushed, options: PushOptions | undefined): Promise<void> {
    try {
      return this.traceSend(this.admit(options), undefined, (terms) =>
        target.push(item, (one) => this.codec.encode(one, terms), options?.signal),
      )
    } catch (error) {
      return Promise.reject(error)
    }
  }

  #pushMany(
    target: Pushing,
    items: Iterable<Pushed>,
    options: PushOptions | undefined,
  ): Promise<number> {
    try {
      const own = checkItems(items, 'push')
      return this.traceSend(this.admit(options), undefined, (terms) =>
        target.pushMany(own, (one) => this.codec.encode(one, terms), options?.signal),
      )
    } catch (error) {
      return Promise.reject(withProgress(error, { added: 0, index: 0 }))
    }
  }
}
