import { encodeAs } from '../../features/jobs/outcome.js'
import { decodeItem } from '../../runtime/push/item.js'
import type { Listing, Page } from '../fleet-types.js'
import type { JobHistory } from './history.js'
import type { Step } from './steps.js'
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

  async restart(options?: { from?: string }): Promise<boolean> {
    return (await this.open()).restart(options)
  }

  async send(topic: string, data?: unknown, options?: { id?: string }): Promise<boolean> {
    const copy = data === undefined ? data : decodeItem(encodeAs('data', data, Infinity))
    return (await this.open()).send(topic, copy, options)
  }

  async steps(options?: Page): Promise<Listing<Step>> {
    return (await this.open()).steps(options)
  }

  async remove(): Promise<boolean> {
    return (await this.open()).remove()
  }
}
