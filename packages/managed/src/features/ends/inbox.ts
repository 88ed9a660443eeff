import { closedError } from '../../base/closed-error.js'
import { digestKey } from '../../drivers/common/format.js'
import type { JobDriver, JobRecord, Value } from '../../drivers/contract/jobs.js'
import { batched, settleAll } from '../batching.js'
import { type JobQueueDriver, readValues, valuePages } from '../values.js'

/** The space that names the queues whose jobs this one has ever followed. */
export const SOURCES = 'sources'
/** The kind of the spaces in which a queue keeps the ends that it has for others. */
export const OUTBOXES = 'notices'

/** Starts the name of a source that only steps have followed. No digest starts so. */
const OF_STEPS = '~'

/** A job's end, on its way to those who followed it. */
export interface FollowedEnd {
  readonly state: 'done' | 'dead' | 'cancelled'
  /** The text of its result, which is empty if it has none, or its error as JSON. */
  readonly detail: string
  /** As its followers gave them. */
  readonly tags: readonly string[]
}

/** Stores what ends mean for their followers. It may be given the same ones again, in any process. */
export type ReceiveEnds = (ends: readonly FollowedEnd[], signal: AbortSignal) => Promise<void>

/** A queue whose jobs can be followed. The callers of each function share its calls. */
export interface Source {
  readonly driver: JobQueueDriver
  /** The space in which it keeps the ends that it has for us. */
  readonly outbox: string
  /** Gives those of the jobs that are known, without their bodies. */
  get(ids: readonly string[]): Promise<ReadonlyMap<string, JobRecord>>
  /** Asks for each job's next end. Gives the ids that are unknown. */
  follow(requests: readonly { id: string; tag: string }[]): Promise<ReadonlySet<string>>
}

/**
 * Brings to one queue the ends of the jobs that it follows, in any queue of its store. It knows
 * nothing of what a follower does with them. No write can change two queues at once, so an end
 * travels in parts, each safe to repeat:
 *
 * ```text
 *  follow    the job is asked for its end, under a tag
 *  its end   is put in an outbox of its own queue, in the change that ends it
 *  deliver   the outbox is read ──▶ `receive` stores what it means ──▶ it leaves the outbox
 * ```
 */
export class EndInbox {
  readonly #name: string
  readonly #queue: JobQueueDriver
  readonly #outbox: string
  readonly #open: (name: string) => Promise<JobQueueDriver>
  readonly #receive: ReceiveEnds
  readonly #sources = new Map<string, Promise<Source>>()
  readonly #deliveries = new Map<string, (none: readonly []) => Promise<void>>()
  readonly #stopping = new AbortController()

  /** `openOther` opens another job queue of the same store. */
  constructor(
    name: string,
    queue: JobQueueDriver,
    openOther: (name: string) => Promise<JobQueueDriver>,
    receive: ReceiveEnds,
  ) {
    this.#name = name
    this.#queue = queue
    this.#outbox = `${OUTBOXES}:${digestKey(name)}`
    this.#open = async (other) => (other === name ? queue : openOther(other))
    this.#receive = receive
  }

  /** The queue of this name. It stays open until {@link close}. */
  source(name: string): Promise<Source> {
    let opening = this.#sources.get(name)
    if (!opening) {
      opening = this.#open(name).then((driver) => sourceOf(driver, this.#outbox))
      this.#sources.set(name, opening)
      opening.catch(() => this.#sources.delete(name))
    }
    return opening
  }

  /** The names that {@link sourceValue} has stored. */
  async sourceNames(): Promise<string[]> {
    const values = await readValues(this.#queue.jobs, SOURCES)
    return [...new Set(values.map(({ text }) => JSON.parse(text) as string))]
  }

  /** Delivers the ends that these queues have for this one by now. One that fails holds up no other. */
  deliver(names: Iterable<string>): Promise<void> {
    return settleAll(Array.from(names, (name) => this.#deliveryFrom(name)([])))
  }

  /** Cuts every delivery short. What is left stays in the outboxes. */
  stop(): void {
    this.#stopping.abort(closedError(this.#name))
  }

  /** Lets go of the other queues. Never rejects. */
  async close(): Promise<void> {
    await Promise.allSettled([...this.#deliveries.values()].map((deliver) => deliver([])))
    const closing = [...this.#sources.values()].map(async (opening) => {
      const { driver } = await opening
      if (driver !== this.#queue) await driver.close()
    })
    await Promise.allSettled(closing)
  }

  #deliveryFrom(name: string): (none: readonly []) => Promise<void> {
    const deliver = this.#deliveries.get(name) ?? batched(() => this.#emptyOutbox(name))
    this.#deliveries.set(name, deliver)
    return deliver
  }

  async #emptyOutbox(name: string): Promise<void> {
    const { signal } = this.#stopping
    signal.throwIfAborted()
    const { jobs } = (await this.source(name)).driver
    for await (const { entries } of valuePages(jobs, this.#outbox)) {
      if (entries.length === 0) continue
      await this.#receive(entries.map(decodeEnd), signal)
      await jobs.write({ put: entries.map((value) => ({ ...value, text: undefined })) })
    }
  }
}

/** To be stored before a job of the queue `name` is followed, so that its outbox is read. */
export function sourceValue(name: string): Value {
  return { space: SOURCES, name: digestKey(name), text: JSON.stringify(name) }
}

/** As {@link sourceValue}, but it does not make the queue one that has dependants. */
export function stepSourceValue(name: string): Value {
  return { ...sourceValue(name), name: OF_STEPS + digestKey(name) }
}

/** Whether a job of this queue has ever been added `after` another. */
export async function hasHadDependants(jobs: JobDriver): Promise<boolean> {
  // Those of steps sort last.
  const { entries } = await jobs.values(SOURCES, { limit: 1 })
  return entries.some(({ name }) => !name.startsWith(OF_STEPS))
}

/** What following a job would give at once, if it has ended. */
export function endOf({ state, result, error }: JobRecord): Omit<FollowedEnd, 'tags'> | undefined {
  if (state === 'done') return { state, detail: result ?? '' }
  if (state !== 'dead' && state !== 'cancelled') return undefined
  return {
    state,
    detail: JSON.stringify(error ?? { name: 'Error', message: `The job is ${state}` }),
  }
}

function sourceOf(driver: JobQueueDriver, outbox: string): Source {
  return {
    driver,
    outbox,
    get: batched(async (ids) => {
      const found = await driver.jobs.get([...new Set(ids)], { bodies: false })
      return new Map(found.flatMap((job) => (job ? [[job.id, job] as const] : [])))
    }),
    follow: batched(async (requests) => new Set(await driver.jobs.follow(outbox, requests))),
  }
}

function decodeEnd({ text }: Value): FollowedEnd {
  const [state, tags = '', detail = ''] = text.split('\n')
  return { state: state as FollowedEnd['state'], detail, tags: tags.split(' ') }
}
