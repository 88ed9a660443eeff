import type { DriverHint } from '../../drivers/contract/queue.js'
import type { EngineServices } from '../../runtime/engine/engine.js'
import type { KnownControls } from '../../runtime/known-controls.js'
import type { Reporter } from '../../runtime/reporter.js'
import type { WorkHooks } from '../../runtime/work/run.js'
import type { Config } from '../../settings/resolve.js'
import { Dependencies } from '../dependencies/dependencies.js'
import { DependencyRepair } from '../dependencies/repair.js'
import { EndInbox, type FollowedEnd } from '../ends/inbox.js'
import { EndListener } from '../ends/listener.js'
import { HistoryRecorder } from '../history/recorder.js'
import { Declarations } from '../schedules/declarations.js'
import { Scheduler } from '../schedules/scheduler.js'
import { isStepTag, Steps } from '../steps/service.js'
import type { JobQueueDriver } from '../values.js'
import { Expiry } from './expiry.js'
import { jobHooks } from './hooks.js'
import { ProgressWriter } from './progress.js'
import { Retention } from './retention.js'
import { JobWaiters } from './waiters.js'

/** Which services a process runs. */
export interface JobDuties {
  readonly hasHandler: boolean
  readonly servesSchedules: boolean
  /** Whether other processes can open its store. */
  readonly isShared: boolean
  /** For the jobs that were added without one. */
  readonly expiresIn?: number | undefined
  /** The type of its store. */
  readonly storeType: string
  readonly controls: Readonly<KnownControls>
  /** Opens another job queue of the same store. */
  openOther(name: string): Promise<JobQueueDriver>
}

/** What a job queue runs beside its engine, from its opening until just before its driver closes. */
export class JobServices implements EngineServices {
  readonly driver: JobQueueDriver
  readonly dependencies: Dependencies
  readonly declarations: Declarations
  readonly waiters: JobWaiters
  readonly progress: ProgressWriter
  readonly history: HistoryRecorder
  readonly steps: Steps
  readonly hooks: WorkHooks
  /** Grows whenever this process may have ended a job. */
  ends = 0
  readonly #inbox: EndInbox
  readonly #listener: EndListener | undefined
  readonly #repair: DependencyRepair | undefined
  readonly #scheduler: Scheduler | undefined
  readonly #retention: Retention | undefined
  readonly #stopWatching: (() => void) | undefined

  constructor(
    driver: JobQueueDriver,
    config: Config,
    { name, report }: Reporter,
    { hasHandler, servesSchedules, isShared, expiresIn, storeType, controls, openOther }: JobDuties,
  ) {
    const { jobs } = driver
    this.driver = driver
    this.#inbox = new EndInbox(name, driver, openOther, (ends, signal) =>
      this.#receive(ends, signal),
    )
    this.dependencies = new Dependencies(driver, this.#inbox)
    this.declarations = new Declarations(driver, report)
    this.waiters = new JobWaiters(name, jobs, isShared)
    this.progress = new ProgressWriter(jobs)
    this.history = new HistoryRecorder(jobs)
    const expiry = new Expiry(jobs, expiresIn)
    const shared = { inbox: this.#inbox, history: this.history, expiry, report }
    this.steps = new Steps(
      driver,
      { queue: name, storeType, config, controls, ...shared },
      hasHandler,
    )
    this.hooks = jobHooks(expiry, this.history, this.steps, () => this.noteEnd())
    if (hasHandler) {
      // The watch comes first, so that a change is either seen by a first read or hinted at.
      this.#stopWatching = driver.watch((hint) => this.#hear(hint))
      const observer = {
        onStart: () => this.steps.repair?.afterStart(),
        onReset: () => {
          this.#repair?.hear('reset')
          this.steps.repair?.afterReset()
        },
      }
      this.#listener = new EndListener(this.#inbox, observer, report, jobs.testClock)
      this.#repair = new DependencyRepair(jobs, this.dependencies, report)
    }
    if (servesSchedules) this.#scheduler = new Scheduler(driver, report)
    // A producer that says nothing of retention pays nothing for it.
    const prunes = hasHandler || config.keep !== undefined || config.maxKept !== undefined
    if (prunes) this.#retention = new Retention(jobs, config, report)
  }

  /** This process may have ended a job. */
  noteEnd(): void {
    this.ends++
    this.#tidy()
  }

  async unblock(): Promise<void> {
    await this.#inbox.deliver(await this.#inbox.sourceNames())
  }

  async close(): Promise<void> {
    this.#stopWatching?.()
    this.progress.close()
    this.#inbox.stop()
    const tasks = [this.#listener, this.#repair, this.#scheduler, this.#retention]
    const parts = [...tasks, this.declarations, this.dependencies, this.steps, this.waiters]
    await Promise.all(parts.map((part) => part?.close()))
    await this.#inbox.close()
  }

  async #receive(ends: readonly FollowedEnd[], signal: AbortSignal): Promise<void> {
    const ofDependants = ends.map((end) => ({
      ...end,
      tags: end.tags.filter((tag) => !isStepTag(tag)),
    }))
    await this.dependencies.receive(ofDependants, signal)
    await this.steps.receive(ends, signal)
  }

  #hear(hint: DriverHint): void {
    this.steps.hear(hint)
    this.#listener?.hear(hint)
    this.#repair?.hear(hint)
    this.#scheduler?.hear(hint)
    this.#retention?.hear(hint)
    // Another process may have cancelled the last job.
    if (hint === 'idle') this.#tidy()
  }

  #tidy(): void {
    this.#retention?.wake()
    this.#repair?.noteEnd()
  }
}
