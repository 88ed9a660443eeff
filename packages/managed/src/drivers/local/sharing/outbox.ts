import { encode, type HolderEvent, KEEPALIVE_INTERVAL, type News, packError } from './protocol.js'

/** The way to one member. */
export interface Wire {
  send(message: Uint8Array): void
  /** Whether much is waiting for the member to read it. */
  isCongested(): boolean
}

/** Gathers what the holder has for one member, and sends it as one message in each turn. */
export class Outbox {
  readonly #wire: Wire
  readonly #news = new Map<number, News>()
  #events: HolderEvent[] = []
  #isDue = false
  #retry: NodeJS.Timeout | undefined

  constructor(wire: Wire) {
    this.#wire = wire
  }

  add(event: HolderEvent): void {
    this.#events.push(event)
    this.#schedule()
  }

  /** The news of a channel that will be sent next, to add to. */
  newsOf(channel: number): News {
    const news = this.#news.get(channel) ?? { type: 'news', channel, hints: new Set(), ends: [] }
    this.#news.set(channel, news)
    this.#schedule()
    return news
  }

  /** Sends a message even if it is empty. */
  flush(): void {
    const events = this.#events
    this.#events = []
    this.#isDue = false
    if (this.#wire.isCongested()) {
      // A member that is stopped must not fill our memory. Its replies are bounded by its requests.
      for (const news of this.#news.values()) news.ends = 'missed'
      this.#retry ??= setTimeout(() => {
        this.#retry = undefined
        if (this.#news.size > 0) this.flush()
      }, KEEPALIVE_INTERVAL)
      if (events.length === 0) return
    } else {
      events.push(...this.#news.values())
      this.#news.clear()
    }
    try {
      this.#wire.send(encode(events))
    } catch {
      for (const event of events) this.#wire.send(encodeAlone(event))
    }
  }

  #schedule(): void {
    if (this.#isDue) return
    this.#isDue = true
    setImmediate(() => this.#isDue && this.flush())
  }
}

/** If even so it is too large, the member is told what it has missed. */
function encodeAlone(event: HolderEvent): Uint8Array {
  try {
    return encode([event])
  } catch (error) {
    if (event.type === 'news') return encode([{ ...event, ends: 'missed' }])
    if (event.type === 'error') return encode([])
    return encode([{ type: 'reply', id: event.id, error: packError(error) }])
  }
}
