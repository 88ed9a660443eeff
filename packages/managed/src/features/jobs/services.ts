import type { Companion } from '../../runtime/engine/stored-engine.js'
import type { Reporter } from '../../runtime/reporter.js'
import type { Config } from '../../settings/resolve.js'
import { Dependencies, type JobQueueDriver } from '../dependencies/dependencies.js'
import { Resolver } from '../dependencies/resolver.js'
import { SOURCES } from '../dependencies/stored.js'
import { Scheduler } from '../schedules/scheduler.js'
import { readValues } from '../values.js'
import { ProgressWriter } from './progress.js'
import { Retention } from './retention.js'
import { JobWaiters } from './waiters.js'

/** Which services a process runs. */
export interface JobDuties {
  readonly hasHandler: boolean
  readonly servesSchedules: boolean
  /** Opens another job queue of the same store. */
  openOther(name: string): Promise<JobQueueDriver>
}

/** What a job queue runs beside its engine, from its opening until just before its driver closes. */
export class JobServices implements Companion {
  readonly driver: JobQueueDriver
  readonly dependencies: Dependencies
  readonly waiters: JobWaiters
  readonly progress: ProgressWriter
  /** Grows whenever this process may have ended a job. */
  ends = 0
  readonly #resolver: Resolver | undefined
  readonly #scheduler: Scheduler | undefined
  readonly #retention: Retention | undefined

  constructor(
    driver: JobQueueDriver,
    config: Pick<Config, 'keep' | 'maxKept'>,
    { name, report }: Reporter,
    { hasHandler, servesSchedules, openOther }: JobDuties,
  ) {
    this.driver = driver
    this.dependencies = new Dependencies(name, driver, openOther)
    this.waiters = new JobWaiters(name, driver.jobs)
    this.progress = new ProgressWriter(driver.jobs)
    this.#resolver = hasHandler ? new Resolver(driver, this.dependencies, report) : undefined
    this.#scheduler = servesSchedules ? new Scheduler(driver, report) : undefined
    // A producer that says nothing of retention must not apply the defaults over its workers' word.
    const prunes = hasHandler || config.keep !== undefined || config.maxKept !== undefined
    this.#retention = prunes ? new Retention(driver.jobs, config, report) : undefined
  }

  /** This process may have ended a job. */
  noteEnd(): void {
    this.ends++
    this.#retention?.wake()
  }

  async unblock(): Promise<void> {
    for (const { text } of await readValues(this.driver.jobs, SOURCES)) {
      await this.dependencies.deliver(JSON.parse(text) as string)
    }
  }

  async close(): Promise<void> {
    this.progress.close()
    const parts = [this.#resolver, this.#scheduler, this.#retention, this.waiters]
    await Promise.all(parts.map((part) => part?.close()))
    await this.dependencies.close()
  }
}
