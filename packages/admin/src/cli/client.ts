import { describeError } from '../describe-error.js'
import { MAX_PAGE } from '../http/fields.js'
import type { DeadItemView, DeadPage, Listed, Problem, QueueView } from '../shared/wire.js'
import { OUTCOME_UNKNOWN } from '../shared/wording.js'
import { Failure, noSuchQueue } from './failure.js'

const READ_TIMEOUT = 30_000

type Send = (request: Request) => Promise<Response>

/**
 * The HTTP API, from the caller's side. The commands use nothing else, and so work alike on an
 * application's dashboard and on a handler in this process.
 */
export class Client {
  readonly #base: string
  readonly #send: Send
  readonly #headers: Record<string, string>

  constructor(base: string, send: Send, token?: string) {
    this.#base = base
    this.#send = send
    this.#headers = token === undefined ? {} : { authorization: `Bearer ${token}` }
  }

  async queues(): Promise<QueueView[]> {
    const queues = await this.#call<QueueView[]>('')
    if (!Array.isArray(queues)) throw this.#notADashboard('JSON that is no list of queues')
    return queues
  }

  async find(name: string): Promise<QueueView> {
    const queues = await this.queues()
    const queue = queues.find((each) => each.name === name)
    if (queue) return queue
    throw noSuchQueue(
      name,
      queues.map((each) => each.name),
    )
  }

  /** Up to `limit` dead items, in as many requests as it takes. */
  async dead({ id }: QueueView, offset: number, limit: number): Promise<DeadPage> {
    const items: DeadItemView[] = []
    for (;;) {
      const size = Math.min(MAX_PAGE, limit - items.length)
      const page = await this.#call<DeadPage>(
        `/${id}/dead?offset=${offset + items.length}&limit=${size}`,
      )
      items.push(...page.items)
      if (page.items.length < size || items.length === limit) return { total: page.total, items }
    }
  }

  /** Reads what is at `path` under the queue. */
  read<R>({ id }: QueueView, path: string, query: Record<string, string> = {}): Promise<R> {
    return this.#call(`/${id}/${path}?${new URLSearchParams(query)}`)
  }

  /** Follows a listing's cursor to its end, or until it has `limit` entries. */
  async readAll<Entry>(
    queue: QueueView,
    path: string,
    query: Record<string, string>,
    limit: number = Infinity,
  ): Promise<Entry[]> {
    const entries: Entry[] = []
    let cursor: string | undefined
    do {
      const page: Listed<Entry> = await this.read(queue, path, {
        ...query,
        ...(cursor && { cursor }),
      })
      entries.push(...page.entries)
      cursor = page.cursor
    } while (cursor !== undefined && entries.length < limit)
    return entries.slice(0, limit)
  }

  async act<R>({ id, name }: QueueView, action: string, fields: object = {}): Promise<R> {
    try {
      return await this.#call(`/${id}/${action}`, JSON.stringify({ ...fields, name }))
    } catch (error) {
      const failure = Failure.from(error)
      if (failure.kind === 'unavailable') failure.notes.push(OUTCOME_UNKNOWN)
      throw failure
    }
  }

  /** Pushes texts that are each known to be JSON. They travel as written. */
  async push({ id, name }: QueueView, texts: readonly string[], terms: object): Promise<number> {
    const body = `${JSON.stringify({ ...terms, name }).slice(0, -1)},"items":[${texts.join(',')}]}`
    return (await this.#call<{ added: number }>(`/${id}/items`, body)).added
  }

  /** Rejects with a `Failure` if no answer came, and otherwise with the server's `Problem`. */
  async #call<R>(path: string, body?: string): Promise<R> {
    const headers = { ...this.#headers, 'content-type': 'application/json' }
    const init: RequestInit =
      body === undefined ? { signal: AbortSignal.timeout(READ_TIMEOUT) } : { method: 'POST', body }
    // A redirect is most likely to a login page, and must not be given the items or the token.
    const url = `${this.#base}/api/queues${path}`
    const request = new Request(url, { ...init, headers, redirect: 'manual' })
    const response = await this.#send(request).catch((error: Error) => {
      const { message } = describeError(error.cause ?? error)
      throw new Failure('unavailable', `Cannot reach ${this.#base}: ${message || error.message}`)
    })
    const answer = (await response.json().catch(() => undefined)) as R & { error?: Problem }
    if (response.ok && answer) return answer
    const problem = answer?.error
    if (typeof problem?.code === 'string') throw Object.assign(new Error(problem.message), problem)
    throw this.#notADashboard(`status ${response.status}`)
  }

  #notADashboard(what: string): Failure {
    const advice = "--admin takes the address of the dashboard's page, with its path."
    return new Failure('unavailable', `${this.#base} answered with ${what}.`, advice)
  }
}
