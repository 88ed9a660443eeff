import { abortable } from '@pool/core/extend'
import type { QueueDriver } from '../drivers/contract/queue.js'
import { type KnownControls, noControls, storeOptions } from '../runtime/known-controls.js'
import type { Config } from '../settings/resolve.js'

/** Opens a queue's driver, and stores its options if it can hold them. A failure leaves it closed. */
export async function openDriver<D extends QueueDriver>(
  open: () => Promise<D>,
  config: Pick<Config, 'signal' | 'fleet' | 'perGroup' | 'debounce'>,
  hasHandler: boolean,
  isBuiltIn: boolean,
): Promise<{ driver: D; controls: KnownControls }> {
  const { signal } = config
  signal?.throwIfAborted()
  const opening = open()
  try {
    const driver = await abortable(opening, signal)
    signal?.throwIfAborted()
    if (!isBuiltIn) return { driver, controls: noControls() }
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
