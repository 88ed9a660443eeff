import { FullError } from '@pool/core'
import { onAbort } from '@pool/core/extend'
import { Alarm } from '../../base/alarm.js'
import { storeBackoff } from '../../base/backoff.js'
import { closedError } from '../../base/closed-error.js'
import { coalesce } from '../../base/coalesce.js'
import { StoreError, UnsupportedError } from '../../base/errors.js'
import { tokenSource } from '../../base/tokens.js'
import type { AddedRecord, Admission, QueueDriver } from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import type { KnownControls } from '../known-controls.js'
import type { Reporter } from '../reporter.js'
import {
  applyAdmissions,
  copyOf,
  culprits,
  duplicateError,
  keylessError,
  noAdmissions,
  type OnDuplicate,
  unorderedError,
} from './admissions.js'
import { FullGroups } from './full-groups.js'
import { GroupWaits } from './group-waits.js'
import { isStillUnique, keyedByItem, restsOnStoredUniqueness, unkeyed } from './keying.js'
import { type Gathered, gather, groupOf, type Offering } from './offer.js'
import { CHUNK, type Encode, PushSource, withProgress } from './push-source.js'

/** The fewest records to offer to a queue that was full. */
const MIN_OFFER = 64

type Settings = Pick<Config, 'capacity' | 'pushTimeout' | 'repeatsFor' | 'unique'>

/** One call of `push` or `pushMany`. */
interface Request extends Offering {
  readonly many: boolean
  readonly onDuplicate: OnDuplicate | undefined
  readonly resolve: (added: never) => void
  readonly reject: (error: unknown) => void
  unwatch: (() => void) | undefined
  added: number
  /** When it was made, or last saw progress of its own or of the group that it waits for. */
  since: number
}

/** One call of the store's `add`, which may have to be repeated. */
interface Offer {
  readonly token: string
  readonly records: AddedRecord[]
  readonly requests: Request[]
  /** When it was first sent. */
  readonly sentAt: number
  failures: number
}

/** What a {@link Pusher} tells its engine. */
export interface PushObserver {
  /** An `add` has just been called. What is called in this tick shares its round trip. */
  onOffer(records: readonly AddedRecord[]): void
  onAdded(): void
  onDrained(): void
}

/**
 * Stores a queue's pushes in the order of their calls. Those that come while one `add` is in flight
 * share the next. Only those of a full group are overtaken, by those of other groups.
 *
 * - `ready`: nothing is in flight.
 * - `adding`: an offer is in flight.
 * - `full`: it waits for room.
 * - `failed`: the store did not answer an offer, and will get the same one again.
 */
export class Pusher {
  readonly #driver: QueueDriver
  readonly #settings: Settings
  readonly #reporter: Reporter
  readonly #newToken = tokenSource()
  readonly #observer: PushObserver
  readonly #controls: KnownControls
  readonly #fullGroups = new FullGroups()
  readonly #groupWaits: GroupWaits<Request>
  readonly #line = new Set<Request>()
  readonly #deadline = new Alarm(() => this.#expire())
  readonly #retry = new Alarm(() => this.#repeat(this.#offer as Offer))
  #state: 'ready' | 'adding' | 'full' | 'failed' = 'ready'
  #offer: Offer | undefined
  /** Why the latest offer failed, for as long as pushes wait and none succeeds. */
  #outage: StoreError | undefined
  #offerSize = CHUNK.records
  #lastAdded = 0
  /** Set from when the queue is found full until the line is empty. */
  #stopWatching: (() => void) | undefined
  #roomHinted = false
  #closing = false

  constructor(
    driver: QueueDriver,
    settings: Settings,
    controls: KnownControls,
    reporter: Reporter,
    observer: PushObserver,
  ) {
    this.#driver = driver
    this.#settings = settings
    this.#controls = controls
    this.#groupWaits = new GroupWaits(settings.pushTimeout, () => this.#schedule())
    this.#reporter = reporter
    this.#observer = observer
  }

  /** Whether every push has settled. */
  get drained(): boolean {
    return this.#line.size === 0
  }

  /** Resolves to the number added if `many`, and otherwise to nothing. */
  push<R>(
    items: Iterable<unknown>,
    many: boolean,
    encode: Encode,
    signal?: AbortSignal,
    onDuplicate?: OnDuplicate,
  ): Promise<R> {
    return new Promise((resolve, reject) => {
      const source = new PushSource(items, encode, () => this.#advance(request))
      const since = performance.now()
      const request: Request = {
        source,
        many,
        onDuplicate,
        resolve,
        reject,
        unwatch: undefined,
        added: 0,
        offered: 0,
        since,
      }
      this.#line.add(request)
      if (signal) request.unwatch = onAbort(signal, (reason) => this.#fail(request, reason))
      this.#advance(request)
      if (this.#stopWatching) void this.#refuseIfDuplicate(request)
    })
  }

  /** From now on no push waits: what can be stored at once is, and the rest is refused. */
  close(): void {
    this.#closing = true
    if (this.#state === 'full' || this.#state === 'failed') this.#refuseAll()
    this.#schedule()
  }

  #advance(request: Request): void {
    if (!this.#line.has(request)) return
    const { source } = request
    if (!this.#closing) source.fill()
    if (source.ready.length > 0 || !source.exhausted) this.#schedule()
    else if (source.state === 'failed') this.#fail(request, source.error)
    else if (this.#remove(request))
      request.resolve((request.many ? request.added : undefined) as never)
  }

  readonly #schedule = coalesce(() => this.#step())

  #step(): void {
    if (this.#state !== 'ready' || this.drained) return
    this.#fullGroups.startSweepIfDue()
    let gathered = this.#gather()
    if (gathered.records.length === 0 && this.#fullGroups.startSweepIfDue())
      gathered = this.#gather()
    const { records, requests } = gathered
    if (records.length > 0) {
      const sentAt = performance.now()
      void this.#send({ token: this.#newToken(), records, requests, sentAt, failures: 0 })
    } else if (this.#closing) {
      this.#refuseAll()
    }
  }

  #gather(): Gathered<Request> {
    const gathered = gather(this.#line, this.#offerSize, this.#fullGroups.names)
    if (gathered.heldBack.length === 0 || this.#closing) return gathered
    for (const [request, group] of this.#groupWaits.note(gathered.heldBack)) {
      const owner = `Group ${JSON.stringify(group)} of queue "${this.#reporter.name}"`
      const message = `${owner} had no room for ${this.#settings.pushTimeout} ms (perGroup.capacity)`
      this.#fail(request, new FullError(message))
    }
    return gathered
  }

  async #send(offer: Offer): Promise<void> {
    this.#state = 'adding'
    this.#offer = offer
    // A repeat gets the first answer again, so a hint that came since then still counts.
    if (offer.failures === 0) this.#roomHinted = false
    this.#readAhead(offer.requests.at(-1) as Request)
    let results: Admission[]
    try {
      const { capacity } = this.#settings
      const adding = this.#driver.add(offer.records, { capacity, token: offer.token })
      this.#observer.onOffer(offer.records)
      results = await adding
    } catch (error) {
      this.#onFailure(offer, error)
      return
    }
    const isNowSimple =
      !this.#driver.jobs &&
      restsOnStoredUniqueness(results, this.#controls, this.#settings.unique) &&
      !(await isStillUnique(this.#driver, this.#controls))
    this.#offer = undefined
    this.#outage = undefined
    const full = this.#record(offer, results, isNowSimple)
    this.#state = 'ready'
    if (full && !this.drained) this.#awaitRoom()
    else this.#deadline.clear()
    if (this.drained) this.#fullGroups.clear()
    else this.#schedule()
    if (this.#fullGroups.names.size > 0 && !this.#stopWatching) this.#watchForRoom()
  }

  /** A store that has forgotten the token would add the records a second time. */
  #repeat(offer: Offer): void {
    const { repeatsFor = Infinity } = this.#settings
    if (performance.now() - offer.sentAt < repeatsFor) void this.#send(offer)
    else for (const request of offer.requests) this.#fail(request, copyOf(this.#outage))
  }

  /** Encodes the next chunk of a long `pushMany` while the store is busy with this one. */
  #readAhead(request: Request): void {
    if (request.source.state !== 'reading') return
    setImmediate(() => {
      if (request.offered > 0 && !this.#closing) request.source.fill(request.offered)
    })
  }

  /**
   * Tells each request what became of its records. Returns whether the whole queue was full. If the
   * queue `isNowSimple`, what it called a duplicate only had the wrong key, and is offered again.
   */
  #record({ requests, records }: Offer, answer: Admission[], isNowSimple: boolean): boolean {
    const results = isNowSimple
      ? answer.map((result) => (result === 'duplicate' ? 'keyless' : result))
      : answer
    const now = performance.now()
    const { name } = this.#reporter
    const counts = noAdmissions()
    let from = 0
    for (const request of requests) {
      const { added, replaced, duplicate, unordered, keyless } = counts
      const { keyedBy } = records[from] as AddedRecord
      applyAdmissions(request, records, results, from, counts)
      from += request.offered
      request.offered = 0
      const stored = counts.added + counts.replaced - added - replaced
      const skipped = counts.duplicate - duplicate
      request.added += stored
      if (stored + skipped > 0) request.since = now
      if (isNowSimple) request.source.ready = request.source.ready.map(unkeyed)
      if (counts.unordered > unordered) this.#fail(request, unorderedError(name))
      else if (counts.keyless > keyless && !isNowSimple) this.#onKeyless(request, keyedBy)
      else if (skipped > 0 && !request.many) this.#fail(request, duplicateError(name))
      else this.#advance(request)
    }
    if (counts.groupFull > 0) {
      for (const [at, record] of records.entries()) {
        if (results[at] === 'groupFull') this.#fullGroups.add(groupOf(record))
      }
    }
    const added = counts.added + counts.replaced
    const duplicates = counts.duplicate
    // A full queue takes only as many as its workers have just made room for.
    const size = 2 * (counts.full + counts.groupFull > 0 ? added + duplicates : this.#offerSize)
    this.#offerSize = Math.min(CHUNK.records, Math.max(MIN_OFFER, size))
    if (added > 0) {
      this.#lastAdded = now
      this.#groupWaits.noteProgress(records, results)
      this.#observer.onAdded()
    }
    if (added + duplicates > 0) this.#reporter.events.emit('push', { added, duplicates })
    return counts.full > 0
  }

  /** Another opener has made the queue unique. The item may do as its key, and if not we are told. */
  #onKeyless(request: Request, keyedBy: AddedRecord['keyedBy']): void {
    const { source } = request
    if (keyedBy || source.ready[0]?.job) {
      this.#controls.unique = 'key'
      this.#fail(request, keylessError(this.#reporter.name))
    } else {
      this.#controls.unique ??= 'item'
      source.ready = source.ready.map(keyedByItem)
    }
  }

  #awaitRoom(): void {
    if (this.#closing) {
      this.#refuseAll()
    } else if (!this.#stopWatching) {
      this.#watchForRoom()
    } else {
      this.#state = 'full'
      this.#expire()
      if (this.#roomHinted) this.#onRoom()
    }
  }

  /** Room may have been made before we watched, so the records are offered once more. */
  #watchForRoom(): void {
    this.#stopWatching = this.#driver.watch((hint) => hint === 'room' && this.#onRoom())
    this.#fullGroups.hint()
    for (const request of this.#line) void this.#refuseIfDuplicate(request)
  }

  #onRoom(): void {
    this.#roomHinted = true
    this.#fullGroups.hint()
    if (this.#state === 'full') this.#state = 'ready'
    this.#schedule()
  }

  #onFailure(offer: Offer, error: unknown): void {
    const passing = error instanceof StoreError && error.code === 'ERR_STORE_UNAVAILABLE'
    this.#state = 'failed'
    if (passing && !this.#closing && !this.drained) {
      this.#outage = error
      this.#retry.set(storeBackoff(++offer.failures))
      this.#expire()
    } else {
      for (const request of culprits(offer.requests, error)) this.#fail(request, copyOf(error))
      // Nothing was changed, so the others are offered afresh.
      if (error instanceof UnsupportedError) this.#offer = undefined
      if (this.#closing) this.#refuseAll()
    }
    this.#dropAbandonedOffer()
  }

  /** An offer is worth repeating only while someone waits for its answer. */
  #dropAbandonedOffer(): void {
    if (this.#state !== 'failed') return
    if (this.#offer?.requests.some((request) => this.#line.has(request))) return
    this.#offer = undefined
    this.#retry.clear()
    this.#state = 'ready'
    this.#schedule()
  }

  /** Fails the requests that have seen no progress for `pushTimeout`. */
  #expire(): void {
    const outage = this.#outage
    // An offer in flight to a store that works may yet succeed, and its answer leads here.
    if (!outage && this.#state !== 'full') return
    const { pushTimeout, capacity } = this.#settings
    const now = performance.now()
    for (const request of this.#line) {
      const left = Math.max(request.since, this.#lastAdded) + pushTimeout - now
      if (left > 0) {
        this.#deadline.set(left)
        return
      }
      const message = `Queue "${this.#reporter.name}" had no room for ${pushTimeout} ms (capacity ${capacity})`
      this.#fail(request, outage ? copyOf(outage) : new FullError(message))
    }
  }

  /** A duplicate needs no room, so it does not wait behind those that do. Nor does a replacement. */
  async #refuseIfDuplicate(request: Request): Promise<void> {
    const [record] = request.source.ready
    if (!record || request.many || (record.key === undefined && !record.job)) return
    const taken = await this.#isTaken(record).catch(() => false)
    if (!taken || request.offered > 0) return
    if (this.#controls.debounces) this.#onRoom()
    else this.#fail(request, duplicateError(this.#reporter.name))
  }

  async #isTaken({ key, job }: AddedRecord): Promise<boolean> {
    if (!job) return this.#driver.has(key as string)
    return (await this.#driver.jobs?.get([job.id], { bodies: false }))?.[0] !== undefined
  }

  #refuseAll(): void {
    for (const request of this.#line) this.#fail(request, closedError(this.#reporter.name))
  }

  #fail(request: Request, error: unknown): void {
    if (!this.#remove(request)) return
    request.source.close()
    const { added, source } = request
    request.reject(request.many ? withProgress(error, { added, index: source.index }) : error)
    this.#dropAbandonedOffer()
    // It may have held up those behind it.
    if (!this.drained) this.#schedule()
  }

  #remove(request: Request): boolean {
    if (!this.#line.delete(request)) return false
    request.unwatch?.()
    this.#groupWaits.forget(request)
    if (this.drained) {
      this.#deadline.clear()
      this.#outage = undefined
      this.#stopWatching?.()
      this.#stopWatching = undefined
      this.#fullGroups.clear()
      if (this.#state === 'full') this.#state = 'ready'
      this.#observer.onDrained()
    }
    return true
  }
}
