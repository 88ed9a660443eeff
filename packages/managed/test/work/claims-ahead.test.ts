// On a fake clock, over a link of 30 ms to a real store in memory, with handlers of 20 ms.
import { expect, onTestFinished, test, vi } from 'vitest'
import { storeFromDriver } from '../../src/custom-store/from-driver.js'
import { driverOf } from '../../src/custom-store/to-driver.js'
import { memoryStore, QueueManager, StoreError } from '../../src/index.js'
import { sleep, useFakeClock } from '../support/fake-clock.js'
import { gate, HOUR, range } from '../support/harness.js'
import { jobDriverOf, openJobs, tappedJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

const LINK = 30
const JOBS = 2000
const DOWN = new StoreError('ERR_STORE_UNAVAILABLE', 'down')

/** Another process's way to `store`: a name of its own for the place, and answers that take time. */
function across(store, link) {
  const driver = driverOf(store)
  const late =
    (call) =>
    async (...args) => {
      const [answer] = await Promise.all([call(...args), link.isFast || sleep(LINK)])
      return answer
    }
  return storeFromDriver({
    type: 'level',
    list: () => driver.list(),
    async open(name, options) {
      const queue = await driver.open(name, options)
      const claim = async (request) => {
        const reply = await queue.claim(request)
        link.claims.push({ ...request, ids: reply.batches.map(({ records }) => records[0].id) })
        if (!request.ahead || !link.losesAnswer) return reply
        link.losesAnswer = false
        throw DOWN
      }
      const watch = (listener) =>
        queue.watch((hint) => {
          link.listeners.add(listener)
          if (link.hints) link.hints.push(() => listener(hint))
          else if (!link.isDeaf) listener(hint)
        })
      const jobs: Untyped = queue.jobs
      const slow = {
        settle: late((...args: Parameters<typeof queue.settle>) =>
          link.failsSettles ? Promise.reject(DOWN) : queue.settle(...args),
        ),
        renew: late(queue.renew),
        counts: late(queue.counts),
        clear: late(queue.clear),
        jobs: jobs && {
          ...jobs,
          get: (...args) =>
            link.failsReads
              ? Promise.reject(DOWN)
              : (link.readsLate ? late(jobs.get) : jobs.get)(...args),
        },
        control: late(async (change) => {
          if (link.controlTime) await sleep(link.controlTime)
          return queue.control(change)
        }),
      }
      return { ...queue, ...slow, place: link, claim: late(claim), watch }
    },
  })
}

/** A worker that has been at a backlog for half a second. `producer` is in its process, `far` is not. */
async function busyWorker(options = {}, { jobs = JOBS, open = openJobs, labels = {} } = {}) {
  const advance = useFakeClock()
  const store = memoryStore()
  const link: Untyped = { claims: [], listeners: new Set(), isFast: true }
  const far = await openJobs(undefined, { store })
  await far.addMany(range(jobs), { id: (n) => `${n}`, ...labels })
  const began: Untyped[] = []
  const handling = { time: 20, attempts: new Set() }
  const handler = async (input, { attempt }) => {
    began.push(input)
    handling.attempts.add(attempt)
    await sleep(handling.time)
  }
  const near = { store: across(store, link), heartbeat: false }
  const producer = await openJobs(undefined, near)
  const queue = await open(handler, { ...near, ...options })
  onTestFinished(async () => {
    link.isFast = true
    await advance(2 * LINK)
  })
  link.isFast = false
  await advance(500)
  /** Gives what a call resolves to, moving time on only as far as that takes. */
  async function settle(call) {
    let isOver = false
    const answer = call.finally(() => (isOver = true))
    while (!isOver) await advance(1)
    return answer
  }
  const held = async () =>
    (await far.jobs({ state: 'active', limit: 1000 })).entries
      .map(({ input }) => input)
      .filter((input) => !began.includes(input))
  const claimsAhead = () => link.claims.filter(({ ahead }) => ahead).length
  return { advance, settle, store, link, far, producer, queue, began, handling, held, claimsAhead }
}

test('the workers never wait for the link, and each job runs once and in order', async () => {
  const { advance, began, handling, held } = await busyWorker()
  const before = began.length
  await advance(1000)
  expect(began.length - before).toBe(500)
  expect((await held()).length).toBeLessThan(70)
  await advance(4000)
  expect([began, [...handling.attempts]]).toEqual([range(JOBS), [1]])
})

test.each([
  ['a small maxAttempts', { maxAttempts: 9 }],
  ['a rate of its own', { rate: { limit: 1e6, interval: 1000 } }],
])('nothing is claimed ahead under %s', async (_, options) => {
  const { began, claimsAhead } = await busyWorker(options)
  expect([began.length > 50, claimsAhead()]).toEqual([true, 0])
})

test("nothing is claimed ahead under a manager's workers", async () => {
  const manager = new QueueManager({ workers: 10 })
  onTestFinished(() => manager.shutdown({ timeout: 0 }))
  const open: Untyped = (handler, options) => manager.createJobQueue('jobs', handler, options)
  const { began, claimsAhead } = await busyWorker({}, { open })
  expect([began.length > 50, claimsAhead()]).toEqual([true, 0])
})

test('a small backlog is left to other processes', async () => {
  const { began, claimsAhead } = await busyWorker({}, { jobs: 110 })
  expect([began.length > 50, claimsAhead()]).toEqual([true, 0])
})

test('under a limit of the store it seldom asks, and gets as much done as without', async () => {
  const { advance, began, claimsAhead, queue } = await busyWorker({ fleet: { maxWorkers: 5 } })
  await advance(2500)
  expect(queue.activeWorkers).toBeLessThanOrEqual(5)
  expect(claimsAhead()).toBeLessThan(7)
  expect(began.length).toBeGreaterThan(220)
})

test('when the handlers turn slow, what was held goes back soon, in order and at no cost', async () => {
  const { advance, began, handling, held, far, claimsAhead } = await busyWorker()
  handling.time = 5000
  await advance(100)
  expect((await held()).length).toBeGreaterThan(10)
  await advance(300)
  expect(await held()).toEqual([])
  const asked = claimsAhead()
  await advance(2000)
  await far.add('wakes it', { delay: 1 })
  await advance(100)
  expect(claimsAhead()).toBe(asked)
  handling.time = 20
  await advance(5000)
  expect([began.slice(0, 600), [...handling.attempts]]).toEqual([range(600), [1]])
})

test('a job that was held for too long does not begin, even if no timer could fire meanwhile', async () => {
  const { advance, began } = await busyWorker()
  const now = performance.now.bind(performance)
  const blocked = vi.spyOn(performance, 'now').mockImplementation(() => now() + 2000)
  const before = began.length
  await advance(25)
  blocked.mockRestore()
  expect(began.length).toBe(before)
})

const STOPS = {
  'a pause of the process': ({ queue }) => Promise.resolve(queue.pause()),
  'a pause of the fleet': ({ producer }) => producer.fleet.pause(),
  'a clear': ({ producer }) => producer.clear(),
  'a shutdown': ({ queue }) => queue.shutdown(),
}

test.each(Object.keys(STOPS))(
  'once %s has resolved, nothing begins and nothing is held',
  async (name) => {
    const worker = await busyWorker()
    const { advance, settle, began, held, link, far } = worker
    expect((await held()).length).toBeGreaterThan(10)
    link.isDeaf = true
    await settle(STOPS[name](worker))
    const before = began.length
    await advance(2 * LINK)
    expect([await held(), began.length]).toEqual([[], before])
    expect((await far.stats()).waiting).toBe(name === 'a clear' ? 0 : JOBS - before)
  },
)

test('a pause gives back what it holds even while every worker is stuck', async () => {
  const { advance, queue, handling, held } = await busyWorker()
  handling.time = HOUR
  await advance(60)
  expect((await held()).length).toBeGreaterThan(10)
  queue.pause()
  await advance(0)
  expect(await held()).toEqual([])
})

test('a job that is cancelled never begins, and reads as cancelled at once', async () => {
  const { advance, settle, began, held, link, producer } = await busyWorker()
  link.isDeaf = true
  const inputs = (await held()).sort((a, b) => a - b)
  for (const input of [inputs[0], inputs.at(-1)].reverse()) {
    const job = producer.job(`${input}`)
    const hadBegun = began.includes(input)
    if (hadBegun) continue
    expect(await settle(job.cancel())).toBe(true)
    expect(await job.status()).toMatchObject({ state: 'cancelled', attempts: 0 })
    await advance(500)
    expect(began).not.toContain(input)
  }
})

test.each([
  ['a higher priority', { priority: 1 }],
  ['a new group', { group: 'small' }],
])('a job of %s is among the next that begin', async (_, options) => {
  const { advance, began, producer } = await busyWorker()
  await producer.add('urgent', options)
  const before = began.length
  await advance(200)
  expect(began.slice(before, before + 2)).toContain('urgent')
})

test('a job that is added to the back takes nothing back', async () => {
  const { advance, began, producer } = await busyWorker()
  const before = began.length
  await producer.add('ordinary')
  await advance(200)
  expect(began.length - before).toBe(100)
})

test.each([
  ['a pause', (far) => far.fleet.pause(), () => true],
  ['a cancel', (far, input) => far.job(`${input}`).cancel(), (one, input) => one === input],
])('%s by another process holds as soon as it is heard of', async (_, act, isStopped) => {
  const { advance, began, held, far } = await busyWorker()
  const input = Math.max(...(await held()))
  await act(far, input)
  await advance(0)
  const before = began.length
  await advance(500)
  expect(began.slice(before).filter((one) => isStopped(one, input))).toEqual([])
})

test('a lower maxWorkers gives back what was claimed for more', async () => {
  const { advance, queue, held } = await busyWorker()
  queue.maxWorkers = 1
  await advance(LINK)
  expect((await held()).length).toBeLessThan(2)
})

test('a claim ahead whose answer is lost strands and repeats nothing', async () => {
  const { advance, began, link, handling } = await busyWorker()
  link.losesAnswer = true
  await advance(7000)
  const repeats = link.claims.filter(({ token }, at) => token === link.claims[at - 1]?.token)
  expect(repeats).toMatchObject([{ ahead: true }])
  expect([began.toSorted((a, b) => a - b), [...handling.attempts]]).toEqual([range(JOBS), [1]])
})

test('a job with few runs left does not begin under a claim ahead', async () => {
  const { advance, store, link, far } = await busyWorker()
  const driver = await driverOf(store).open('jobs', { jobs: true })
  const { batches } = await driver.claim({
    token: 't',
    leaseTime: HOUR,
    batches: 1,
    batchSize: 1,
    max: 1,
  })
  const [record] = batches[0].records
  const history = { attempts: 25, failures: 24, crashes: 0, maxBatch: 0 }
  await driver.settle('t', [{ kind: 'release', record, history }])
  await driver.close()
  await advance(500)
  const claims = link.claims.filter(({ ids }) => ids.includes(record.id))
  expect([claims[0].ahead, claims.at(-1).ahead]).toEqual([true, undefined])
  expect(await far.job(record.id).status()).toMatchObject({ state: 'done' })
})

test('a cancel by another process gives back all that is held, before any renewal could tell', async () => {
  const { advance, handling, held, far } = await busyWorker()
  handling.time = HOUR
  await advance(60)
  const [input] = await held()
  await far.job(`${input}`).cancel()
  await advance(0)
  expect(await held()).toEqual([])
})

test('an urgent job overtakes a claim ahead that is on its way, with nothing held', async () => {
  const { advance, began, link, producer } = await busyWorker()
  await producer.add('first', { priority: 1 })
  await advance(100)
  const asked = link.claims.length
  while (!link.claims.slice(asked).some(({ ahead }) => ahead)) await advance(1)
  await producer.add('urgent', { priority: 1 })
  const before = began.length
  await advance(200)
  expect(began[before]).toBe('urgent')
})

test('nothing is claimed ahead while a call that takes jobs back is on its way', async () => {
  const { advance, link, producer, claimsAhead } = await busyWorker()
  link.controlTime = 2000
  const pausing = producer.fleet.group('other').pause()
  const asked = claimsAhead()
  await advance(1900)
  expect(claimsAhead()).toBe(asked)
  await advance(1000)
  await pausing
  expect(claimsAhead()).toBeGreaterThan(asked)
})

test.each([
  ['holds', 60],
  ['has just given back', 400],
])('a clear by another process cancels what a stuck worker %s', async (_, time) => {
  const { advance, began, handling, link, held, far } = await busyWorker()
  handling.time = 2000
  await advance(60)
  const missed = await held()
  expect(missed.length).toBeGreaterThan(10)
  link.hints = []
  await far.clear()
  await far.add('after')
  const before = began.length
  await advance(time - 60)
  for (const tell of link.hints.splice(0)) tell()
  link.hints = undefined
  await advance(5000)
  expect(began.slice(before)).toEqual(['after'])
  expect(await far.job(`${missed[0]}`).status()).toMatchObject({ state: 'cancelled', attempts: 0 })
})

test.each([0, 10, 20])(
  'a busy worker begins no job once it has heard of a clear, %i ms into a claim',
  async (time) => {
    const { advance, began, far, link } = await busyWorker()
    link.readsLate = true
    await advance(time)
    await far.clear()
    await advance(0)
    const before = began.length
    await far.add('after')
    await advance(1000)
    expect(began.slice(before)).toEqual(['after'])
    expect((await far.jobs({ state: 'done', limit: 1000 })).entries).toHaveLength(before + 1)
  },
)

test("another process's clear of a group leaves the other jobs that are held", async () => {
  const { advance, began, handling, held, far } = await busyWorker()
  handling.time = 1000
  await advance(60)
  expect((await held()).length).toBeGreaterThan(10)
  await far.fleet.group('other').clear()
  handling.time = 20
  await advance(6000)
  expect(began).toEqual(range(JOBS))
})

test.each([0, 900])(
  'late news of a clear leaves later jobs, with the wall clock %i ms ahead',
  async (step) => {
    const { advance, began, link, held, far } = await busyWorker()
    vi.setSystemTime(Date.now() + step)
    link.hints = []
    await far.clear()
    const [clearHints, added] = [link.hints, range(JOBS).map((n) => JOBS + n)]
    link.hints = undefined
    await far.addMany(added)
    await advance(500)
    expect((await held()).length).toBeGreaterThan(10)
    for (const tell of clearHints) tell()
    await advance(6000)
    expect(began.filter((input) => input >= JOBS)).toEqual(added)
  },
)

/** A worker that holds jobs of the group `g`, and begins no other for two seconds. */
async function stuckWorker() {
  const worker = await busyWorker({}, { labels: { group: 'g' } })
  const { advance, began, handling, held, link } = worker
  handling.time = 2000
  await advance(60)
  expect((await held()).length).toBeGreaterThan(10)
  const before = began.length
  const tell = (hint) => {
    for (const listener of link.listeners) listener(hint)
  }
  const laterJobs = () => advance(5000).then(() => began.slice(before))
  return { ...worker, tell, laterJobs }
}

test.each(['values', 'reset'])('a clear that was missed is found at the hint %s', async (hint) => {
  const { link, far, tell, laterJobs } = await stuckWorker()
  link.isDeaf = true
  await far.clear()
  tell(hint)
  expect(await laterJobs()).toEqual([])
})

test('a clear reaches jobs that could not go back when it was heard of', async () => {
  const { advance, link, far, laterJobs } = await stuckWorker()
  link.failsSettles = true
  await far.clear()
  await advance(500)
  link.failsSettles = false
  expect(await laterJobs()).toEqual([])
})

test('a clear that the store kept a worker from following is followed at the next hint', async () => {
  const { advance, link, far, tell, laterJobs } = await stuckWorker()
  link.failsReads = true
  await far.clear()
  await advance(200)
  link.failsReads = false
  tell('values')
  expect(await laterJobs()).toEqual([])
})

test("a group's clear holds though its jobs went back for the news of another's", async () => {
  const { advance, store, far, laterJobs } = await stuckWorker()
  const announcing = gate()
  const slow = tappedJobs(store, (jobs) => ({
    write: (write) => announcing.opened.then(() => jobs.write(write)),
  }))
  const clearing = (await openJobs(undefined, { store: slow })).fleet.group('g').clear()
  await advance(0)
  await far.fleet.group('other').clear()
  await advance(200)
  announcing.open()
  await clearing
  expect(await laterJobs()).toEqual([])
})

test("two clears at once do not take each other's announcement for an old one", async () => {
  const { store, link, far, tell, laterJobs } = await stuckWorker()
  link.isDeaf = true
  const jobs = await jobDriverOf(store)
  const old = (group) => ({ space: 'clears', name: `group:${group}`, text: `${Date.now() - HOUR}` })
  await jobs.write({ put: ['g', 'other', 'past'].map(old) })
  await Promise.all(['g', 'other'].map((group) => far.fleet.group(group).clear()))
  tell('values')
  expect(await laterJobs()).toEqual([])
  await far.clear()
  const { entries } = await jobs.values('clears', { limit: 10 })
  expect(entries.map(({ name }) => name)).toEqual(['group:g', 'group:other', 'queue'])
})

test('a clear is found behind those of a thousand groups', async () => {
  const { store, link, far, tell, laterJobs } = await stuckWorker()
  link.isDeaf = true
  const put = range(1000).map((n) => ({
    space: 'clears',
    name: `group:${n}`,
    text: `${Date.now()}`,
  }))
  await (await jobDriverOf(store)).write({ put })
  await far.clear()
  tell('values')
  expect(await laterJobs()).toEqual([])
})

test('a clear holds after the wall clock has stepped back a little', async () => {
  const { far, laterJobs } = await stuckWorker()
  vi.setSystemTime(Date.now() - 900)
  await far.clear()
  expect(await laterJobs()).toEqual([])
})

test('jobs that go back while a claim ahead is on its way keep their order', async () => {
  const { advance, began, link, queue } = await busyWorker()
  const asked = link.claims.length
  while (!link.claims.slice(asked).some(({ ahead }) => ahead)) await advance(1)
  queue.pause()
  await advance(4 * LINK)
  queue.resume()
  await advance(500)
  expect(began).toEqual(range(began.length))
})
