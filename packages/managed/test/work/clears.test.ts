// On real stores and real timers. claims-ahead.test.ts has the races, on a fake clock.
import { expect, test } from 'vitest'
import { sleep } from '../support/fake-clock.js'
import { gate, onEachStore, range, storeOf, until } from '../support/harness.js'
import { openJobs, tapped } from '../support/jobs.js'

/** Longer than a handler, so that claiming ahead is worth it on any store. */
const LINK = 20

/** Another process's way to a store. The answer to its first claim ahead waits for `answer`. */
function distant(options) {
  const [claimed, answer] = [gate(), gate()]
  const hints: string[] = []
  let inOrder: Promise<unknown> | undefined
  const store = tapped(storeOf(options), (queue) => ({
    place: {},
    async claim(request) {
      const [reply] = await Promise.all([queue.claim(request), sleep(LINK)])
      if (!request.ahead || reply.batches.length === 0) return reply
      inOrder = answer.opened
      claimed.open(reply.batches.map(({ records }) => records[0].id))
      return inOrder.then(() => reply)
    },
    counts: () => Promise.resolve(inOrder).then(() => queue.counts()),
    watch: (listener) =>
      queue.watch((hint) => {
        if (inOrder) hints.push(hint)
        listener(hint)
      }),
  }))
  return { store, claimed: claimed.opened, answer, hints }
}

onEachStore(
  (place) => {
    test.each([
      ['the queue', (queue) => queue.clear()],
      ['their group', (queue) => queue.fleet.group('g').clear()],
    ])(
      "another process's clear of %s cancels the jobs that were claimed ahead",
      async (_, clear) => {
        const options = place()
        const producer = await openJobs(undefined, options)
        await producer.addMany(range(1000), { id: (n) => `${n}`, group: 'g' })
        const { store, claimed, answer, hints } = distant(options)
        const began: string[] = []
        const worker = await openJobs((input) => void began.push(`${input}`), { store })
        const ids: string[] = await claimed
        const statuses = () => Promise.all(ids.map((id) => producer.job(id).status()))
        try {
          await clear(producer)
          expect(await statuses()).toMatchObject(ids.map(() => ({ state: 'active' })))
          await until(() => expect(hints.join()).toContain('values'))
        } finally {
          answer.open()
        }
        await (await producer.add('after', { group: 'g' })).result()
        expect(await statuses()).toMatchObject(ids.map(() => ({ state: 'cancelled', attempts: 0 })))
        expect([began.filter((id) => ids.includes(id)), worker.errors]).toEqual([[], []])
      },
    )
  },
  ['level', 'redis', 'postgres'],
)
