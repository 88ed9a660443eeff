import { FullError } from '@pool/core'
import { digestKey } from '../../drivers/common/format.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import { CONCURRENCY } from '../batching.js'
import { jobNotFound } from '../jobs/outcome.js'
import { jobSpace, readValue } from '../values.js'
import {
  arrivalValues,
  decodeMail,
  LIMITS,
  MAIL,
  ownValue,
  sizeOfMessage,
  TAKEN,
} from './stored.js'

const MAX_UNREAD = 1000

/** A message to send. Its `value` is encoded. */
export interface Outgoing {
  readonly topic: string
  readonly value: string | undefined
  readonly id: string | undefined
}

interface Request extends Outgoing {
  readonly resolve: (isSent: boolean) => void
  readonly reject: (error: unknown) => void
}

type Verdict = 'sent' | 'refused' | 'full' | 'too large' | 'unknown'

/** Sends messages to the jobs of one queue. Those for one job keep their order, and share writes. */
export class Sender {
  readonly #queue: string
  readonly #jobs: JobDriver
  /** For each job with a send under way, those that wait behind it. */
  readonly #lines = new Map<string, Request[]>()
  readonly #serving = new Set<Promise<void>>()

  constructor(queue: string, jobs: JobDriver) {
    this.#queue = queue
    this.#jobs = jobs
  }

  /** False if the job is done or cancelled, or has had a message with that id. */
  send(id: string, message: Outgoing): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const request = { ...message, resolve, reject }
      const line = this.#lines.get(id)
      if (line) return void line.push(request)
      const serving = this.#serve(id, [request]).then(() => void this.#serving.delete(serving))
      this.#serving.add(serving)
    })
  }

  /** Lets the sends that are under way end. Never rejects. */
  async close(): Promise<void> {
    await Promise.all(this.#serving)
  }

  async #serve(id: string, line: Request[]): Promise<void> {
    this.#lines.set(id, line)
    while (line.length > 0) {
      const requests = line.splice(0, CONCURRENCY)
      try {
        const verdicts = await this.#store(id, requests)
        for (const [at, request] of requests.entries()) this.#answer(id, request, verdicts[at])
      } catch (error) {
        for (const { reject } of requests) reject(error)
      }
    }
    this.#lines.delete(id)
  }

  #answer(id: string, { resolve, reject }: Request, verdict: Verdict | undefined): void {
    if (verdict === 'unknown') reject(jobNotFound(this.#queue, id))
    else if (verdict === 'too large') reject(tooLarge(id))
    else if (verdict !== 'full') resolve(verdict === 'sent')
    else reject(new FullError(`Job ${JSON.stringify(id)} has ${MAX_UNREAD} unread messages`))
  }

  async #store(id: string, messages: readonly Outgoing[]): Promise<Verdict[]> {
    const jobs = this.#jobs
    const space = jobSpace(id)
    const receipts = messages.map((message) => message.id && `sent:${digestKey(message.id)}`)
    for (;;) {
      // The mail is read first. Whatever changes the others after that changes it too, or frees room.
      const [mail, ...found] = await Promise.all([
        readValue(jobs, space, MAIL),
        ...receipts.map((name) => (name ? readValue(jobs, space, name) : undefined)),
      ])
      const before = decodeMail(mail.text)
      let freeBytes = LIMITS.bytes - (before.bytes ?? 0)
      let room = MAX_UNREAD - before.messages
      if (room < messages.length) room += Number((await readValue(jobs, space, TAKEN)).text ?? 0)
      const fresh = new Set<string>()
      const verdicts = receipts.map((name, at): Verdict => {
        if (name && (found[at]?.text !== undefined || fresh.has(name))) return 'refused'
        const size = sizeOfMessage(messages[at] as Outgoing)
        if (size > freeBytes) return 'too large'
        if (room-- <= 0) return 'full'
        freeBytes -= size
        if (name) fresh.add(name)
        return 'sent'
      })
      const arrivals = messages
        .filter((_, at) => verdicts[at] === 'sent')
        .map(({ topic, value }) => ({
          at: mail.steadyNow,
          skew: mail.skew || undefined,
          topic,
          value,
        }))
      if (arrivals.length > 0) {
        const isStored = await jobs.write({
          expect: [ownValue(id, MAIL, mail.text)],
          put: [
            ...arrivalValues(id, mail.text, arrivals),
            ...Array.from(fresh, (name) => ownValue(id, name, '1')),
          ],
          change: { id, kind: 'wake' },
        })
        if (isStored) return verdicts
      }
      const [job] = await jobs.get([id], { bodies: false })
      if (!job) return messages.map(() => 'unknown')
      if (job.state === 'done' || job.state === 'cancelled') return messages.map(() => 'refused')
      if (arrivals.length === 0) return verdicts
    }
  }
}

/** No `FullError`, since a message that is taken stays, and frees nothing. */
function tooLarge(id: string): RangeError {
  return new RangeError(
    `This message would take those of job ${JSON.stringify(id)} past ${LIMITS.bytes / 2 ** 20} MiB in all. Keep large data elsewhere, and send its address`,
  )
}
