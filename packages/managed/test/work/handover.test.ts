import { expect, test } from 'vitest'
import {
  EMPTY,
  failureOf,
  gate,
  HOUR,
  never,
  onEachStore,
  open,
  until,
} from '../support/harness.js'
import { abortOf, openJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

const LIMITS = {
  order: [{ perGroup: { ordered: true } }],
  "a group's limit": [{ perGroup: { maxWorkers: 1 } }],
  "the fleet's limit": [{ fleet: { maxWorkers: 1 } }],
  "an operator's limit": [{}, (queue) => queue.fleet.group('g').setLimits({ maxWorkers: 1 })],
}

onEachStore((place) => {
  test.each(Object.keys(LIMITS))(
    'a handler that outlasts a shutdown keeps its place under %s until it ends',
    async (name) => {
      const [limits, setLimits] = LIMITS[name]
      const options = { ...place(), batchSize: 1, leaseTime: HOUR, maxAttempts: 1 }
      const release = gate()
      const old = await open(() => release.opened, { ...options, ...limits })
      await setLimits?.(old)
      await old.pushMany([1, 2], { group: 'g' })
      await until(() => expect(old.activeWorkers).toBe(1))
      const seen: Untyped[] = []
      const next = await open(([n], ctx) => void seen.push([n, ctx.attempts(n)]), options)
      await old.shutdown({ timeout: 0 })
      expect([await next.stats(), seen]).toEqual([{ ...EMPTY, active: 1, waiting: 1 }, []])
      release.open()
      await next.flush()
      expect([seen, old.errors]).toEqual([
        [
          [1, 1],
          [2, 1],
        ],
        [],
      ])
    },
  )

  test('if it never ends, its job comes again when the lease does, at no cost', async () => {
    const options = { ...place(), leaseTime: 500, maxAttempts: 1, fleet: { maxWorkers: 1 } }
    const old = await openJobs(never, options)
    const { id } = await old.add(1)
    await until(() => expect(old.activeWorkers).toBe(1))
    await old.shutdown({ timeout: 0 })
    const next = await openJobs((_, { attempt }) => attempt, options)
    expect(await next.job(id).result()).toBe(1)
  })

  test('a handler that heeds its signal, or that no limit counts, goes back at once', async () => {
    const options = { ...place(), leaseTime: HOUR }
    const handler = ([item], { signal }) => (item === 'heeds' ? abortOf(signal) : never())
    const old = await open(handler, { ...options, group: (item) => item })
    await old.fleet.group('heeds').setLimits({ maxWorkers: 1 })
    await old.pushMany(['heeds', 'free'])
    await until(() => expect(old.activeWorkers).toBe(2))
    const observer = await open(undefined, options)
    await old.shutdown({ timeout: 0 })
    expect(await observer.stats()).toEqual({ ...EMPTY, waiting: 2 })
  })
})

test("a shutdown's signal gives up the wait, and one that has aborted begins nothing", async () => {
  const release = gate()
  const queue = await open(() => release.opened)
  await queue.push(1)
  await until(() => expect(queue.activeWorkers).toBe(1))
  expect(await failureOf(queue.shutdown({ signal: AbortSignal.abort('early') }))).toBe('early')
  expect(queue.closed).toBe(false)
  const controller = new AbortController()
  const failure = failureOf(queue.shutdown({ signal: controller.signal }))
  controller.abort('enough')
  expect([await failure, queue.closed, queue.activeWorkers]).toEqual(['enough', true, 1])
  release.open()
  await queue.shutdown()
})
