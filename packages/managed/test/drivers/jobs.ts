import { randomUUID } from 'node:crypto'
import { expect, onTestFinished, test, vi } from 'vitest'
import { numbered } from '../../src/custom-store/suite/rig.js'
import type { JobChange, JobDriver, JobEnd } from '../../src/drivers/contract/jobs.js'
import type { Driver, DriverHint, QueueDriver } from '../../src/drivers/contract/queue.js'
import { Dice } from '../model/dice.js'
import { everyPage } from '../model/history.js'
import { add, claim } from './hints.js'

const STOP = { name: 'CancelledError', message: 'stop' }
const jobsOf = (ids: string[]) => ids.map((id) => ({ body: id, job: { id } }))

/** Parks the next job until a write wakes it. */
async function park(queue: QueueDriver, holdsGroup = false): Promise<void> {
  const { token, records } = await claim(queue)
  const [record] = records
  await queue.settle(token, [
    { kind: 'park', record, history: record.history, state: 'blocked', holdsGroup },
  ])
}

/** Each leaves the job `a` where no claim gets it, and gives the change that frees it. */
const FREED: [string, (queue: QueueDriver) => Promise<JobChange>][] = [
  [
    'unblocked',
    async (queue) => {
      await add(queue, [{ body: 'a', job: { id: 'a', blocked: true } }])
      return { kind: 'unblock', id: 'a' }
    },
  ],
  [
    'woken',
    async (queue) => {
      await add(queue, jobsOf(['a']))
      await park(queue, true)
      return { kind: 'wake', id: 'a' }
    },
  ],
  [
    'given a sooner time',
    async (queue) => {
      await add(queue, [{ body: 'a', job: { id: 'a' }, delay: 3_600_000 }])
      return { kind: 'reschedule', id: 'a', delay: 60_000 }
    },
  ],
  [
    'revived',
    async (queue) => {
      await add(queue, jobsOf(['a']))
      await (await claim(queue)).finish()
      return { kind: 'revive', id: 'a', from: ['done'], to: 'waiting' }
    },
  ],
]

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

  /** Two handles on one queue, and what the first is told. */
  async function watched() {
    const store = driver()
    const [waiter, other] = [await open(store), await open(store)]
    const hints: DriverHint[] = []
    waiter.queue.watch((hint) => hints.push(hint))
    const told = (hint: DriverHint) => vi.waitFor(() => expect(hints).toContain(hint), 5000)
    /** Forgets all that was told of the calls so far, once it has arrived. */
    async function forget(): Promise<void> {
      await vi.waitFor(async () => {
        await other.jobs.write({ put: [{ space: 'last', name: 'a', text: randomUUID() }] })
        expect(hints).toContain('values:last')
      }, 20_000)
      hints.length = 0
    }
    await forget()
    return { waiter, ...other, hints, told, forget }
  }

  test('a watcher learns of a cancel, and of a notice by the kind of its space', async () => {
    const { queue, jobs, told } = await watched()
    await add(queue, jobsOf(['a']))
    await jobs.follow('notices:x:y', [{ id: 'a', tag: 't' }])
    const { finish } = await claim(queue)
    await jobs.cancel('a', STOP)
    await told('cancel')
    await finish()
    await told('values:notices')
  })

  test('a watcher learns of the values that an add or an outcome puts', async () => {
    const { queue, told } = await watched()
    const value = (space: string) => [{ space, name: 'a', text: 'a' }]
    await add(queue, [{ body: 'a', job: { id: 'a', values: value('added:1') } }])
    await told('values:added')
    const { token, records } = await claim(queue)
    await queue.settle(token, [{ kind: 'done', record: records[0], put: value('settled') }])
    await told('values:settled')
  })

  test("a job's own values, its key and a removal wake no watcher", async () => {
    const { queue, jobs, hints, told, forget } = await watched()
    await jobs.write({ put: [{ space: 'some', name: 'a', text: 'a' }] })
    await told('values:some')
    await forget()
    await add(queue, [{ body: 'a', job: { id: 'a', key: 'k' } }])
    await jobs.write({
      put: [
        { space: 'job:a', name: 'a', text: 'a' },
        { space: 'history:a', name: 'a', text: 'a' },
        { space: 'some', name: 'a', text: undefined },
      ],
    })
    await jobs.write({ put: [{ space: 'end', name: 'a', text: 'a' }] })
    await told('values:end')
    const others = hints.filter((hint) => hint.startsWith('values:') && hint !== 'values:last')
    expect(others).toEqual(['values:end'])
  })

  test('a long list of changes does what each would do in turn', async () => {
    const { queue, jobs, hints, told, forget } = await watched()
    await add(queue, jobsOf(['a']))
    await jobs.write({ put: [{ space: 'quiet', name: 'old', text: '1' }] })
    await told('values:quiet')
    await forget()
    const changes = [
      ['job:a', 'twice', '1'],
      ['job:a', 'twice', '2'],
      ['job:a', 'removed', '1'],
      ['job:a', 'removed', undefined],
      ['job:a', 'back', undefined],
      ['job:a', 'back', '1'],
      ['job:unknown', 'a', '1'],
      ['quiet', 'old', undefined],
      ['keys', 'k', 'a'],
      ['end:1', 'a', '1'],
    ] as const
    await jobs.write({ put: changes.map(([space, name, text]) => ({ space, name, text })) })
    await told('values:end')
    const others = hints.filter((hint) => hint.startsWith('values:') && hint !== 'values:last')
    expect(others).toEqual(['values:end'])
    expect((await jobs.values('job:unknown', { limit: 9 })).entries).toEqual([])
    expect((await jobs.values('quiet', { limit: 9 })).entries).toEqual([])
    expect((await claim(queue)).records[0]?.values?.entries).toMatchObject([
      { name: 'back', text: '1' },
      { name: 'twice', text: '2' },
    ])
  })

  test.each(FREED)('a watcher is told of work when a job is %s', async (_, prepare) => {
    const { waiter, queue, jobs, told, forget } = await watched()
    const change = await prepare(queue)
    await forget()
    expect((await claim(waiter.queue)).bodies).toEqual([])
    expect(await jobs.write({ change })).toBe(true)
    await told('work')
  })

  test('a watcher is told of work when the parked job that its group waits for is cancelled', async () => {
    const { waiter, queue, jobs, told, forget } = await watched()
    await add(queue, jobsOf(['a', 'b']))
    await park(queue, true)
    await forget()
    expect((await claim(waiter.queue)).bodies).toEqual([])
    await jobs.cancel('a', STOP)
    await told('work')
  })

  test('a watcher is told that the queue is idle when its last job parks', async () => {
    const { waiter, queue, told, forget } = await watched()
    await add(queue, jobsOf(['a']))
    await forget()
    await waiter.queue.counts()
    await park(queue)
    await told('idle')
  })

  test('the news of an end has its result or error, whatever the size, and pruning tells nothing', async () => {
    const { waiter, queue, jobs } = await watched()
    const heard: (JobEnd | undefined)[] = []
    await waiter.jobs.watchEnds((ends) => heard.push(...(ends ?? []))).ready
    const news = (id: string, state: string) =>
      vi.waitFor(() => {
        expect(heard.at(-1)).toMatchObject({ id, state })
        return heard.at(-1)
      }, 5000)
    await add(queue, jobsOf(['a', 'b']))
    const { token, records } = await claim(queue, 2)
    const result = JSON.stringify('é'.repeat(200_000))
    await queue.settle(token, [{ kind: 'done', record: records[0], result }])
    expect((await news('a', 'done'))?.result).toBe(result)
    const error = { ...STOP, stack: 'at\n'.repeat(3000) }
    await queue.settle(token, [
      { kind: 'dead', record: records[1], history: records[1].history, error },
    ])
    expect((await news('b', 'dead'))?.error).toEqual(error)
    await jobs.prune({ keep: 0, maxKept: 0, grace: 0 })
    await queue.clearDead()
    await news('b', 'removed')
    expect(heard).toHaveLength(3)
  })

  test('the followers of one end share a notice, which has each tag once', async () => {
    const { queue, jobs } = await open()
    const follow = (...tags: string[]) =>
      jobs.follow(
        'notices',
        tags.map((tag) => ({ id: 'a', tag })),
      )
    await add(queue, jobsOf(['a']))
    await follow('s', 't')
    await follow('t')
    await (await claim(queue)).finish()
    await follow('u', 'v')
    const { entries } = await jobs.values('notices', { limit: 9 })
    expect(entries.map(({ text }) => text.split('\n')[1].split(' ').sort())).toEqual([
      ['s', 't'],
      ['u', 'v'],
    ])
  })

  test('a claim gives the first page of many values, and they all go with their job', async () => {
    const { queue, jobs } = await open()
    const space = 'job:a'
    const put = numbered(1500)
      .sort()
      .map((name) => ({ space, name, text: name }))
    await add(queue, jobsOf(['a']))
    for (const from of [0, 500, 1000]) await jobs.write({ put: put.slice(from, from + 500) })
    const { records, finish } = await claim(queue)
    const first = records[0].values ?? { entries: [] }
    const page = async (cursor?: string) =>
      cursor ? jobs.values(space, { limit: 1000, cursor }) : first
    expect(await everyPage(page)).toEqual(put)
    await finish()
    await jobs.write({ change: { kind: 'remove', id: 'a' } })
    await add(queue, jobsOf(['a']))
    expect((await claim(queue)).records[0].values).toBeUndefined()
  })

  test('an open that does not say whether a queue is unique leaves that as it was', async () => {
    const store = driver()
    await (await store.open('old', { unique: true })).close()
    for (const name of ['new', 'old']) await (await store.open(name, {})).close()
    expect(await store.list()).toEqual([
      { name: 'new', unique: false },
      { name: 'old', unique: true },
    ])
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

  test('a get and a clear of more than one part miss no job, and a prune says that it is not through', async () => {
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
