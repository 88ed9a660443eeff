import { hash } from 'node:crypto'
import { Watchers } from '../common/watchers.js'
import type { DriverHint } from '../contract/queue.js'
import { PollPace } from '../remote/poll-pace.js'
import type { Connection } from './connection.js'
import { Listener } from './listener.js'
import { quoteName, SCHEMA_VERSION } from './schema.js'

/** In the order of `hints_of` in sql/rounds.sql, where the stamp of ended jobs follows them. */
const HINTS = ['work', 'room', 'idle', 'controls', 'cancel', 'values'] as const
export const ENDS = HINTS.length

/** Follows a queue's channel, to name the one that only those who watch for ends listen on. */
const ENDS_SUFFIX = '_ends'

/** A push in a transaction sends no notification, so there is polling even while it listens. */
const POLL_INTERVAL = { listening: 500, deaf: 200, failing: 1000 }
const POLL_TIMEOUT = 5000

/** For each hint, the version of the queue that last gave it. */
export type Stamps = readonly number[]

interface Watched {
  readonly name: string
  readonly hints: Watchers
  /** Their hint is always `work`: there is more to read. */
  readonly ends: Watchers
  stamps: Stamps
}

/** Where the hints of a queue are sent. `name` is escaped. */
export function channelOf(schema: string, name: string): string {
  return `pool_${hash('sha256', JSON.stringify([schema, name])).slice(0, 32)}`
}

/**
 * The hints of all the queues in one schema. Stamps come with replies, notifications and polls, and
 * whichever first shows a new one gives its hint. One poll serves all the queues.
 */
export class Hints {
  readonly #connection: Connection
  readonly #schema: string
  readonly #listener: Listener
  readonly #watched = new Map<string, Watched>()
  /** It keeps no process alive: whoever waits for a hint holds a timer. */
  #nextPoll: NodeJS.Timeout | undefined
  readonly #pace = new PollPace()
  #isPolling = false

  constructor(connection: Connection, schema: string, listenUrl: string | undefined) {
    this.#connection = connection
    this.#schema = schema
    this.#listener = new Listener(connection, listenUrl, {
      channels: () =>
        [...this.#watched].flatMap(([channel, { ends }]) =>
          ends.size > 0 ? [channel, channel + ENDS_SUFFIX] : channel,
        ),
      onMessage: (channel, payload) =>
        this.observe(channel.replace(ENDS_SUFFIX, ''), payload.match(/\d+/g)?.map(Number) ?? []),
    })
  }

  /** `stamps` are the latest that the watcher's handle has had. It hears of all that came since. */
  watch(
    name: string,
    topic: 'hints' | 'ends',
    stamps: Stamps,
    listener: (hint: DriverHint) => void,
  ): () => void {
    const channel = channelOf(this.#schema, name)
    const queue = this.#watched.get(channel) ?? {
      name,
      hints: new Watchers(),
      ends: new Watchers(),
      stamps,
    }
    const stop = queue[topic].add(listener)
    this.#watched.set(channel, queue)
    this.#listener.check()
    this.#pace.reset()
    if (!this.#isPolling && !this.#nextPoll) this.#pollIn(POLL_INTERVAL.deaf)
    return () => {
      stop()
      if (queue.hints.size + queue.ends.size === 0) this.#watched.delete(channel)
      if (this.#watched.size > 0) return
      clearTimeout(this.#nextPoll)
      this.#nextPoll = undefined
    }
  }

  /** A stamp that is older than the last is a hint too: the server may have gone back in a crash. */
  observe(channel: string, stamps: Stamps): void {
    const queue = this.#watched.get(channel)
    if (!queue) return
    const fresh = HINTS.filter((_, at) => stamps[at] !== queue.stamps[at])
    if (stamps[ENDS] !== queue.stamps[ENDS]) queue.ends.tell('work')
    queue.stamps = stamps
    if (fresh.length === 0) return
    this.#pace.reset()
    queue.hints.tell(...fresh)
  }

  close(): void {
    this.#listener.close()
  }

  #pollIn(delay: number): void {
    this.#nextPoll = setTimeout(() => void this.#poll(), delay).unref()
  }

  async #poll(): Promise<void> {
    this.#nextPoll = undefined
    this.#isPolling = true
    this.#listener.check()
    const queues = [...this.#watched]
    let interval = this.#listener.isListening ? POLL_INTERVAL.listening : POLL_INTERVAL.deaf
    try {
      const reply = await this.#connection.run({
        text: `select ${quoteName(this.#schema)}.poll($1, $2)`,
        values: () => [SCHEMA_VERSION, JSON.stringify(queues.map(([, { name }]) => name))],
        timeout: POLL_TIMEOUT,
        isWanted: () => this.#watched.size > 0,
      })
      const answers = JSON.parse(reply) as [Stamps, hasInbox: boolean][]
      for (const [at, [channel, { hints }]] of queues.entries()) {
        const [stamps, hasInbox] = answers[at] as (typeof answers)[number]
        this.observe(channel, stamps)
        if (hasInbox) {
          this.#pace.reset()
          hints.tell('work')
        }
      }
      interval = this.#pace.interval(interval)
    } catch {
      // The queues' own calls report an outage, so they are made to call.
      for (const { hints, ends } of this.#watched.values()) {
        hints.tellAll()
        ends.tell('work')
      }
      interval = POLL_INTERVAL.failing
    }
    this.#isPolling = false
    if (this.#watched.size > 0) this.#pollIn(interval)
  }
}
