import { expect, test } from 'vitest'
import { ClosedError, type Listing, QueueManager, UnsupportedError } from '../../src/index.js'
import {
  gate,
  HOUR,
  never,
  onEachStore,
  open,
  range,
  until,
  wrappedStore,
} from '../support/harness.js'

const hourly = (limit: number) => ({ limit, interval: HOUR })

async function pagesOf<E>(read: (cursor?: string) => Promise<Listing<E>>): Promise<E[][]> {
  const pages: E[][] = []
  let cursor: string | undefined
  do {
    const page = await read(cursor)
    if (page.entries.length > 0) pages.push(page.entries)
    cursor = page.cursor
  } while (cursor !== undefined)
  return pages
}

onEachStore((place) => {
  test('a pause by one handle holds for another, until it is resumed', async () => {
    const options = place()
    const { fleet } = await open(undefined, options)
    await fleet.pause()
    const queue = await open(() => {}, options)
    await queue.pushMany([1, 2])
    expect(await queue.fleet.status()).toMatchObject({ paused: true, waiting: 2, heldBy: 'pause' })
    await fleet.resume()
    await queue.flush()
    expect(await fleet.status()).toMatchObject({ paused: false, outcomes: { done: 2 } })
  })

  test('a timed pause ends by itself, and shortens no other', async () => {
    const queue = await open(() => {}, place())
    await queue.fleet.group('a').pauseFor(HOUR)
    await queue.fleet.group('a').pauseFor(1)
    await queue.fleet.pauseFor(50)
    await queue.push(1, { group: 'a' })
    await queue.push(2, { group: 'b' })
    await until(async () => expect((await queue.fleet.status()).outcomes.done).toBe(1))
    expect(await queue.fleet.group('a').status()).toMatchObject({ paused: true, waiting: 1 })
  })

  test("the operator's limits win field by field, replace each other, and end with null", async () => {
    const limits = { maxWorkers: 4, rate: hourly(9) }
    const { fleet } = await open(() => {}, { ...place(), fleet: limits, perGroup: limits })
    for (const controls of [fleet, fleet.group(7)]) {
      await controls.setLimits({ maxWorkers: 2 })
      expect((await controls.status()).limits).toEqual({ ...limits, maxWorkers: 2 })
      await controls.setLimits({ rate: hourly(Infinity) })
      const lifted = await controls.status()
      expect([lifted.limits, lifted.overrides]).toEqual([
        { maxWorkers: 4 },
        { rate: hourly(Infinity) },
      ])
      await controls.setLimits(null)
      expect(await controls.status()).not.toHaveProperty('overrides')
      expect((await controls.status()).limits).toEqual(limits)
    }
  })

  test('changes of different limits all hold, though two handles make them at once', async () => {
    const options = place()
    const fleets = [(await open(undefined, options)).fleet, (await open(undefined, options)).fleet]
    const costRate = hourly(0.1 + 0.2)
    for (const [one, other] of [fleets, fleets.map((fleet) => fleet.group('a'))]) {
      await Promise.all([
        one.updateLimits({ costRate }),
        other.updateLimits({ maxWorkers: Infinity }),
        one.updateLimits({ rate: hourly(5) }),
      ])
      await other.updateLimits({})
      expect((await one.status()).overrides).toEqual({
        maxWorkers: Infinity,
        rate: hourly(5),
        costRate,
      })
      await Promise.all([one.updateLimits({ rate: null }), other.updateLimits({ maxWorkers: 2 })])
      expect((await other.status()).limits).toEqual({ maxWorkers: 2, costRate })
      await one.updateLimits({ maxWorkers: null, costRate: null })
      expect(await other.status()).not.toHaveProperty('overrides')
      await expect(one.updateLimits({ rtae: null } as never)).rejects.toThrow('rate')
    }
  })

  test.each([
    ['rate', { fleet: { rate: hourly(1) } }],
    ['rate', { perGroup: { costRate: hourly(1) } }],
    ['maxWorkers', { fleet: { maxWorkers: 1 } }],
    ['maxWorkers', { perGroup: { maxWorkers: 1 } }],
    ['order', { perGroup: { ordered: true } }],
  ])('the queue and its group are held by %s under %j', async (heldBy, limits) => {
    const queue = await open(never, { ...place(), ...limits, batchSize: 1 })
    await queue.pushMany([1, 2], { group: 'a' })
    await until(() => expect(queue.activeWorkers).toBe(1))
    for (const controls of [queue.fleet, queue.fleet.group('a')]) {
      expect(await controls.status()).toMatchObject({ waiting: 1, active: 1, heldBy })
    }
    expect(await queue.fleet.group('empty').status()).not.toHaveProperty('heldBy')
  })

  test('groups hold the queue only if all are held, and idle workers are no workers', async () => {
    const queue = await open(never, { ...place(), autoStart: false, batchSize: 1, maxWorkers: 1 })
    const heldBy = async () => (await queue.fleet.status()).heldBy
    expect(await heldBy()).toBeUndefined()
    await queue.fleet.group('a').pause()
    await queue.push(1, { group: 'a' })
    expect(await heldBy()).toBe('pause')
    await queue.pushMany([2, 3])
    expect(await heldBy()).toBe('no-workers')
    queue.start()
    expect(await heldBy()).toBeUndefined()
    queue.pause()
    expect(await heldBy()).toBe('no-workers')
  })

  test('the status has the totals, and the last error with its cause', async () => {
    const cause = Object.assign(new Error('refused'), { code: 'ECONNREFUSED' })
    const handler = ([item]: unknown[]) => {
      if (item === 'bad') throw new TypeError('fetch failed', { cause })
    }
    const queue = await open(handler, { ...place(), batchSize: 1, maxAttempts: 2 })
    await queue.pushMany(['good', 'bad'])
    await queue.flush()
    const { outcomes, lastError } = await queue.fleet.status()
    expect(outcomes).toEqual({ done: 1, retried: 0, failed: 1, dead: 1, released: 0, parked: 0 })
    expect(lastError).toEqual({
      name: 'TypeError',
      message: 'fetch failed',
      cause: { name: 'Error', message: 'refused', code: 'ECONNREFUSED' },
      at: expect.any(Date),
    })
  })

  test('a process tells of its workers, the limits on them, and its oldest batch', async () => {
    await using manager = new QueueManager({ workers: 4 })
    const { open: finish, opened } = gate()
    const queue = await manager.createSimpleQueue('q', () => opened, place())
    await queue.fleet.setLimits({ maxWorkersEach: 20 })
    await queue.push(1)
    await until(async () => {
      const { processes, limits } = await queue.fleet.status()
      expect(limits).toEqual({ maxWorkersEach: 20 })
      expect(processes).toMatchObject([
        { pid: process.pid, maxWorkers: 20, sharedWorkers: 4, activeWorkers: 1, paused: false },
      ])
      expect(processes[0]?.longestBatchTime).toBeGreaterThan(20)
    }).finally(finish)
  })

  test('a process tells how its latest batches ended, and that its own rate is used up', async () => {
    const handler = ([item]) => {
      if (item === 'bad') throw new Error('refused')
    }
    const rate = { limit: 12, interval: HOUR }
    const options = { batchSize: 1, maxWorkers: 1, retryDelay: HOUR, timeout: HOUR, rate }
    const queue = await open(handler, { ...place(), ...options, onError() {} })
    await queue.pushMany([...Array(9).fill('good'), ...Array(4).fill('bad')])
    await until(async () =>
      expect((await queue.fleet.status()).processes).toMatchObject([
        { recent: { done: 7, failed: 3, lastFailed: true }, rateUsedUp: true, timeout: HOUR },
      ]),
    )
  })

  test('items are listed by state and by group, and stay as they were', async () => {
    const queue = await open(never, { ...place(), batchSize: 1, maxWorkers: 1 })
    await queue.push('running')
    await until(() => expect(queue.activeWorkers).toBe(1))
    await queue.push({ to: 'a' }, { group: 7, priority: 3 })
    await queue.push('later', { delay: HOUR })
    const { fleet } = queue
    const list = async (state, from: Pick<typeof fleet, 'items'> = fleet) =>
      (await from.items({ state })).entries
    const waiting = await list('waiting')
    const common = { id: expect.any(String), attempts: 0, readyAt: expect.any(Date) }
    expect(waiting).toEqual([{ ...common, item: { to: 'a' }, group: '7', priority: 3 }])
    expect(await list('active')).toStrictEqual([{ ...common, item: 'running', priority: 0 }])
    expect(await list('delayed')).toMatchObject([{ item: 'later' }])
    expect(await list('waiting', fleet.group(7))).toEqual(waiting)
    expect(await list('delayed', fleet.group(7))).toEqual([])
    expect((await fleet.status()).waitingSince).toEqual(waiting[0]?.readyAt)
  })

  test('pages are full, and together hold each item and each group once', async () => {
    const queue = await open(undefined, {
      ...place(),
      group: (n) => (n % 9 ? n % 1300 : undefined),
    })
    await queue.pushMany(range(2600))
    const { fleet } = queue
    const items = await pagesOf((cursor) => fleet.items({ state: 'waiting', limit: 1100, cursor }))
    expect(items.map((page) => page.length)).toEqual([1100, 1100, 400])
    expect(new Set(items.flat().map(({ item }) => item)).size).toBe(2600)
    const groups = await pagesOf((cursor) => fleet.groups({ limit: 600, cursor }))
    expect(groups.map((page) => page.length)).toEqual([600, 600, 100])
    expect(new Set(groups.flat().map(({ group }) => group)).size).toBe(1300)
    await fleet.group(1201).pause()
    expect(await fleet.groups({ held: true })).toEqual({
      entries: [
        {
          group: '1201',
          waiting: 2,
          active: 0,
          delayed: 0,
          blocked: 0,
          dead: 0,
          paused: true,
          heldBy: 'pause',
        },
      ],
    })
  })

  test('a page of large items is bounded by their size', async () => {
    const queue = await open(undefined, place())
    await queue.pushMany(range(40).map((n) => `${n}`.padEnd(1e6)))
    const pages = await pagesOf((cursor) => queue.fleet.items({ state: 'waiting', cursor }))
    expect(pages.length).toBeGreaterThan(1)
    expect(pages.flat().map(({ item }) => Number(item))).toEqual(range(40))
  })

  test("clearing a group takes its waiting and delayed items, and no other's", async () => {
    const queue = await open(undefined, place())
    await queue.pushMany([1, 2], { group: 'a' })
    await queue.push(3, { group: 'a', delay: HOUR })
    await queue.push(4, { group: 'b' })
    await queue.push(5)
    expect([await queue.fleet.group('a').clear(), await queue.size()]).toEqual([3, 2])
  })

  test('wrong arguments are refused and change nothing, and so is any call after a shutdown', async () => {
    const queue = await open(undefined, place())
    const { fleet } = queue
    expect(() => fleet.group('')).toThrow('group must be')
    await expect(fleet.pauseFor(Infinity)).rejects.toThrow('ms must be')
    await expect(fleet.setLimits({ maxWorkers: 0 })).rejects.toThrow('limits.maxWorkers')
    await expect(fleet.group('a').setLimits({ share: 0 })).rejects.toThrow('limits.share')
    await expect(fleet.items({ state: 'dead' as 'active' })).rejects.toThrow('state must be')
    await expect(fleet.groups({ limit: 0 })).rejects.toThrow('limit must be')
    await expect(fleet.items({ state: 'waiting', cursor: '?' })).rejects.toThrow(TypeError)
    expect(await fleet.status()).toMatchObject({ paused: false, processes: [] })
    await queue.shutdown()
    for (const call of [fleet.pause, fleet.status, fleet.groups, fleet.group('a').clear]) {
      await expect(call()).rejects.toThrow(ClosedError)
    }
  })
})

test('under immediate the controls are accepted, and hold nothing back', async () => {
  const handled: unknown[] = []
  const queue = await open((items) => void handled.push(...items), { type: 'immediate' })
  await queue.fleet.pause()
  await queue.fleet.group('a').setLimits({ rate: hourly(1) })
  await queue.pushMany([1, 2], { group: 'a' })
  expect(handled).toEqual([1, 2])
  expect(await queue.fleet.status()).toMatchObject({ paused: false, waiting: 0 })
  expect(await queue.fleet.items({ state: 'waiting' })).toEqual({ entries: [] })
})

test("on a user's own Store every control is an UnsupportedError, and the queue works", async () => {
  const queue = await open(() => {}, { store: wrappedStore(() => ({})) })
  const { fleet } = queue
  for (const controls of [fleet, fleet.group('a')]) {
    for (const call of [
      controls.pause,
      controls.status,
      () => controls.pauseFor(1),
      () => controls.setLimits({ maxWorkers: 1 }),
      () => controls.items({ state: 'waiting' }),
      fleet.groups,
      fleet.group('a').clear,
    ]) {
      await expect(call()).rejects.toThrow(UnsupportedError)
    }
  }
  await queue.push(1)
  await queue.flush()
  expect(queue.errors).toEqual([])
})
