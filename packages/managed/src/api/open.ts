import { checkFunction } from '@pool/core/extend'
import type { SharedPool } from '@pool/virtual'
import { builtInDriver } from '../custom-store/from-driver.js'
import { driverOf, unsupportedByStore } from '../custom-store/to-driver.js'
import type { QueueDriver } from '../drivers/contract/queue.js'
import { ImmediateEngine } from '../runtime/engine/immediate-engine.js'
import { StoredEngine } from '../runtime/engine/stored-engine.js'
import type { Handler } from '../runtime/handler.js'
import { batchSizeOf } from '../runtime/known-controls.js'
import { Codec } from '../runtime/push/codec.js'
import { Reporter } from '../runtime/reporter.js'
import { batchFactory, type Invoke } from '../runtime/work/batch.js'
import { checkFlag, checkText } from '../settings/check.js'
import {
  warnOfIgnoredOptions,
  warnOfJobOptions,
  warnOfLostUniqueness,
} from '../settings/mistakes.js'
import type { OpenQueueOptions, Pushed } from '../settings/options.js'
import { type Config, resolveConfig } from '../settings/resolve.js'
import { BatchQueue } from './batch-queue.js'
import type { Queue } from './managed-queue.js'
import { openDriver } from './open-driver.js'
import { chooseStore } from './stores/choose.js'

/** The options that a user's own `Store` cannot carry. */
const DRIVER_OPTIONS = ['group', 'perGroup', 'fleet', 'cost', 'debounce'] as const

/**
 * Opens a queue that belongs to no manager. Without a handler it only pushes.
 *
 * Cancellation: `signal` gives up the opening, and later cancels the queue.
 */
export async function openQueue<T, Input = unknown>(
  name: string,
  handler?: Handler<T>,
  options: OpenQueueOptions<T, Input> = {},
): Promise<Queue<Pushed<T, Input>, T>> {
  const isSimpleByChoice = options?.unique === false
  return (await createQueue(name, handler, options, undefined, isSimpleByChoice)).launch()
}

/** Opens a queue whose workers wait for `launch`, and take their slots from `workers` too. */
export async function createQueue<T, Input>(
  name: string,
  handler: Handler<T> | undefined,
  options: OpenQueueOptions<T, Input>,
  workers?: SharedPool,
  isSimpleByChoice = false,
): Promise<BatchQueue<Pushed<T, Input>, T>> {
  checkText('name', name)
  if (handler !== undefined) checkFunction('handler', handler)
  const config = resolveConfig<T>(name, options, options?.settings)
  const { unique = false } = options
  checkFlag('unique', unique)
  warnOfIgnoredOptions(name, options, config)
  warnOfJobOptions(options)
  config.signal?.throwIfAborted()

  const reporter = new Reporter<T>(name, config.onError)
  const codec = new Codec(config, unique)
  const parts = { config, codec, reporter, unique, hasHandler: handler !== undefined }
  const invoke: Invoke<T> | undefined = handler && ((items, ctx) => handler(items, ctx))
  const createRun = invoke && batchFactory({ kind: 'batch', invoke, config, codec, reporter })
  const store = chooseStore(config)
  if (!store) {
    const batchSize = batchSizeOf(config, config.perGroup?.ordered === true)
    const engine = new ImmediateEngine(batchSize, reporter as Reporter, createRun)
    return new BatchQueue({ ...parts, engine, type: 'immediate', isBuiltIn: true })
  }
  const isBuiltIn = builtInDriver(store) !== undefined
  const unsupported = isBuiltIn ? undefined : DRIVER_OPTIONS.find((option) => config[option])
  if (unsupported) throw unsupportedByStore(unsupported)

  // Only the built-in stores know this option. To ask `list` instead would open each store twice.
  const listening =
    unique || isSimpleByChoice ? {} : { onWasUnique: () => warnOfLostUniqueness(name) }
  const opening = (): Promise<QueueDriver> =>
    driverOf(store).open(name, { unique, upgrade: config.upgrade, ...listening })
  const { driver, controls } = await openDriver(opening, config, parts.hasHandler, isBuiltIn)
  const engine = new StoredEngine({
    driver,
    builtInType: isBuiltIn ? store.type : undefined,
    config: config as Config,
    controls,
    reporter: reporter as Reporter,
    createRun,
    sharedWorkers: workers,
  })
  return new BatchQueue({ ...parts, engine, type: store.type, isBuiltIn })
}
