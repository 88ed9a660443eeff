import type { JobDriver } from '../../drivers/contract/jobs.js'
import { CONCURRENCY, chunksOf } from '../batching.js'
import { jobSpace, readValue } from '../values.js'
import type { StepLog } from './log.js'
import type { Arrivals } from './replay.js'
import {
  ARRIVAL,
  type Arrival,
  arrivalName,
  type Decision,
  decodeMail,
  decodeRecord,
  type Entry,
  MAIL,
  type StoredMessage,
  TAKEN,
} from './stored.js'

/** The messages and the decisions of children that a job's holder has read. */
export class Mailbox implements Arrivals {
  messagesAsOf: number
  /** The ends of children travel through an outbox, so no claim can vouch for them. */
  childrenAsOf = -Infinity
  /** The text of the job's `@mail` that all this goes by. */
  mail: string | undefined
  readonly #jobs: JobDriver
  readonly #log: StepLog
  /** Those that are not taken, oldest first, by topic. */
  readonly #messages = new Map<string, StoredMessage[]>()
  /** By the key of their step. */
  readonly #decisions = new Map<string, Decision>()
  readonly #taken = new Set<number>()
  #latestArrival = -Infinity

  /** `values` are the job's own, and were read at `asOf` or later. */
  constructor(jobs: JobDriver, log: StepLog, values: ReadonlyMap<string, string>, asOf: number) {
    this.#jobs = jobs
    this.#log = log
    this.mail = values.get(MAIL)
    for (const { taken = [] } of log.entries) for (const number of taken) this.#taken.add(number)
    const { next } = decodeMail(this.mail)
    for (const [name, text] of values) {
      // A later page may have arrivals that came after the first was read.
      if (name.startsWith(ARRIVAL) && name < arrivalName(next)) this.#add(decodeRecord(text))
    }
    this.messagesAsOf = Math.max(asOf, this.#latestArrival)
  }

  message(topic: string): StoredMessage | undefined {
    return this.#messages.get(topic)?.[0]
  }

  decision(entry: Entry): Decision | undefined {
    if (this.#decisions.size === 0) return undefined
    const decision = this.#decisions.get(this.#log.keyOf(entry))
    return decision?.round === entry.children?.round ? decision : undefined
  }

  /** Gives `entry` the first message of a topic. */
  take(entry: Entry, { number, topic }: StoredMessage): void {
    this.#messages.get(topic)?.shift()
    this.#taken.add(number)
    entry.taken = [...(entry.taken ?? []), number]
    this.#log.update(entry)
    this.#log.put(TAKEN, String(this.#taken.size))
  }

  /**
   * Reads what has come since. `deliverEnds`, if given, first brings the ends of the job's children.
   * `now` is not ahead of the store's time.
   */
  async refresh(now: number, deliverEnds?: () => Promise<void>): Promise<void> {
    const startedAt = Math.max(now, this.#latestArrival)
    await deliverEnds?.()
    const space = jobSpace(this.#log.id)
    const mail = await readValue(this.#jobs, space, MAIL)
    const first = decodeMail(this.mail).next
    const length = decodeMail(mail.text).next - first
    const names = Array.from({ length }, (_, at) => arrivalName(first + at))
    const texts: (string | undefined)[] = []
    for (const chunk of chunksOf(names, CONCURRENCY)) {
      const read = await Promise.all(chunk.map((name) => readValue(this.#jobs, space, name)))
      texts.push(...read.map(({ text }) => text))
    }
    for (const text of texts) if (text !== undefined) this.#add(decodeRecord(text))
    this.mail = mail.text
    this.messagesAsOf = Math.max(startedAt, mail.steadyNow, this.#latestArrival)
    if (deliverEnds) this.childrenAsOf = startedAt
  }

  #add(arrival: Arrival): void {
    this.#latestArrival = Math.max(this.#latestArrival, arrival.at)
    if (!('topic' in arrival)) this.#decisions.set(arrival.key, arrival)
    else if (!this.#taken.has(arrival.number)) {
      const earlier = this.#messages.get(arrival.topic)
      if (earlier) earlier.push(arrival)
      else this.#messages.set(arrival.topic, [arrival])
    }
  }
}
