// What goes wrong with groups and limits in other queues, tried on each of our stores.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { builtInDriver } from '../../src/custom-store/from-driver.js'
import type { Driver, QueueDriver } from '../../src/drivers/contract/queue.js'
import { EMPTY, gate, HOUR, onEachStore, open, range, storeOf, until } from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'

const HOLD_PLACE = fileURLToPath(new URL('../fixtures/programs/hold-place.js', import.meta.url))

/** A handler whose batches end when the test says so. */
function gated() {
  const started: Untyped[] = []
  const ends: (() => void)[] = []
  const handler = (items) => {
    const end = gate()
    started.push(items)
    ends.push(end.open)
    return end.opened
  }
  return {
    handler,
    started,
    ends,
    reach: (count) => until(() => expect(started).toHaveLength(count)),
  }
}

/** A queue's driver, on a clock that the test moves. */
async function onTestClock(options) {
  const clock = { now: Date.now() }
  const driver = builtInDriver(storeOf(options)) as Driver
  const queue = await driver.open('q', { unique: true, clock: () => clock.now })
  onTestFinished(() => queue.close())
  return { queue, clock }
}

let tokens = 0
const add = (queue: QueueDriver, records) =>
  queue.add(records, { capacity: Infinity, token: `add-${tokens++}` })

async function claim(queue: QueueDriver, request = {}) {
  const token = `claim-${tokens++}`
  const terms = { token, leaseTime: 2 * HOUR, batches: 50, batchSize: 1, max: Infinity, ...request }
  const reply = await queue.claim(terms)
  const records = reply.batches.flatMap((batch) => batch.records)
  const finish = () =>
    queue.settle(
      token,
      records.map((record) => ({ kind: 'done', record })),
    )
  return { ...reply, bodies: records.map(({ body }) => body), finish }
}

onEachStore((place) => {
  test('a place that a lost lease held is freed once, whatever its holder does later', async () => {
    const { queue, clock } = await onTestClock(place())
    await queue.control({ kind: 'options', options: { perGroup: { maxWorkers: 1 } } })
    await add(
      queue,
      range(3).map((n) => ({ body: `${n}`, group: 'g' })),
    )
    const frozen = await claim(queue, { leaseTime: 1000 })
    clock.now += 999
    expect((await claim(queue)).bodies).toEqual([])
    clock.now += 1
    const successor = await claim(queue)
    expect([frozen.bodies, successor.bodies]).toEqual([['0'], ['0']])
    expect((await frozen.finish()).stale).toHaveLength(1)
    expect((await claim(queue)).bodies).toEqual([])
    await successor.finish()
    expect((await claim(queue)).bodies).toEqual(['1'])
  })

  test.each(['in the handler', 'as it returns', 'once it is stored'])(
    'a push to a group whose last item is ending runs, when made %s',
    async (when) => {
      const seen: number[] = []
      const pushNext = (n) => (n < 40 ? queue.push(n + 1, { group: 'g' }) : undefined)
      const handler = async ([n]) => {
        seen.push(n)
        if (when === 'in the handler') await pushNext(n)
        if (when === 'as it returns') queueMicrotask(() => pushNext(n))
      }
      const queue = await open(handler, { ...place(), perGroup: { ordered: true } })
      if (when === 'once it is stored') queue.on('finish', () => pushNext(seen.at(-1)))
      await pushNext(-1)
      await until(() => expect(seen).toEqual(range(41)))
    },
  )

  test('thousands of held groups stand in the way of no other', async () => {
    const { queue } = await onTestClock(place())
    const perGroup = { rate: { limit: 1, interval: HOUR } }
    await queue.control({ kind: 'options', options: { perGroup } })
    for (const _ of range(5)) {
      for (const half of [0, 1000]) {
        await add(
          queue,
          range(1000).map((n) => ({ body: '0', group: `held-${half + n}` })),
        )
      }
    }
    for (let more = true; more; ) {
      const { startable, finish } = await claim(queue, { batches: 1000 })
      await finish()
      more = startable > 0
    }
    await add(queue, [{ body: '"free"', group: 'free' }])
    const { bodies, startable, waiting } = await claim(queue)
    expect([bodies, startable, waiting]).toEqual([['"free"'], 0, 8000])
  })

  test.each([
    ['throws', () => Promise.reject(new Error('no'))],
    ['hands it back', (items) => items],
  ])('A, B and C keep their order when the handler of A %s', async (_, refuse) => {
    const seen: string[] = []
    const handler = (items, ctx) => {
      seen.push(...items)
      return items[0] === 'A' && ctx.attempts('A') < 3 ? refuse(items) : undefined
    }
    const options = { perGroup: { ordered: true }, maxWorkers: 8, retryDelay: 20 }
    const queue = await open(handler, { ...place(), ...options })
    await queue.pushMany(['A', 'B', 'C'], { group: 'g' })
    await queue.flush()
    expect(seen).toEqual(['A', 'A', 'A', 'B', 'C'])
  })

  test.each([
    [{ fleet: { maxWorkers: 3 } }, 'aa bb cc'],
    [{ perGroup: { maxWorkers: 2 } }, 'aa bb cc aa bb cc'],
    [{ perGroup: { ordered: true } }, 'aa bb cc'],
    [{ fleet: { rate: { limit: 7, interval: HOUR } } }, 'aa bb cc a'],
    [{ perGroup: { rate: { limit: 3, interval: HOUR } } }, 'aa bb cc a b c'],
    [{ fleet: { costRate: { limit: 55, interval: HOUR } } }, 'aa bb c'],
    [{ perGroup: { costRate: { limit: 15, interval: HOUR } } }, 'a b c'],
  ])('one claim for many free workers keeps within %j', async (limits, expected) => {
    const { handler, started, reach } = gated()
    const options = { maxWorkers: 50, batchSize: 2, autoStart: false, ...limits }
    const queue = await open(handler, { ...place(), ...options, group: String, cost: () => 10 })
    await queue.pushMany([...'abc'.repeat(20)])
    queue.start()
    await reach(expected.split(' ').length)
    expect(started.map((items) => items.join('')).join(' ')).toBe(expected)
    expect((await queue.stats()).active).toBe(expected.replaceAll(' ', '').length)
  })

  test('a fleet limit that equals the workers leaves none of them idle', async () => {
    const { handler, ends, reach } = gated()
    const options = { maxWorkers: 4, fleet: { maxWorkers: 4 }, batchSize: 1 }
    const queue = await open(handler, { ...place(), ...options })
    await queue.pushMany(range(24))
    for (const ended of range(20)) {
      await reach(4 + ended)
      expect(queue.activeWorkers).toBe(4)
      ends[ended]()
    }
  })

  test('100,000 throttled items stay in place and in order, and ask for no polling', async () => {
    const { queue, clock } = await onTestClock(place())
    const fleet = { rate: { limit: 3, interval: 1000 } }
    await queue.control({ kind: 'options', options: { fleet } })
    for (const thousand of range(100)) {
      await add(
        queue,
        range(1000).map((n) => ({ body: `${thousand * 1000 + n}` })),
      )
    }
    for (const second of range(3)) {
      const allowed = await claim(queue)
      await allowed.finish()
      expect(allowed.bodies).toEqual(range(3).map((n) => `${second * 3 + n}`))
      expect(await claim(queue)).toMatchObject({ bodies: [], startable: 0, nextDue: 1000 })
      clock.now += 1000
    }
    expect(await queue.counts()).toMatchObject({ ...EMPTY, waiting: 99_991 })
  })

  test.each(['fleet', 'perGroup'])(
    "bursts on both sides of an interval's edge keep within a %s rate",
    async (scope) => {
      const { queue, clock } = await onTestClock(place())
      await queue.control({
        kind: 'options',
        options: { [scope]: { rate: { limit: 10, interval: 1000 } } },
      })
      clock.now = Math.ceil(clock.now / 1000) * 1000
      const burst = async (after, count) => {
        clock.now += after
        if (count > 0)
          await add(
            queue,
            range(count).map(() => ({ body: '0', group: 'g' })),
          )
        const { bodies, finish } = await claim(queue)
        await finish()
        return bodies.length
      }
      const started = [await burst(0, 1), await burst(990, 9), await burst(20, 10)]
      expect([...started, await burst(979, 0), await burst(1, 0)]).toEqual([1, 9, 1, 0, 9])
    },
  )

  test('a steady stream under debounce runs by maxWait', async () => {
    const { queue, clock } = await onTestClock(place())
    await queue.control({ kind: 'options', options: { debounce: { wait: 100, maxWait: 300 } } })
    const runs: string[] = []
    for (const tick of range(13)) {
      const { bodies, finish } = await claim(queue)
      await finish()
      runs.push(...bodies.map((body) => `${body} at ${tick * 50}`))
      await add(queue, [{ body: `v${tick}`, key: 'page' }])
      clock.now += 50
    }
    expect(runs).toEqual(['v5 at 300', 'v11 at 600'])
  })

  test('pushes during a debounced run make one more run, with the newest item', async () => {
    const { handler, started, ends, reach } = gated()
    const options = { unique: true, key: () => 'page', debounce: { wait: 10 }, maxWorkers: 1 }
    const queue = await open(handler, { ...place(), ...options })
    await queue.push(1)
    await reach(1)
    for (const version of [2, 3, 4]) await queue.push(version)
    ends[0]()
    await reach(2)
    ends[1]()
    await queue.flush()
    expect(started).toEqual([[1], [4]])
  })
})

/** Starts a process that holds the only place of a group of three items. */
async function holdPlace(place) {
  const options = { ...place, perGroup: { maxWorkers: 1 }, batchSize: 1, leaseTime: 1000 }
  const producer = await open(undefined, options)
  await producer.pushMany([0, 1, 2], { group: 'g' })
  await producer.shutdown()
  const child = spawn(process.execPath, [HOLD_PLACE, JSON.stringify(options)])
  onTestFinished(() => void child.kill('SIGKILL'))
  await once(child.stdout, 'data')
  return { child, options: { ...options, maxWorkers: 3, leaseTime: HOUR } }
}

async function expectOneAtATime({ started, ends, reach }, queue) {
  for (const n of range(3)) {
    await reach(n + 1)
    const status = await queue.fleet.group('g').status()
    expect([started[n], status.active, status.waiting]).toEqual([[n], 1, 2 - n])
    ends[n]()
  }
  await queue.flush()
}

onEachStore(
  (place) => {
    test("a process that is killed gives up its group's only place", async () => {
      const { child, options } = await holdPlace(place())
      child.kill('SIGKILL')
      await once(child, 'exit')
      const worker = gated()
      await expectOneAtATime(worker, await open(worker.handler, options))
    })
  },
  ['level', 'redis', 'postgres'],
)

onEachStore(
  (place) => {
    test('a process that froze past its lease frees no second place when it finishes', async () => {
      const { child, options } = await holdPlace(place())
      child.kill('SIGSTOP')
      const worker = gated()
      const queue = await open(worker.handler, options)
      await worker.reach(1)
      child.stdin.write('finish\n')
      child.kill('SIGCONT')
      await once(child, 'exit')
      await expectOneAtATime(worker, queue)
    })
  },
  ['redis', 'postgres'],
)
