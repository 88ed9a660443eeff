import type { Client } from 'pg'
import { inBackground } from '../../base/background.js'
import { backoff } from '../../base/backoff.js'
import type { Connection } from './connection.js'
import { cutOff, ignoreError, unref } from './pool.js'
import { quoteName } from './schema.js'

/** How often the connection must answer, and how long it has for that. */
const CHECK_INTERVAL = 10_000

/** What a {@link Listener} works for. */
export interface Audience {
  channels(): Iterable<string>
  onMessage(channel: string, payload: string): void
}

/**
 * Hears notifications on a connection of its own. It only makes hints quick: polling finds what it
 * misses. So it reports no failure, and connects again when it is next asked to `check`.
 */
export class Listener {
  readonly #connection: Connection
  readonly #url: string | undefined
  readonly #audience: Audience
  readonly #channels = new Set<string>()
  #client: Client | undefined
  /** `pooled`: the address is that of a pooler, which would hand our LISTEN on to others. */
  #state: 'off' | 'busy' | 'listening' | 'pooled' = 'off'
  #checkAt = 0
  #failures = 0

  constructor(connection: Connection, url: string | undefined, audience: Audience) {
    this.#connection = connection
    this.#url = url
    this.#audience = audience
  }

  get isListening(): boolean {
    return this.#state === 'listening'
  }

  /** Connects, follows the audience's channels, or tests the connection, if any of that is due. */
  check(): void {
    if (this.#state === 'pooled') return
    const isDue = performance.now() >= this.#checkAt
    if (this.#state === 'busy') {
      if (isDue) this.#drop(this.#client)
    } else if (isDue || (this.isListening && this.#changes() !== '')) {
      void inBackground(() => this.#follow())
    }
  }

  close(): void {
    this.#drop(this.#client)
  }

  async #follow(): Promise<void> {
    this.#state = 'busy'
    this.#checkAt = performance.now() + CHECK_INTERVAL
    let client = this.#client
    try {
      if (!client) {
        client = this.#newClient()
        await client.connect()
        // Whoever waits for a hint keeps the process alive.
        unref(client)
        if (this.#url === undefined && (await isPooled(client))) {
          this.#drop(client)
          this.#state = 'pooled'
          return
        }
      }
      do {
        const changes = this.#changes()
        this.#channels.clear()
        for (const channel of this.#audience.channels()) this.#channels.add(channel)
        await client.query(changes || 'select')
      } while (client === this.#client && this.#changes() !== '')
      if (client !== this.#client) return
      this.#state = 'listening'
      this.#failures = 0
    } catch {
      this.#drop(client)
    }
  }

  #newClient(): Client {
    const client = this.#connection.newClient(this.#url)
    this.#client = client
    return client
      .on('error', () => this.#drop(client))
      .on('notification', ({ channel, payload = '' }) => this.#audience.onMessage(channel, payload))
  }

  /** The statements that make it listen on the audience's channels and no others. */
  #changes(): string {
    const wanted = new Set(this.#audience.channels())
    const statements = (verb: string, all: Set<string>, but: Set<string>): string[] =>
      [...all].filter((one) => !but.has(one)).map((one) => `${verb} ${quoteName(one)}`)
    return [
      ...statements('listen', wanted, this.#channels),
      ...statements('unlisten', this.#channels, wanted),
    ].join(';')
  }

  #drop(client: Client | undefined): void {
    if (client !== this.#client) return
    this.#client = undefined
    this.#channels.clear()
    this.#state = 'off'
    this.#checkAt = performance.now() + backoff(++this.#failures, 250, CHECK_INTERVAL)
    client?.end().catch(ignoreError)
    if (client) cutOff(client)
  }
}

/** A pooler makes up the process id that a client is told when it connects. */
async function isPooled(client: Client): Promise<boolean> {
  const { rows } = await client.query<{ pid: string }>('select pg_backend_pid()::text as pid')
  return rows[0]?.pid !== `${(client as Client & { processID?: number }).processID}`
}
