import { expect, test } from 'vitest'
import { driverOf } from '../../src/custom-store/to-driver.js'
import { FullError, memoryStore, UnsupportedError } from '../../src/index.js'
import { EMPTY, failureOf, HOUR, onEachStore, open, range, until } from '../support/harness.js'

/** An item such as `a1` is in the group `a`. */
const group = (item: string): string => item.charAt(0)
const transaction = { query: async () => ({ rows: [] }) }

onEachStore((place) => {
  test('a full group holds back its own pushes, in order, and no others', async () => {
    const seen: string[] = []
    const options = {
      ...place(),
      group,
      perGroup: { capacity: 30 },
      pushTimeout: HOUR,
      maxWorkers: 1,
    }
    const queue = await open((items) => void seen.push(...items), options)
    await queue.fleet.group('a').pause()
    const items = range(1200).map((n) => `a${n}`)
    // More than an offer holds, both as single pushes and as one call that is still being read.
    const held = [
      ...items.slice(0, 100).map((a) => queue.push(a)),
      queue.pushMany(items.slice(100)),
    ]
    for (const n of range(10)) await queue.push(`b${n}`)
    await until(() => expect(seen).toEqual(range(10).map((n) => `b${n}`)))
    const last = queue.push('a-last')
    await queue.fleet.group('a').resume()
    await Promise.all([...held, last, queue.flush()])
    expect(seen.slice(10)).toEqual([...items, 'a-last'])
  })

  test('a push to a full group times out, however the other groups move', async () => {
    const options = { ...place(), group, perGroup: { capacity: 1 }, pushTimeout: 1000 }
    const queue = await open(() => {}, options)
    await queue.fleet.group('a').pause()
    let failure: unknown
    failureOf(queue.pushMany(['a1', 'a2', 'c1', 'a3'])).then((error) => {
      failure = error
    })
    while (!failure) await queue.push('b').catch(() => {})
    expect(failure).toBeInstanceOf(FullError)
    expect(failure).toMatchObject({
      added: 2,
      index: 1,
      message: expect.stringMatching(/^Group "a"/),
    })
  })

  test('a producer is bound by the stored options, until an open removes them', async () => {
    const options = place()
    await open(undefined, { ...options, perGroup: { ordered: true }, fleet: { maxWorkers: 3 } })
    const producer = await open(undefined, { ...options, group })
    const pushes = [producer.push('a1', { priority: 1 }), producer.push('a2')]
    await expect(pushes[0]).rejects.toThrow(/is ordered, so a push cannot have a priority/)
    await pushes[1]
    expect((await producer.fleet.status()).limits).toEqual({ maxWorkers: 3 })
    await open(() => {}, { ...options, autoStart: false, perGroup: null, fleet: null })
    await producer.push('a3', { priority: 1 })
    expect([(await producer.fleet.status()).limits, await producer.size()]).toEqual([{}, 2])
  })

  test('a debounced push replaces its item, even in a full queue', async () => {
    const options = { ...place(), unique: true, key: group, capacity: 1, pushTimeout: HOUR }
    const queue = await open(undefined, { ...options, debounce: { wait: HOUR } })
    await queue.push('a1')
    const stop = new AbortController()
    const other = failureOf(queue.push('b1', { signal: stop.signal }))
    for (const _ of range(5)) await queue.stats()
    await queue.push('a2')
    stop.abort()
    await other
    const { entries } = await queue.fleet.items({ state: 'delayed' })
    expect([entries.map(({ item }) => item), await queue.stats()]).toEqual([
      ['a2'],
      { ...EMPTY, delayed: 1 },
    ])
  })

  test('within pushes at once on memory, and is refused where no transaction can be joined', async ({
    skip,
  }) => {
    const queue = await open(undefined, place())
    skip(queue.type === 'postgres', 'drivers/postgres/within.test.ts has its tests')
    if (queue.type !== 'memory') {
      expect(() => queue.within(transaction)).toThrow(UnsupportedError)
      return
    }
    const { push, pushMany } = queue.within(transaction)
    await Promise.all([push(1), pushMany([2, 3])])
    expect(await queue.size()).toBe(3)
    expect(() => queue.within({} as never)).toThrow(TypeError)
  })
})

test("a push's group wins over the option's, and a number is its digits", async () => {
  const queue = await open(undefined, { group: (n: number) => n })
  await Promise.all([queue.push(7), queue.push(8, { group: '7' }), queue.push(9, { group: 7 })])
  expect((await queue.fleet.groups()).entries).toMatchObject([{ group: '7', waiting: 3 }])
})

test.each([
  [{ group: () => '' }, {}, /^the result of group must be 1 to 512 bytes/],
  [{ group: () => null }, {}, /^the result of group must be a string/],
  [{ cost: () => -1 }, {}, /^cost must return a finite number of 0 or more, got -1/],
  [{ cost: () => '1' }, {}, /^cost must return .* got "1"/],
  [{}, { group: 'a\0' }, /^group must be well-formed/],
  [{}, { priority: 1001 }, /^priority must be a whole number/],
])('a wrong label is refused, and stores nothing (%o, %o)', async (options, terms, message) => {
  const queue = await open(undefined, options as never)
  await expect(queue.push(1, terms)).rejects.toThrow(message)
  expect(await queue.size()).toBe(0)
})

test('has asks for the key alone', async () => {
  const options = { unique: true, key: ({ id }) => id, group: ({ tenant }) => tenant.name }
  const queue = await open(undefined, options)
  await queue.push({ id: 1, tenant: { name: 'a' } })
  expect(await queue.has({ id: 1 })).toBe(true)
})

test('a push from an opener without group or cost leaves both to the worker', async () => {
  const store = memoryStore()
  const perGroup = { maxWorkers: 1 }
  await (await open(undefined, { store, perGroup })).push('a1')
  const driver = await driverOf(store).open('q', {})
  const { entries } = await driver.scan({ state: 'waiting', limit: 10 })
  await driver.close()
  expect(entries.map(({ group, cost }) => [group, cost])).toEqual([[undefined, undefined]])
})

test('under immediate a batch holds one group, and limits have no effect', async () => {
  const batches: string[][] = []
  const fleet = { rate: { limit: 1, interval: HOUR } }
  const queue = await open((items) => void batches.push(items), { type: 'immediate', group, fleet })
  await queue.within(transaction).pushMany(['a1', 'a2', 'b1', 'a3'], { priority: 5 })
  expect(batches).toEqual([['a1', 'a2'], ['b1'], ['a3']])
})
