import { BusyError } from '@pool/core'
import { abortable, Condition } from '@pool/core/extend'
import { closedError } from '../../base/closed-error.js'
import type { AddedRecord, LeasedRecord } from '../../drivers/contract/queue.js'
import type { Verdict } from '../policy/retries.js'
import { type Encode, type Progress, PushSource, withProgress } from '../push/push-source.js'
import type { Reporter } from '../reporter.js'
import type { CreateRun, Run } from '../work/run.js'
import type { Engine } from './engine.js'

const FIRST_DELIVERY = {
  history: { attempts: 0, failures: 0, crashes: 0, maxBatch: 0 },
  lost: 0,
  waited: 0,
  damaged: false,
}

/** Handlers that push before their first `await` share a stack. After so many, it starts afresh. */
const NESTING_PER_STACK = 32
/** Deeper than this is taken for a handler that pushes without end. */
const MAX_NESTING = 10_000

/** How many handlers, of any immediate queues, have led to the code that is running. */
let nesting = 0

/** A queue that stores nothing: a push runs the handler, and has its outcome. */
export class ImmediateEngine implements Engine {
  readonly records: Engine['records'] = {
    has: async () => false,
    counts: async () => ({
      waiting: 0,
      delayed: 0,
      active: this.running,
      dead: 0,
      nextDelayed: undefined,
    }),
    clear: async () => 0,
    listDead: async () => [],
    retryDead: async () => 0,
    clearDead: async () => 0,
  }
  additions = 0
  readonly driver = undefined
  readonly consumer = undefined
  readonly maxWorkersEach = undefined
  readonly #batchSize: number
  readonly #reporter: Reporter
  readonly #createRun: CreateRun | undefined
  readonly #batches = new Set<Run>()
  readonly #changed = new Condition()
  #pushes = 0
  #closed = false

  constructor(batchSize: number, reporter: Reporter, createRun: CreateRun | undefined) {
    this.#batchSize = batchSize
    this.#reporter = reporter
    this.#createRun = createRun
  }

  get workers(): number {
    return this.#batches.size
  }

  get running(): number {
    return this.#batches.size
  }

  push(item: unknown, encode: Encode, signal?: AbortSignal): Promise<void> {
    return this.#handleAll([item], encode, { added: 0, index: 0 }, signal)
  }

  async pushMany(items: Iterable<unknown>, encode: Encode, signal?: AbortSignal): Promise<number> {
    const progress = { added: 0, index: 0 }
    try {
      await this.#handleAll(items, encode, progress, signal)
    } catch (error) {
      throw withProgress(error, progress)
    }
    return progress.added
  }

  /** Nothing can wait here, so there is nothing to pause or to limit. */
  configure(): void {}

  async emptied(signal?: AbortSignal): Promise<void> {
    while (this.#pushes > 0 && !this.#closed) await this.#changed.wait({ signal })
    if (this.#closed) throw closedError(this.#reporter.name)
  }

  async finished(): Promise<void> {
    while (this.running > 0) await this.#changed.wait()
  }

  abandon(reason: unknown): void {
    // There is nowhere to put their items back, so a flush must not take this for the end of them.
    if (this.running > 0) this.#closed = true
    for (const batch of this.#batches) batch.abandon(reason)
  }

  async close(): Promise<void> {
    this.#closed = true
    this.#changed.notifyAll()
    this.abandon(closedError(this.#reporter.name))
  }

  async #handleAll(
    items: Iterable<unknown>,
    encode: Encode,
    progress: Progress,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    const { name, events } = this.#reporter
    const createRun = this.#createRun
    if (!createRun) {
      throw new TypeError(
        `Queue "${name}" is immediate and has no handler, so it cannot take items`,
      )
    }
    const notify = (): void => this.#changed.notifyAll()
    const source = new PushSource(items, encode, notify)
    const keys = new Set<string>()
    this.#pushes++
    try {
      for (source.fill(); source.ready.length > 0 || !source.exhausted; source.fill()) {
        signal?.throwIfAborted()
        if (this.#closed) throw closedError(name)
        if (source.state === 'checking') {
          await this.#changed.wait({ signal })
          continue
        }
        const chunk = nextBatch(source.ready, this.#batchSize)
        source.remove((_, at) => at < chunk.length)
        const records = chunk
          .filter(({ key }) => key === undefined || (!keys.has(key) && keys.add(key)))
          .map(({ body, meta }) => ({
            ...FIRST_DELIVERY,
            id: String(++this.additions),
            body,
            meta,
          }))
        events.emit('push', { added: records.length, duplicates: chunk.length - records.length })
        if (records.length > 0) await abortable(this.#run(records, createRun), signal)
        progress.added += records.length
        progress.index += chunk.length
      }
      if (source.state === 'failed') throw source.error
    } finally {
      source.close()
      this.#pushes--
      notify()
    }
  }

  #run(records: readonly LeasedRecord[], createRun: CreateRun): Promise<void> {
    const depth = nesting + 1
    if (depth > MAX_NESTING) {
      throw new RangeError(
        `Pushes to immediate queue "${this.#reporter.name}" nest deeper than ${MAX_NESTING} handlers. ` +
          'A handler that always pushes again needs a queue that stores, such as type "memory"',
      )
    }
    return new Promise((resolve, reject) => {
      const batch: Run = createRun(records, {
        // Failures are the push's rejection, so they do not go to `onError` as well.
        onFailure() {},
        onEnd: (verdicts) => {
          this.#batches.delete(batch)
          batch.announce(verdicts)
          const fault = verdicts.find(({ kind }) => kind !== 'done')
          if (fault) reject(this.#errorOf(fault))
          else resolve()
          this.#changed.notifyAll()
        },
      })
      this.#batches.add(batch)
      const start = (): void => {
        const outer = nesting
        nesting = depth
        try {
          batch.start()
        } finally {
          nesting = outer
        }
      }
      if (depth % NESTING_PER_STACK === 0) Promise.resolve().then(start)
      else start()
    })
  }

  #errorOf(verdict: Verdict): unknown {
    const { name } = this.#reporter
    if ('error' in verdict) return verdict.error
    if (verdict.kind === 'released') return closedError(name)
    return new BusyError(
      `The handler handed an item back, and immediate queue "${name}" cannot retry`,
    )
  }
}

/** A batch holds items of one group here too, since a handler may count on that. */
function nextBatch(ready: readonly AddedRecord[], batchSize: number): AddedRecord[] {
  const most = ready.slice(0, batchSize)
  const other = most.findIndex(({ group }) => group !== most[0]?.group)
  return other < 0 ? most : most.slice(0, other)
}
