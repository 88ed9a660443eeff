import type { JobHistory } from './history.js'
import type { Job, JobStatus } from './types.js'

/** A handle that was asked of a client whose queue was not open yet. Each call waits for that. */
export class PendingJob<R, T> implements Job<R, T> {
  readonly id: string
  readonly queue: string
  /** Gives the queue's own handle. */
  readonly open: (signal?: AbortSignal) => Promise<Job<R, T>>

  constructor(id: string, queue: string, open: (signal?: AbortSignal) => Promise<Job<R, T>>) {
    this.id = id
    this.queue = queue
    this.open = open
  }

  async status(): Promise<JobStatus<R, T> | undefined> {
    return (await this.open()).status()
  }

  async history(): Promise<JobHistory | undefined> {
    return (await this.open()).history()
  }

  async result(options?: { signal?: AbortSignal }): Promise<R> {
    return (await this.open(options?.signal)).result(options)
  }

  async *watch(options?: { signal?: AbortSignal }): AsyncGenerator<JobStatus<R, T>> {
    yield* (await this.open(options?.signal)).watch(options)
  }

  async cancel(reason?: string): Promise<boolean> {
    return (await this.open()).cancel(reason)
  }

  async update(change: Parameters<Job['update']>[0]): Promise<boolean> {
    return (await this.open()).update(change)
  }

  async retry(): Promise<boolean> {
    return (await this.open()).retry()
  }

  async remove(): Promise<boolean> {
    return (await this.open()).remove()
  }
}
