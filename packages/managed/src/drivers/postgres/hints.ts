import type { Connection } from './connection.js'
import type { News } from './ends.js'
import { Listener } from './listener.js'
import { quoteName, SCHEMA_VERSION } from './schema.js'

/** Follows a queue's channel, to name the one that only those who watch for ends listen on. */
const ENDS_SUFFIX = '_ends'

/** A push in a transaction sends no notification, so there is polling even while it listens. */
const POLL_INTERVAL = { listening: 500, deaf: 200, failing: 1000, slowest: 10_000 }
/** An idle poll waits this part of the time for which nothing has happened: a second after a minute. */
const SHARE_OF_IDLE_TIME = 1 / 60
const POLL_TIMEOUT = 5000

/** By hint, the queue's version that last gave it: some or all of what `versions_of` in sql/rounds.sql gives. */
export type Versions = Readonly<Record<string, number>>

/** What a reply, a notification or a poll says of a queue. */
export interface Message {
  readonly versions: Versions
  readonly news?: News | null | undefined
  /** Something has committed, and waits in the inbox. */
  readonly hasInbox?: boolean | undefined
}

/** A handle that is being watched. */
export interface Subscriber {
  /** Its queue's name, escaped. */
  readonly name: string
  readonly wantsEnds: boolean
  /** Says whether any of it was new. */
  hear(message: Message): boolean
  /** A poll failed, so anything may have happened. */
  doubt(): void
}

/** Brings what happens in one schema to the handles that are watched. One poll serves all the queues. */
export class Hints {
  readonly #connection: Connection
  readonly #schema: string
  readonly #listener: Listener
  readonly #subscribers = new Map<string, Set<Subscriber>>()
  /** It keeps no process alive: whoever waits for a hint holds a timer. */
  #nextPoll: NodeJS.Timeout | undefined
  /** When that is due, or Infinity if there is none. */
  #nextPollAt = Infinity
  #activeAt = 0
  #isPolling = false

  constructor(connection: Connection, schema: string, listenUrl: string | undefined) {
    this.#connection = connection
    this.#schema = schema
    this.#listener = new Listener(connection, listenUrl, {
      channels: () =>
        [...this.#subscribers.keys()].flatMap((channel) =>
          this.wantsEnds(channel) ? [channel, channel + ENDS_SUFFIX] : channel,
        ),
      onMessage: (channel, payload) => {
        try {
          this.spread(channel.replace(ENDS_SUFFIX, ''), JSON.parse(payload) as Message)
        } catch {
          // It is not ours, and a poll finds all that is.
        }
      },
    })
  }

  /** Call it again when the subscriber comes to want ends. */
  subscribe(channel: string, subscriber: Subscriber): void {
    this.#subscribers.set(channel, (this.#subscribers.get(channel) ?? new Set()).add(subscriber))
    this.#listener.check()
    this.#speedUp()
  }

  unsubscribe(channel: string, subscriber: Subscriber): void {
    const subscribers = this.#subscribers.get(channel)
    subscribers?.delete(subscriber)
    if (subscribers?.size === 0) this.#subscribers.delete(channel)
    if (this.#subscribers.size > 0) return
    clearTimeout(this.#nextPoll)
    this.#nextPollAt = Infinity
  }

  wantsEnds(channel: string): boolean {
    return [...(this.#subscribers.get(channel) ?? [])].some(({ wantsEnds }) => wantsEnds)
  }

  /** Tells a queue's handles in this process. */
  spread(channel: string, message: Message): void {
    for (const subscriber of this.#subscribers.get(channel) ?? []) {
      if (subscriber.hear(message)) this.#speedUp()
    }
  }

  close(): void {
    this.#listener.close()
  }

  /** Something happened, so more may. A poll that was put off while all was idle comes sooner. */
  #speedUp(): void {
    this.#activeAt = performance.now()
    const isFarOff = this.#nextPollAt > this.#activeAt + POLL_INTERVAL.listening
    if (isFarOff && !this.#isPolling) this.#pollIn(POLL_INTERVAL.deaf)
  }

  #pollIn(delay: number): void {
    clearTimeout(this.#nextPoll)
    this.#nextPollAt = performance.now() + delay
    this.#nextPoll = setTimeout(() => void this.#poll(), delay).unref()
  }

  async #poll(): Promise<void> {
    this.#nextPollAt = Infinity
    this.#isPolling = true
    this.#listener.check()
    const channels = [...this.#subscribers.keys()]
    const names = [...this.#subscribers.values()].map(([first]) => first?.name)
    let interval = this.#listener.isListening ? POLL_INTERVAL.listening : POLL_INTERVAL.deaf
    try {
      const reply = await this.#connection.run({
        text: `select ${quoteName(this.#schema)}.poll($1, $2)`,
        values: () => [SCHEMA_VERSION, JSON.stringify(names)],
        timeout: POLL_TIMEOUT,
        isWanted: () => this.#subscribers.size > 0,
      })
      const answers = JSON.parse(reply) as [Versions | null, hasInbox: boolean][]
      for (const [at, [versions, hasInbox]] of answers.entries()) {
        this.spread(channels[at] as string, { versions: versions ?? { created: 0 }, hasInbox })
      }
      const idleInterval = (performance.now() - this.#activeAt) * SHARE_OF_IDLE_TIME
      interval = Math.max(interval, Math.min(idleInterval, POLL_INTERVAL.slowest))
    } catch {
      for (const subscribers of this.#subscribers.values()) {
        for (const subscriber of subscribers) subscriber.doubt()
      }
      interval = POLL_INTERVAL.failing
    }
    this.#isPolling = false
    if (this.#subscribers.size > 0) this.#pollIn(interval)
  }
}
