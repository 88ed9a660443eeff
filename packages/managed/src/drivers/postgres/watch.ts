import { Watchers } from '../common/watchers.js'
import type { EndWatch, JobEnd } from '../contract/jobs.js'
import type { DriverHint } from '../contract/queue.js'
import { EndFeed, type News } from './ends.js'
import type { Hints, Message, Subscriber, Versions } from './hints.js'

const NOT_HINTS = new Set(['ends', 'created', 'server'])

/** The terms of a {@link QueueWatch}. */
export interface WatchTerms {
  readonly hints: Hints
  /** The queue's name, escaped. */
  readonly name: string
  readNews(after: number | undefined): Promise<News>
  /** Makes a call, so that a round finds out whether the queue was lost. */
  probe(): void
}

/**
 * Turns versions into the hints of one handle. They come with replies, notifications and polls, and
 * whichever first shows a new one gives its hint.
 */
export class QueueWatch implements Subscriber {
  readonly name: string
  /** Where the queue's hints are sent, as the latest reply said. A queue that is made anew has another. */
  channel = ''
  readonly #terms: WatchTerms
  readonly #watchers = new Watchers()
  readonly #ends: EndFeed
  #seen: Record<string, number> | undefined
  /** While a claim is on its way: the latest version of `work`, which that claim may have seen. */
  #heldWork: number | undefined

  constructor(terms: WatchTerms) {
    this.name = terms.name
    this.#terms = terms
    this.#ends = new EndFeed(terms.readNews)
  }

  get wantsEnds(): boolean {
    return this.#ends.isWatched
  }

  get isWatched(): boolean {
    return this.#watchers.size > 0
  }

  get #isSubscribed(): boolean {
    return this.isWatched || this.wantsEnds
  }

  watch(listener: (hint: DriverHint) => void): () => void {
    return this.#subscribed(this.#watchers.add(listener))
  }

  watchEnds(listener: (ends: readonly JobEnd[] | undefined) => void): EndWatch {
    const { ready, stop } = this.#ends.watch(listener)
    return { ready, stop: this.#subscribed(stop) }
  }

  /** A round with a claim leaves. Its own notification may overtake its reply. */
  holdWork(): void {
    this.#heldWork ??= 0
  }

  /** That round is over. With `claimed`, the claim saw all that this version of `work` is about. */
  releaseWork(claimed = 0): void {
    const work = this.#heldWork ?? 0
    this.#heldWork = undefined
    if (this.#seen) this.#seen.work = Math.max(this.#seen.work ?? 0, claimed)
    this.hear({ versions: { work } })
  }

  /** Hears the reply to a round of its own handle, and tells the queue's other handles. */
  hearReply(channel: string, message: Message, wasLost: boolean): void {
    const { hints } = this.#terms
    if (channel !== this.channel && this.#isSubscribed) {
      hints.unsubscribe(this.channel, this)
      hints.subscribe(channel, this)
    }
    this.channel = channel
    if (this.#seen && (wasLost || this.#isFromAnother(message.versions))) {
      this.#seen = undefined
      this.#heldWork = undefined
      this.#ends.restart()
      this.#watchers.tell('reset', 'work', 'room', 'idle', 'controls', 'cancel', 'values')
    }
    this.#seen ??= { ...message.versions }
    hints.spread(channel, message)
    if (!this.#isSubscribed) this.hear(message)
  }

  hear({ versions, news, hasInbox }: Message): boolean {
    const seen = this.#seen
    if (!seen) return false
    if (this.#isFromAnother(versions)) {
      this.#terms.probe()
      return true
    }
    const fresh: DriverHint[] = hasInbox ? ['work'] : []
    for (const [hint, version] of Object.entries(versions)) {
      if (NOT_HINTS.has(hint) || version <= (seen[hint] ?? 0)) continue
      if (hint === 'work' && this.#heldWork !== undefined) {
        this.#heldWork = Math.max(this.#heldWork, version)
      } else {
        seen[hint] = version
        fresh.push(hint as DriverHint)
      }
    }
    if (fresh.length > 0) this.#watchers.tell(...fresh)
    const hasEnds = versions.ends !== undefined && this.#ends.hear(versions.ends, news)
    return hasEnds || fresh.length > 0
  }

  /** The queues' own calls report an outage, so they are made to call. */
  doubt(): void {
    this.#watchers.tellAll()
    this.#ends.doubt()
  }

  /** Whether the queue was made anew since the last reply, or the server was started anew or replaced. */
  #isFromAnother({ created, server }: Versions): boolean {
    return (
      created !== undefined && (created !== this.#seen?.created || server !== this.#seen.server)
    )
  }

  #subscribed(stop: () => void): () => void {
    const { hints } = this.#terms
    hints.subscribe(this.channel, this)
    return () => {
      stop()
      if (!this.#isSubscribed) hints.unsubscribe(this.channel, this)
    }
  }
}
