import type { Admission } from '../../contract/queue.js'
import type { Directory } from '../level/directory.js'
import type { LocalQueue } from '../queue.js'
import { storedAny } from '../receipts.js'
import { invoke } from './invoke.js'
import { MemberReceipts } from './member-receipts.js'
import { Outbox, type Wire } from './outbox.js'
import {
  type Answer,
  decode,
  type Envelope,
  type Invocation,
  KEEPALIVE_INTERVAL,
  type OpenRequest,
  packError,
  type Request,
  type RoundAnswer,
  type RoundRequest,
} from './protocol.js'

/** One of the member's handles. */
interface Channel {
  readonly terms: OpenRequest
  readonly receipts: MemberReceipts
  /** Undefined after a failure, so that the next call tries again. */
  opening?: Promise<LocalQueue> | undefined
  watches: { readonly hints: boolean; readonly ends: boolean }
  stops: (() => void)[]
}

/** Serves one member, in the holder's thread. */
export class Session {
  readonly #directory: Directory
  readonly #member: string
  readonly #outbox: Outbox
  /** By queue, the time of a test's clock. All sessions share it. */
  readonly #times: Map<string, number>
  readonly #channels = new Map<number, Channel>()
  readonly #unanswered = new Set<Promise<void>>()
  #keepalive: NodeJS.Timeout | undefined
  #isEnded = false

  constructor(directory: Directory, member: string, wire: Wire, times: Map<string, number>) {
    this.#directory = directory
    this.#member = member
    this.#outbox = new Outbox(wire)
    this.#times = times
  }

  /** @throws If it is no request. */
  receive(message: Uint8Array): void {
    if (this.#isEnded) return
    const [id, request] = decode<Envelope>(message)
    const answered = answerOf(() => this.#serve(request)).then((answer) => {
      this.#unanswered.delete(answered)
      if (id !== undefined) this.#outbox.add({ type: 'reply', id, ...answer })
    })
    this.#unanswered.add(answered)
    // A migration or a clear may take long, and only silence counts against the member's timeout.
    this.#keepalive ??= setInterval(() => {
      if (this.#unanswered.size > 0) return this.#outbox.flush()
      clearInterval(this.#keepalive)
      this.#keepalive = undefined
    }, KEEPALIVE_INTERVAL)
  }

  /** Answers what it has begun, and ignores the rest, which the member sends to the next holder. */
  async end(): Promise<void> {
    this.#isEnded = true
    await Promise.all(this.#unanswered)
    for (const id of this.#channels.keys()) this.#close(id)
    this.#outbox.flush()
  }

  async #serve(request: Request): Promise<unknown> {
    if (request.type === 'list') return this.#directory.list()
    if (request.type === 'close') return this.#close(request.channel)
    if (request.type === 'open') {
      const receipts = new MemberReceipts(this.#directory.database, this.#member, request.name)
      const watches = { hints: false, ends: false }
      this.#channels.set(request.channel, { terms: request, receipts, watches, stops: [] })
    }
    const channel = this.#channels.get(request.channel)
    if (!channel) throw new TypeError('The queue of this call is not open')
    // All requests of a channel wait for one promise, so they keep their order.
    channel.opening ??= this.#open(channel)
    if (request.type === 'watch') channel.watches = request
    const queue = await channel.opening
    if (request.type === 'watch') this.#watch(channel, queue)
    return request.type === 'round' ? this.#run(channel, queue, request) : undefined
  }

  async #open(channel: Channel): Promise<LocalQueue> {
    const { channel: id, name, unique, jobs, sync, now } = channel.terms
    if (now !== undefined) this.#times.set(name, now)
    const clock = now === undefined ? undefined : () => this.#times.get(name) as number
    const onError = (error: Error): void =>
      this.#outbox.add({ type: 'error', channel: id, error: packError(error) })
    try {
      const queue = await this.#directory.openQueue(name, { unique, jobs, clock, onError }, sync)
      this.#watch(channel, queue)
      return queue
    } catch (error) {
      channel.opening = undefined
      throw error
    }
  }

  async #run(channel: Channel, queue: LocalQueue, round: RoundRequest): Promise<RoundAnswer> {
    // We were stopped meanwhile, and its caller may have been told that it failed.
    if (round.deadline !== undefined && steadyTime() > round.deadline) return { time: steadyTime() }
    if (round.now !== undefined) this.#times.set(channel.terms.name, round.now)
    channel.receipts.forget(round.forget)
    const perform = ({ method, args, receipt }: Invocation): Promise<unknown> => {
      const call = (): Promise<unknown> => invoke(queue, this.#member, method, args)
      if (receipt === undefined) return call()
      const hadEffect = (answer: unknown): boolean =>
        method !== 'add' || storedAny(answer as Admission[])
      return channel.receipts.once(receipt, call, hadEffect)
    }
    const answers = await Promise.all(round.calls.map((call) => answerOf(() => perform(call))))
    return { time: steadyTime(), answers }
  }

  #watch(channel: Channel, queue: LocalQueue): void {
    const { terms, watches, stops } = channel
    for (const stop of stops.splice(0)) stop()
    if (this.#channels.get(terms.channel) !== channel) return
    if (watches.hints) {
      stops.push(queue.watch((hint) => this.#outbox.newsOf(terms.channel).hints.add(hint)))
    }
    if (!watches.ends || !queue.jobs) return
    const watch = queue.jobs.watchEnds((ends) => {
      const news = this.#outbox.newsOf(terms.channel)
      if (!ends) news.ends = 'missed'
      else if (news.ends !== 'missed') for (const end of ends) news.ends.push(end)
    })
    stops.push(() => watch.stop())
  }

  #close(id: number): void {
    for (const stop of this.#channels.get(id)?.stops ?? []) stop()
    this.#channels.delete(id)
  }
}

async function answerOf(call: () => Promise<unknown>): Promise<Answer> {
  try {
    return { value: await call() }
  } catch (error) {
    return { error: packError(error) }
  }
}

function steadyTime(): number {
  return performance.timeOrigin + performance.now()
}
