import type { Cluster, Redis } from 'ioredis'
import { inBackground } from '../../base/background.js'
import { asOurs, type Client, connect, duplicateClient, NODE_OPTIONS } from './client.js'

/** How often the subscriptions are made again. That shows up a connection that died in silence. */
const CHECK_INTERVAL = 10_000

/** How soon it tries again when it could not subscribe. Until it can, this is the polling rate. */
const RETRY_INTERVAL = 500

/** Is given each message of a channel, and none if one may have been missed. */
type Listener = (message: string | undefined) => void

/** A subscription to a channel. */
export interface Subscription {
  /** Resolves once it has taken hold, failed or been stopped. Later gaps are told to the listener. */
  readonly ready: Promise<void>
  stop(): void
}

/** Hears the hints of all the queues on a connection, over a second one that it opens on demand. */
export class HintListener {
  readonly #source: () => Client
  readonly #channels = new Map<string, Set<Listener>>()
  /** For each channel that has not taken hold yet. */
  readonly #starting = new Map<string, { ready: Promise<void>; resolve(): void }>()
  #subscriber: Redis | undefined
  #timer: NodeJS.Timeout | undefined
  #checkAt = Infinity
  #closed = false

  constructor(source: () => Client) {
    this.#source = source
  }

  watch(channel: string, listener: Listener): Subscription {
    const known = this.#channels.get(channel)
    const watchers = known ?? new Set()
    watchers.add(listener)
    if (!known) {
      this.#channels.set(channel, watchers)
      let resolve = (): void => {}
      const ready = new Promise<void>((done) => {
        resolve = done
      })
      this.#starting.set(channel, { ready, resolve })
      void inBackground(() => this.#subscribe([channel]))
    }
    const stop = (): void => {
      if (!watchers.delete(listener) || watchers.size > 0) return
      this.#channels.delete(channel)
      this.#endStart(channel)
      if (this.#subscriber?.status !== 'ready') return
      this.#subscriber.unsubscribe(channel).catch(() => {})
    }
    return { ready: this.#starting.get(channel)?.ready ?? Promise.resolve(), stop }
  }

  /** The main connection has left its server, so this one may be on the wrong server too. */
  reconnect(): void {
    this.#subscriber?.disconnect()
    this.#subscriber = undefined
    void this.#subscribe([...this.#channels.keys()])
  }

  close(): void {
    this.#closed = true
    this.#cancelCheck()
    this.#subscriber?.disconnect()
  }

  #connect(): Redis | undefined {
    const subscriber = this.#duplicateSource()
    if (!subscriber) return undefined
    // The calls on the main connection report an outage.
    subscriber.on('error', () => {})
    subscriber.on('ready', () => {
      // The retry that was set while it connected would only wake every watcher a second time.
      this.#cancelCheck()
      void this.#subscribe([...this.#channels.keys()])
    })
    subscriber.on('close', () => this.#checkIn(RETRY_INTERVAL))
    subscriber.on('message', (channel: string, message: string) => {
      for (const listener of this.#channels.get(channel) ?? []) listener(message)
    })
    connect(subscriber)
    return subscriber
  }

  // Any node of a cluster hears every hint, so we listen to one, and pick anew when it is lost. The
  // cluster client would do that too, but with no pause between tries, and without telling us.
  #duplicateSource(): Redis | undefined {
    const source = this.#source()
    if (source.status === 'end') return undefined
    if (!source.isCluster) return duplicateClient(source) as Redis
    const nodes = (source as Cluster).nodes('all')
    const node = nodes[Math.floor(Math.random() * nodes.length)]
    return node && asOurs(node.duplicate({ ...NODE_OPTIONS, retryStrategy: null }))
  }

  /** What was published before a subscription took hold is gone, so each ends with every hint. */
  async #subscribe(channels: string[]): Promise<void> {
    if (this.#closed || channels.length === 0) return
    if (!this.#subscriber || this.#subscriber.status === 'end') this.#subscriber = this.#connect()
    if (this.#subscriber?.status !== 'ready') return this.#checkIn(RETRY_INTERVAL)
    this.#checkIn(CHECK_INTERVAL)
    await this.#subscriber.subscribe(...channels).catch(() => this.#checkIn(RETRY_INTERVAL))
    for (const channel of channels) this.#endStart(channel)
    this.#tellAll(channels)
  }

  #checkIn(delay: number): void {
    const at = performance.now() + delay
    if (this.#closed || at >= this.#checkAt) return
    clearTimeout(this.#timer)
    this.#checkAt = at
    this.#timer = setTimeout(() => {
      this.#checkAt = Infinity
      const channels = [...this.#channels.keys()]
      // The main connection may work though this one does not, as on a server at its client limit.
      if (this.#subscriber?.status !== 'ready' && this.#source().status === 'ready') {
        this.#tellAll(channels)
      }
      void this.#subscribe(channels)
    }, delay).unref()
  }

  #cancelCheck(): void {
    clearTimeout(this.#timer)
    this.#checkAt = Infinity
  }

  #endStart(channel: string): void {
    this.#starting.get(channel)?.resolve()
    this.#starting.delete(channel)
  }

  #tellAll(channels: string[]): void {
    for (const channel of channels) {
      for (const listener of this.#channels.get(channel) ?? []) listener(undefined)
    }
  }
}
