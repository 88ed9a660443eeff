import { abortable } from '@pool/core/extend'
import { inBackground } from '../base/background.js'
import { StoreError } from '../base/errors.js'
import type { FleetState } from '../drivers/contract/controls.js'
import type { QueueDriver } from '../drivers/contract/queue.js'
import { controlsOf, type KnownControls, noControls } from '../runtime/known-controls.js'
import type { Config } from '../settings/resolve.js'
import { changesOf, type Declaration, dependsOnStored } from '../settings/stored-options.js'

/** Opens a queue's driver, and stores its options if it can hold them. A failure leaves it closed. */
export async function openDriver<D extends QueueDriver>(
  open: () => Promise<D>,
  config: Declaration & Pick<Config, 'signal'>,
  hasHandler: boolean,
  storesOptions: boolean,
): Promise<{ driver: D; controls: KnownControls }> {
  const { signal } = config
  signal?.throwIfAborted()
  const opening = inBackground(open)
  try {
    const driver = await abortable(opening, signal)
    signal?.throwIfAborted()
    if (!storesOptions) return { driver, controls: noControls() }
    const controls = await abortable(storeOptions(driver, config, hasHandler), signal)
    signal?.throwIfAborted()
    return { driver, controls }
  } catch (error) {
    const closing = opening.then((driver) => driver.close()).catch(() => {})
    // The caller may open it again at once. But one who gave up must not wait for the store.
    if (!signal?.aborted) await closing
    throw error
  }
}

/** Stores the options that an open names, and reads what then holds in the same round trip. */
async function storeOptions(
  driver: QueueDriver,
  declared: Declaration,
  hasHandler: boolean,
): Promise<KnownControls> {
  const stored = dependsOnStored(declared, hasHandler) ? (await driver.fleet()).options : {}
  const storing = changesOf(declared, hasHandler, stored).map((change) => driver.control(change))
  const [, state] = await Promise.all([Promise.all(storing), driver.fleet()])
  rejectUnfinishedCopy(state)
  return controlsOf(state)
}

/** A part of a queue would pass for the whole, and the next try of the copy erases it. */
export function rejectUnfinishedCopy({ options }: FleetState): void {
  if (options.copying === undefined) return
  throw new StoreError(
    'ERR_STORE_UNAVAILABLE',
    'The queue is an unfinished copy from another store. Wait for that copy, or run it again if it has stopped.',
  )
}
