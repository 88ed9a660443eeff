import { expect, onTestFinished, test, vi } from 'vitest'
import { numbered } from '../../src/custom-store/suite/rig.js'
import type { JobDriver } from '../../src/drivers/contract/jobs.js'
import type { Driver, DriverHint } from '../../src/drivers/contract/queue.js'
import { Dice } from '../model/dice.js'
import { add, claim } from './hints.js'

const STOP = { name: 'CancelledError', message: 'stop' }
const jobsOf = (ids: string[]) => ids.map((id) => ({ body: id, job: { id } }))

/** Defines the tests of job queues that the model leaves out. `driver` gives an empty store. */
export function keepsJobs(driver: () => Driver): void {
  async function open(store = driver()) {
    const queue = await store.open('jobs', { unique: false, jobs: true })
    onTestFinished(() => queue.close())
    return { queue, jobs: queue.jobs as JobDriver }
  }

  test('a queue stays the kind that it was made as', async () => {
    const store = driver()
    await open(store)
    await (await store.open('batches', { unique: true })).close()
    await expect(store.open('jobs', { unique: true })).rejects.toThrow(TypeError)
    await expect(store.open('batches', { unique: false, jobs: true })).rejects.toThrow(TypeError)
    expect(await store.list()).toEqual([
      { name: 'batches', unique: true },
      { name: 'jobs', unique: false, jobs: true },
    ])
  })

  test('watchers learn of cancels, ends, values and removals', async () => {
    const { queue, jobs } = await open()
    const hints: DriverHint[] = []
    const ended: unknown[] = []
    queue.watch((hint) => hints.push(hint))
    jobs.watchEnds((ids) => ended.push(...(ids ?? [])))
    // A watch over a connection takes hold later, and begins with every hint.
    await jobs.write({ put: [{ space: 'some', name: 'a', text: 'a' }] })
    await vi.waitFor(() => expect(hints).toContain('values'), 20_000)
    hints.length = 0
    await add(queue, jobsOf(['a']))
    await jobs.follow('notices', [{ id: 'a', tag: 't' }])
    const { finish } = await claim(queue)
    await jobs.cancel('a', STOP)
    await vi.waitFor(() => expect(hints).toContain('cancel'))
    expect(ended).toEqual([])
    hints.length = 0
    await finish()
    await jobs.prune({ keep: 0, maxKept: 0, grace: 0 })
    await vi.waitFor(() => expect([ended, hints.includes('values')]).toEqual([['a', 'a'], true]))
  })

  test('jobs that are cancelled in any order leave the rest in theirs', async () => {
    const { queue, jobs } = await open()
    const dice = new Dice(7)
    const left = numbered(300)
    await add(queue, jobsOf(left))
    for (let round = 0; round < 40; round++) {
      const running = await claim(queue, 1, 1 + dice.below(30))
      expect(running.bodies).toEqual(left.slice(0, running.bodies.length))
      const kept = running.records.slice(1)
      left.shift()
      await queue.settle(running.token, [
        ...kept.map((record) => ({ kind: 'release' as const, record, history: record.history })),
        { kind: 'done', record: running.records[0] },
      ])
      for (let n = 0; n < 5; n++) await jobs.cancel(left.splice(dice.below(40), 1)[0], STOP)
    }
    expect((await claim(queue, 9, 99)).bodies).toEqual(left)
  })

  test('a get and a clear of more than a step miss no job, and a prune says that it is not through', async () => {
    const { queue, jobs } = await open()
    const ids = numbered(1500)
    await add(queue, jobsOf(ids))
    expect(await queue.clear()).toBe(1500)
    const found = await jobs.get(ids, { bodies: false })
    expect(found.map((job) => `${job?.id} ${job?.state}`)).toEqual(
      ids.map((id) => `${id} cancelled`),
    )
    const terms = { keep: 0, maxKept: 0, grace: 0 }
    expect([await jobs.prune(terms), await jobs.prune(terms)]).toEqual([0, undefined])
  })
}
