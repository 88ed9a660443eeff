import { forEach } from '@pool/core'
import { BackgroundTask } from '../background-task.js'
import { hintsAt, readValues } from '../values.js'
import { CONCURRENCY, type Dependencies, type JobQueueDriver } from './dependencies.js'
import { SOURCES, UNFOLLOWED } from './stored.js'

/** For how long a job that is not yet followed is left to the process that is adding it. */
const FOLLOW_DELAY = 250

/**
 * Moves a queue's blocked jobs as their dependencies end. Every process with a handler runs one. It
 * is woken by hints, so a queue whose jobs wait for none costs it one look, at the start.
 */
export class Resolver {
  readonly #queue: JobQueueDriver
  readonly #dependencies: Dependencies
  readonly #task: BackgroundTask
  readonly #watches = new Map<JobQueueDriver, () => void>()
  /** The marks of unfollowed jobs that the last run saw. */
  #seen = new Map<string, number>()

  constructor(queue: JobQueueDriver, dependencies: Dependencies, report: (error: unknown) => void) {
    this.#queue = queue
    this.#dependencies = dependencies
    this.#task = new BackgroundTask({ run: () => this.#run(), report, gap: 10, keepsAlive: true })
    this.#watch(queue)
    this.#task.wake()
  }

  /** Never rejects. */
  async close(): Promise<void> {
    await this.#task.close()
    for (const stop of this.#watches.values()) stop()
  }

  #watch(queue: JobQueueDriver): void {
    if (this.#watches.has(queue)) return
    const stop = queue.watch((hint) => {
      if ([SOURCES, UNFOLLOWED, 'notices'].some((kind) => hintsAt(hint, kind))) this.#task.wake()
    })
    this.#watches.set(queue, stop)
  }

  async #run(): Promise<number | undefined> {
    const { jobs } = this.#queue
    const [sources, marks] = await Promise.all([
      readValues(jobs, SOURCES),
      readValues(jobs, UNFOLLOWED),
    ])
    const now = performance.now()
    const seen = new Map(marks.map(({ text }) => [text, this.#seen.get(text) ?? now]))
    const abandoned = marks.filter(({ text }) => now - (seen.get(text) as number) >= FOLLOW_DELAY)
    this.#seen = seen
    // One queue that cannot be read must not hold up the jobs that wait for the others.
    const results = await Promise.allSettled([
      ...sources.map(({ text }) => this.#deliver(JSON.parse(text) as string)),
      forEach(abandoned, ({ name }) => this.#dependencies.follow(name), { limit: CONCURRENCY }),
    ])
    for (const result of results) if (result.status === 'rejected') throw result.reason
    return abandoned.length < marks.length ? FOLLOW_DELAY / 2 : undefined
  }

  async #deliver(name: string): Promise<void> {
    // The watch comes first, so that a notice is either read now or hinted at.
    this.#watch(await this.#dependencies.source(name))
    await this.#dependencies.deliver(name)
  }
}
