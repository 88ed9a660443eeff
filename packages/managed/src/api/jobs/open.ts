import { checkFunction } from '@pool/core/extend'
import type { SharedPool } from '@pool/virtual'
import { checkText } from '../../base/check-value.js'
import { UnsupportedError } from '../../base/errors.js'
import { builtInDriver } from '../../custom-store/from-driver.js'
import type { Store } from '../../custom-store/store.js'
import { unsupportedByStore } from '../../custom-store/to-driver.js'
import { isOnServer } from '../../drivers/common/on-server.js'
import type { Driver } from '../../drivers/contract/queue.js'
import { jobInvoker } from '../../features/jobs/invoker.js'
import { addDescriber } from '../../features/jobs/job-meta.js'
import { JobServices } from '../../features/jobs/services.js'
import { KeyedAdds } from '../../features/keys/adding.js'
import { watchKeyUsage } from '../../features/keys/usage.js'
import type { JobQueueDriver } from '../../features/values.js'
import { Engine } from '../../runtime/engine/engine.js'
import { FirstAttempts } from '../../runtime/engine/first-attempts.js'
import { noControls } from '../../runtime/known-controls.js'
import { Codec } from '../../runtime/push/codec.js'
import { Reporter } from '../../runtime/reporter.js'
import { batchFactory } from '../../runtime/work/batch.js'
import { withRecall } from '../../runtime/work/recall.js'
import { checkJobOptions, type JobOptions } from '../../settings/job-options.js'
import type { OpenQueueOptions, Pushed } from '../../settings/options.js'
import { type Config, resolveConfig } from '../../settings/resolve.js'
import { openDriver } from '../open-driver.js'
import { chooseStore } from '../stores/choose.js'
import { memoryStore } from '../stores/memory.js'
import { addPlainly } from './adder.js'
import { type JobDefinition, termsOfOpen } from './definition.js'
import { StoredJobQueue } from './job-queue.js'
import type { JobHandler, JobQueue, Middleware, OpenJobQueueOptions } from './types.js'

/**
 * Opens a job queue without a manager. With a handler, this process is a worker and starts on the
 * jobs at once. Without one, it only adds and follows jobs.
 *
 * Cancellation: aborting `signal` stops the opening. Once the queue is open, it cancels the queue.
 *
 * @throws `StoreError` if the store cannot be opened. Its `code` says why.
 * @throws `SettingsError` for an invalid setting or store address.
 * @throws `UnsupportedError` on a `Store` of your own, which cannot keep jobs.
 * @throws `TypeError` or `RangeError` for an invalid option, and `TypeError` if the name belongs to
 * a batch queue.
 */
export function openJobQueue<T, R = unknown, Input = unknown>(
  name: string,
  handler?: JobHandler<T, R>,
  options?: OpenJobQueueOptions<T, Input>,
): Promise<JobQueue<Pushed<T, Input>, Awaited<R>>>
/**
 * Opens the queue of a {@link defineJob} definition. The handler must match its types, and
 * `options` override its options.
 *
 * @throws `StoreError`, `SettingsError`, `UnsupportedError`, `TypeError` or `RangeError`, as when
 * it is given a name.
 */
export function openJobQueue<T, R, Input>(
  definition: JobDefinition<T, R, Input>,
  handler?: JobHandler<NoInfer<T>, NoInfer<R> | PromiseLike<NoInfer<R>>>,
  options?: OpenJobQueueOptions<NoInfer<T>>,
): Promise<JobQueue<Input, Awaited<R>>>
export async function openJobQueue<T>(
  job: string | JobDefinition<T, unknown, never>,
  handler?: JobHandler<T>,
  given: OpenJobQueueOptions<T> = {},
): Promise<JobQueue<T>> {
  const { name, options } = termsOfOpen(job, given)
  return (await prepareJobQueue(name, handler, options)).launch()
}

/** What the job queues of a manager share. */
export interface SharedResources {
  readonly workers?: SharedPool | undefined
  /** The one store of those that are `memory` or `immediate`, so that they can wait for each other. */
  readonly memory?: Store | undefined
  /** A `TestManager`'s, which takes the place of any other. */
  readonly store?: Store | undefined
  /** The manager's `middleware` and `meta`. */
  readonly options?: JobOptions<Middleware> | undefined
}

/** Opens a job queue whose workers wait for `launch`. */
export async function prepareJobQueue<T, R, Input>(
  name: string,
  handler: JobHandler<T, R> | undefined,
  options: OpenJobQueueOptions<T, Input>,
  shared: SharedResources = {},
): Promise<StoredJobQueue<Pushed<T, Input>, Awaited<R>, T>> {
  checkText('name', name)
  if (handler !== undefined) checkFunction('handler', handler)
  const { config, isImmediate } = configOf(name, options)
  const { expiresIn, meta, middleware = [] } = checkJobOptions(options)
  const isInMemory = isImmediate || (!config.store && config.type === 'memory')
  const store =
    shared.store ?? (isInMemory ? (shared.memory ?? memoryStore()) : (chooseStore(config) as Store))
  const source = builtInDriver(store)
  if (!source) throw unsupportedByStore('A job queue')

  const hasHandler = handler !== undefined
  const reporter = new Reporter<T>(name, config.onError)
  const opening = (): Promise<JobQueueDriver> => openJobs(source, name, reporter.report)
  const declared = { ...config, unique: config.key === undefined ? undefined : config.key !== null }
  const { driver, controls } = await openDriver(opening, declared, hasHandler, true)
  // A job's key is not the unique key of a record, which is all that a codec would make of it.
  const codec = new Codec(config, noControls())
  const services = new JobServices(driver, config as Config, reporter as Reporter, {
    hasHandler,
    servesSchedules: hasHandler && !isImmediate,
    isShared: store.type === 'level' || isOnServer(store.type),
    expiresIn,
    storeType: store.type,
    controls,
    openOther: (other) => openJobs(source, other),
  })
  const invoke =
    handler &&
    jobInvoker({
      queue: name,
      handler,
      middleware: [...(shared.options?.middleware ?? []), ...middleware],
      services,
      maxBytes: config.maxItemBytes,
    })
  const keyedAdds = new KeyedAdds(
    name,
    driver.jobs,
    services.dependencies,
    (record, signal) => addPlainly(engine, undefined, () => record, signal),
    {
      onUsed: () => engine.stopClaimingAhead(),
      onFollower: () => reporter.events.emit('push', { added: 1, duplicates: 0 }),
    },
  )
  const engine: Engine = new Engine({
    driver,
    isImmediate,
    builtInType: store.type,
    config: config as Config,
    controls,
    reporter: reporter as Reporter,
    createRun: invoke && batchFactory({ kind: 'job', invoke, config, codec, reporter }),
    sharedWorkers: isImmediate ? undefined : shared.workers,
    services: {
      hooks: services.hooks,
      unblock: () => services.unblock(),
      close: () => keyedAdds.close().then(() => services.close()),
    },
  })
  // No add can replace the input of a job that was claimed, so one with a key must then begin.
  if (controls.unique) engine.stopClaimingAhead()
  else if (engine.claimsAhead) {
    reporter.events.on(
      'close',
      watchKeyUsage(driver, () => engine.stopClaimingAhead()),
    )
  }
  const firstAttempts = isImmediate
    ? new FirstAttempts(driver.jobs, reporter as Reporter)
    : undefined
  const describeAdd = addDescriber([shared.options?.meta, meta], expiresIn)
  const type = isImmediate ? 'immediate' : store.type
  return new StoredJobQueue(
    { config, codec, reporter, engine, type, isBuiltIn: true, hasHandler },
    { services, keyedAdds, describeAdd, controls, firstAttempts },
  )
}

function configOf<T>(
  name: string,
  options: OpenJobQueueOptions<T, unknown>,
): { config: Config<T>; isImmediate: boolean } {
  const config = resolveConfig<T>(name, options as OpenQueueOptions<T>, options?.settings, 'job')
  const isImmediate = !config.store && config.type === 'immediate'
  const noLimits = { capacity: Infinity, rate: undefined, fleet: undefined, perGroup: undefined }
  return { config: isImmediate ? { ...config, ...noLimits } : config, isImmediate }
}

async function openJobs(
  source: Driver,
  name: string,
  onError?: (error: Error) => void,
): Promise<JobQueueDriver> {
  const driver = await source.open(name, { unique: false, jobs: true, onError })
  if (driver.jobs) return withRecall(driver as JobQueueDriver, name)
  await driver.close()
  throw new UnsupportedError(`A store of type ${source.type} cannot keep jobs`)
}
