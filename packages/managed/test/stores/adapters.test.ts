import { describe, expect, test } from 'vitest'
import { builtInDriver, storeFromDriver } from '../../src/custom-store/from-driver.js'
import { driverOf } from '../../src/custom-store/to-driver.js'
import { memoryStore, type Store, UnsupportedError } from '../../src/index.js'
import { failureOf, open } from '../support/harness.js'
import { conforms } from './conformance.js'

describe('a store made from a driver', () => {
  test('gives its driver back, unless it is wrapped or its open is replaced', () => {
    const driver = driverOf({ ...memoryStore() })
    const store = storeFromDriver(driver)
    expect(driverOf(store)).toBe(driver)
    expect(builtInDriver({ ...store })).toBeUndefined()
    const { open } = store
    store.open = (...args) => open(...args)
    expect(builtInDriver(store)).toBeUndefined()
  })
})

describe('the suite, through both adapters', () =>
  conforms(() => storeFromDriver(driverOf({ ...memoryStore() }))))

describe('a queue on a store of its user', () => {
  const own = (): Store => ({ ...memoryStore() })

  test.each([
    { group: () => 'a' },
    { cost: () => 1 },
    { fleet: { maxWorkers: 1 } },
    { perGroup: { ordered: true } },
    { debounce: { wait: 1 } },
  ])('refuses the option %o by name', async (option) => {
    const error = await failureOf(open(undefined, { store: own(), unique: true, ...option }))
    expect(error).toBeInstanceOf(UnsupportedError)
    expect(error.message).toMatch(new RegExp(`^${Object.keys(option)[0]} needs a built-in store`))
  })

  test('refuses each new call by name', async () => {
    const queue = await open(() => {}, { store: own() })
    const calls = {
      group: () => queue.push(1, { group: 'a' }),
      priority: () => queue.push(1, { priority: 1 }),
      'fleet.pause': () => queue.fleet.pause(),
      'fleet.status': () => queue.fleet.status(),
      'flush with delayed: false': () => queue.flush({ delayed: false }),
      within: async () => queue.within({ query: async () => ({ rows: [] }) }),
    }
    for (const [name, call] of Object.entries(calls)) {
      const error = await failureOf(call())
      expect([error.code, error.message.split(' needs')[0]]).toEqual(['ERR_UNSUPPORTED', name])
    }
  })

  test('stores the plain pushes that shared a write with a refused one', async () => {
    const queue = await open(undefined, { store: own() })
    const pushes = [queue.push(1), queue.push(2, { priority: 1 }), queue.push(3, { priority: 0 })]
    const ends = (await Promise.allSettled(pushes)).map(({ status }) => status)
    expect([ends, await queue.size()]).toEqual([['fulfilled', 'rejected', 'fulfilled'], 2])
  })
})
