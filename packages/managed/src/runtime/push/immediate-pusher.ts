import { BusyError } from '@pool/core'
import { abortable, Condition } from '@pool/core/extend'
import { closedError } from '../../base/closed-error.js'
import type { AddedRecord, LeasedRecord } from '../../drivers/contract/queue.js'
import type { Verdict } from '../policy/retries.js'
import type { Reporter } from '../reporter.js'
import type { CreateRun, Run } from '../work/run.js'
import { type Encode, type Progress, PushSource, withProgress } from './push-source.js'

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

/** What an {@link ImmediatePusher} tells its engine. */
interface Observer {
  onAdded(): void
  /** A batch or a push has ended. */
  onChange(): void
}

/**
 * The pushes of an `immediate` batch queue: each runs the handler, and has its outcome. The handler
 * begins within the call, and no timer or tick is waited for, since a test may have faked them all.
 */
export class ImmediatePusher {
  readonly #batchSize: number
  readonly #reporter: Reporter
  readonly #createRun: CreateRun | undefined
  readonly #observer: Observer
  readonly #batches = new Set<Run>()
  readonly #checked = new Condition()
  #pushes = 0
  #lastId = 0
  /** `abandoned`: items were dropped, and the queue is about to close. */
  #state: 'open' | 'abandoned' | 'closed' = 'open'

  constructor(
    batchSize: number,
    reporter: Reporter,
    createRun: CreateRun | undefined,
    observer: Observer,
  ) {
    this.#batchSize = batchSize
    this.#reporter = reporter
    this.#createRun = createRun
    this.#observer = observer
  }

  get running(): number {
    return this.#batches.size
  }

  /** Whether a flush may end. It must not take dropped items for handled ones. */
  get drained(): boolean {
    return this.#state === 'closed' || (this.#state === 'open' && this.#pushes === 0)
  }

  /** Resolves to the number added if `many`, and otherwise to nothing. */
  async push<R>(
    items: Iterable<unknown>,
    many: boolean,
    encode: Encode,
    signal?: AbortSignal,
  ): Promise<R> {
    const progress = { added: 0, index: 0 }
    try {
      await this.#handleAll(items, encode, progress, signal)
    } catch (error) {
      throw many ? withProgress(error, progress) : error
    }
    return (many ? progress.added : undefined) as R
  }

  abandon(reason: unknown): void {
    if (this.#state === 'open' && this.running > 0) this.#state = 'abandoned'
    for (const batch of this.#batches) batch.abandon(reason)
  }

  close(): void {
    this.#state = 'closed'
    this.#checked.notifyAll()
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
    const source = new PushSource(items, encode, () => this.#checked.notifyAll())
    const keys = new Set<string>()
    this.#pushes++
    try {
      for (source.fill(); source.ready.length > 0 || !source.exhausted; source.fill()) {
        signal?.throwIfAborted()
        if (this.#state !== 'open') throw closedError(name)
        if (source.state === 'checking') {
          await this.#checked.wait({ signal })
          continue
        }
        const chunk = nextBatch(source.ready, this.#batchSize)
        source.remove((_, at) => at < chunk.length)
        const records = chunk
          .filter(({ key }) => key === undefined || (!keys.has(key) && keys.add(key)))
          .map(({ body, meta }) => ({
            ...FIRST_DELIVERY,
            id: String(++this.#lastId),
            body,
            meta,
          }))
        this.#observer.onAdded()
        events.emit('push', { added: records.length, duplicates: chunk.length - records.length })
        if (records.length > 0) await abortable(this.#run(records, createRun), signal)
        progress.added += records.length
        progress.index += chunk.length
      }
      if (source.state === 'failed') throw source.error
    } finally {
      source.close()
      this.#pushes--
      this.#observer.onChange()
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
          this.#observer.onChange()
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
