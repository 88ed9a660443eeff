import { checkFunction } from '@pool/core/extend'
import type { SharedPool } from '@pool/virtual'
import { checkText } from '../base/check-value.js'
import { builtInDriver } from '../custom-store/from-driver.js'
import type { Store } from '../custom-store/store.js'
import { driverOf, unsupportedByStore } from '../custom-store/to-driver.js'
import type { QueueDriver } from '../drivers/contract/queue.js'
import { Engine } from '../runtime/engine/engine.js'
import type { Handler } from '../runtime/handler.js'
import { Codec } from '../runtime/push/codec.js'
import { Reporter } from '../runtime/reporter.js'
import { batchFactory } from '../runtime/work/batch.js'
import { withRecall } from '../runtime/work/recall.js'
import type { Invoke } from '../runtime/work/run.js'
import type { OpenQueueOptions, Pushed } from '../settings/options.js'
import { type Config, resolveConfig } from '../settings/resolve.js'
import { storedOptionsOf } from '../settings/stored-options.js'
import { BatchQueue } from './batch-queue.js'
import type { Queue } from './managed-queue.js'
import { openDriver } from './open-driver.js'
import { chooseStore } from './stores/choose.js'
import { memoryStore } from './stores/memory.js'

/** A user's own `Store` need remember a token for only a minute, and a repeat takes time to reach it. */
const OWN_STORE_REPEATS = 45_000

/**
 * Opens a batch queue without a manager. Without a handler it only pushes.
 *
 * Cancellation: aborting `signal` stops the opening. Once the queue is open, it cancels the queue.
 *
 * @throws `StoreError` if the store cannot be opened, `SettingsError` for an invalid setting, and
 * `TypeError` for an invalid option or if the name belongs to a job queue.
 */
export async function openQueue<T, Input = unknown>(
  name: string,
  handler?: Handler<T>,
  options: OpenQueueOptions<T, Input> = {},
): Promise<Queue<Pushed<T, Input>, T>> {
  return (await createQueue(name, handler, options)).launch()
}

/**
 * Opens a queue whose workers wait for `launch`, and take their slots from `workers` too.
 * `forcedStore` takes the place of any store that it names.
 */
export async function createQueue<T, Input>(
  name: string,
  handler: Handler<T> | undefined,
  options: OpenQueueOptions<T, Input>,
  workers?: SharedPool,
  forcedStore?: Store,
): Promise<BatchQueue<Pushed<T, Input>, T>> {
  checkText('name', name)
  if (handler !== undefined) checkFunction('handler', handler)
  const config = resolveConfig<T>(name, options, options?.settings)
  config.signal?.throwIfAborted()

  const hasHandler = handler !== undefined
  const reporter = new Reporter<T>(name, config.onError)
  const isImmediate = !config.store && config.type === 'immediate'
  const store = (!isImmediate && (forcedStore ?? chooseStore(config))) || memoryStore()
  const isBuiltIn = builtInDriver(store) !== undefined
  const storesOptions = isBuiltIn && !isImmediate
  if (config.unlessUnique && !storesOptions) throw config.unlessUnique
  if (!isBuiltIn) rejectForOwnStore(config)

  const unique = storesOptions ? config.unique : config.unique === true
  const opening = async (): Promise<QueueDriver> =>
    withRecall(await driverOf(store).open(name, { unique, onError: reporter.report }), name)
  const { driver, controls } = await openDriver(opening, config, hasHandler, storesOptions)
  const codec = new Codec(config, controls)
  const invoke: Invoke<T> | undefined = handler && ((items, ctx) => handler(items, ctx))
  const engine = new Engine({
    driver,
    isImmediate,
    builtInType: isBuiltIn ? store.type : undefined,
    config: (isBuiltIn ? config : { ...config, repeatsFor: OWN_STORE_REPEATS }) as Config,
    controls,
    reporter: reporter as Reporter,
    createRun: invoke && batchFactory({ kind: 'batch', invoke, config, codec, reporter }),
    sharedWorkers: workers,
  })
  const type = isImmediate ? 'immediate' : store.type
  return new BatchQueue(
    { config, codec, reporter, engine, type, isBuiltIn, hasHandler },
    storesOptions ? controls : undefined,
  )
}

/** Refuses the options that a user's own `Store` cannot carry. */
function rejectForOwnStore<T>(config: Config<T>): void {
  const options = { group: config.group, cost: config.cost, ...storedOptionsOf(config) }
  const [unsupported] = Object.entries(options).find(([, value]) => value) ?? []
  if (unsupported) throw unsupportedByStore(unsupported)
}
