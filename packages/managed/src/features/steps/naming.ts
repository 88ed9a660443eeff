import { wholeTime } from '../../drivers/common/records.js'
import { type Lease, presentSkew } from '../../runtime/work/leases.js'
import type { StepHolder } from './holder.js'
import type { ReceiveRequest, Request } from './requests.js'
import { type Entry, LIMITS } from './stored.js'

/** A request that makes its job dead. */
export interface Refusal {
  readonly name: string
  readonly error: unknown
}

/** Finds the entry for each request of one call of a handler, or begins one. */
export class StepNames {
  readonly #holder: StepHolder
  readonly #used = new Set<string>()
  /** How many receives each topic has had, and the latest. */
  readonly #topics = new Map<string, { count: number; latest: ReceiveRequest }>()
  readonly #answered = new WeakSet<Request>()

  constructor(holder: StepHolder) {
    this.#holder = holder
  }

  /**
   * `after` is the {@link Entry.after} of one that begins.
   *
   * @throws `TypeError` for a second open receive on a topic.
   */
  entryFor(request: Request, after: number): Entry | Refusal {
    const { log } = this.#holder
    const { kind } = request
    const name = kind === 'receive' ? this.#nameOf(request) : request.name
    const stored = log.get(name)
    if (this.#used.has(name)) {
      const problem = 'is used twice in this job. In a loop, put the index in the name'
      return refusal(name, TypeError, problem)
    }
    this.#used.add(name)
    if (stored && stored.kind !== kind) {
      const problem = `is stored as a ${stored.kind}, and is now asked for as a ${kind}. Give it a new name`
      return refusal(name, TypeError, problem)
    }
    if (stored) return stored
    if (log.isFull) {
      return refusal(
        name,
        RangeError,
        `is one more than the ${LIMITS.steps} steps that a job may have`,
      )
    }
    return this.#begin(name, request, after)
  }

  /** The handler has been given the outcome of this request. */
  noteAnswered(request: Request): void {
    if (request.kind === 'receive') this.#answered.add(request)
  }

  #nameOf(request: ReceiveRequest): string {
    const { topic } = request
    const { count = 0, latest } = this.#topics.get(topic) ?? {}
    if (latest && !this.#answered.has(latest) && !latest.signal?.aborted) {
      throw new TypeError(`A receive is open on the topic ${JSON.stringify(topic)} already`)
    }
    this.#topics.set(topic, { count: count + 1, latest: request })
    return `${topic}#${count + 1}`
  }

  #begin(name: string, request: Request, after: number): Entry {
    const holder = this.#holder
    const { log, record, now } = holder
    const { kind } = request
    const until = untilOf(request, now, holder.lease)
    // A receive that only looks must see what was sent since the claim.
    if (kind === 'receive' && until === now) holder.mailbox.messagesAsOf = -Infinity
    // A step that killed its process at once has stored no beginning, unless it has a `maxAttempts`.
    const mayHaveCrashed = log.isResumed && record.history.crashes > 0
    const isUntried = kind === 'step' && !(mayHaveCrashed && !request.options.maxAttempts)
    return log.begin({ name, kind, startedAt: now, after, attempts: isUntried ? 0 : 1, until })
  }
}

/** For a step whose outcome does not fit. */
export function tooLarge(name: string): Refusal {
  const limit = `${LIMITS.bytes / 2 ** 20} MiB`
  return refusal(name, RangeError, `goes past the ${limit} that the steps of a job may have`)
}

function refusal(name: string, Kind: new (message: string) => Error, problem: string): Refusal {
  return { name, error: new Kind(`The step ${JSON.stringify(name)} ${problem}`) }
}

function untilOf(request: Request, now: number, lease: Lease): number | undefined {
  if (request.kind === 'receive') {
    return request.timeout === Infinity ? undefined : now + wholeTime(request.timeout)
  }
  if (request.kind !== 'sleep') return undefined
  const { time } = request
  return typeof time === 'number' ? now + wholeTime(time) : time.getTime() + presentSkew(lease)
}
