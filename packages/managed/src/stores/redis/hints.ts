import type { Cluster, Redis } from 'ioredis'
import type { Hint } from '../store.js'
import { Watchers } from '../watchers.js'
import { type Client, connect } from './client.js'

/** How often the subscriptions are made again. That shows up a connection that died in silence. */
const CHECK_INTERVAL = 10_000

/** How soon it tries again when it could not subscribe. Until it can, this is the polling rate. */
const RETRY_INTERVAL = 500

/** Hears the hints of all the queues on a connection, over a second one that it opens on demand. */
export class HintListener {
  readonly #source: Client
  readonly #channels = new Map<string, Watchers>()
  #subscriber: Client | undefined
  #timer: NodeJS.Timeout | undefined
  #checkAt = Infinity

  constructor(source: Client) {
    this.#source = source
  }

  watch(channel: string, listener: (hint: Hint) => void): () => void {
    const known = this.#channels.get(channel)
    const watchers = known ?? new Watchers()
    const stop = watchers.add(listener)
    if (!known) {
      this.#channels.set(channel, watchers)
      this.#subscriber ??= this.#connect()
      void this.#subscribe([channel])
    }
    return () => {
      stop()
      if (watchers.size > 0) return
      this.#channels.delete(channel)
      if (this.#subscriber?.status === 'ready')
        this.#subscriber.unsubscribe(channel).catch(() => {})
    }
  }

  close(): void {
    clearTimeout(this.#timer)
    this.#subscriber?.disconnect()
    this.#subscriber = undefined
  }

  #connect(): Client {
    const source = this.#source
    const subscriber = source.isCluster
      ? (source as Cluster).duplicate([], { lazyConnect: true })
      : (source as Redis).duplicate({ lazyConnect: true, autoResubscribe: false })
    // The calls on the main connection report an outage.
    subscriber.on('error', () => {})
    subscriber.on('ready', () => this.#subscribe([...this.#channels.keys()]))
    // A cluster client moves its subscriptions off a lost node, and does not say when it has.
    subscriber.on('-node', () => this.#checkIn(RETRY_INTERVAL))
    subscriber.on('close', () => this.#checkIn(RETRY_INTERVAL))
    subscriber.on('message', (channel: string, hint: string) => {
      this.#channels.get(channel)?.tell(hint as Hint)
    })
    connect(subscriber)
    return subscriber
  }

  /** What was published before a subscription took hold is gone, so each ends with every hint. */
  async #subscribe(channels: string[]): Promise<void> {
    const subscriber = this.#subscriber
    if (!subscriber || channels.length === 0) return
    if (subscriber.status !== 'ready') return this.#checkIn(RETRY_INTERVAL)
    this.#checkIn(CHECK_INTERVAL)
    await subscriber.subscribe(...channels).catch(() => this.#checkIn(RETRY_INTERVAL))
    this.#tellAll(channels)
  }

  #checkIn(delay: number): void {
    const at = performance.now() + delay
    if (!this.#subscriber || at >= this.#checkAt) return
    clearTimeout(this.#timer)
    this.#checkAt = at
    this.#timer = setTimeout(() => {
      this.#checkAt = Infinity
      const channels = [...this.#channels.keys()]
      // The main connection may work though this one does not, as on a server at its client limit.
      if (this.#subscriber?.status !== 'ready' && this.#source.status === 'ready') {
        this.#tellAll(channels)
      }
      void this.#subscribe(channels)
    }, delay).unref()
  }

  #tellAll(channels: string[]): void {
    for (const channel of channels) this.#channels.get(channel)?.tellAll()
  }
}
