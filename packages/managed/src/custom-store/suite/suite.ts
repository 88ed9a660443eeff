import type { Store } from '../store.js'
import { addingCases } from './adding.js'
import { deadListCases } from './dead-list.js'
import { handleCases } from './handles.js'
import { leasingCases } from './leasing.js'
import { Rig } from './rig.js'
import { watchingCases } from './watching.js'

/** One test of a store. */
export interface StoreTest {
  /** The property that it checks. */
  readonly name: string
  /** Rejects, mostly with an `AssertionError`, if the store lacks the property. */
  readonly run: () => Promise<void>
}

/**
 * The tests that every store must pass, for any test runner:
 * `for (const { name, run } of storeSuite(() => myStore())) test(name, run)`.
 *
 * `createStore` is called once for each test. The store need not be empty, as each test uses queues
 * with fresh names, but it leaves them behind. The tests run on the real clock.
 */
export function storeSuite(createStore: () => Store | Promise<Store>): StoreTest[] {
  const groups = [addingCases, leasingCases, deadListCases, watchingCases, handleCases]
  return groups.flatMap(Object.entries).map(([name, check]) => ({
    name,
    async run() {
      const rig = new Rig(await createStore())
      try {
        await check(await rig.open(), rig)
      } finally {
        await rig.close()
      }
    },
  }))
}
