// Random histories of the public calls, against what the manual says of keys, updates and expiry.
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test, vi } from 'vitest'
import { Dice } from '../model/dice.js'
import { gate, HOUR, onEachStore, range, storeOf, turn } from '../support/harness.js'
import { openJobs, tapped } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

const KEYS = ['a', 'b', 'c']
const key = ({ k }) => k
const hasEnded = ({ state }) => ['done', 'dead', 'cancelled'].includes(state)

interface Job {
  id: string
  k: string
  v: number
  state: string
  priority: number
  isDelayed: boolean
  hasBegun: boolean
  isCancelling?: boolean
  isExpired?: boolean
}

/** A queue with a free worker for every job. */
class Model {
  jobs: Job[] = []
  isPaused = false
  /** The latest job that has had each key. */
  readonly #latest = new Map<string, Job>()

  /** Gives the job whose input it replaces, if there is one. */
  add(id: string, k: string, v: number, isDelayed: boolean): Job | undefined {
    const unbegun = this.live(k).find(({ hasBegun }) => !hasBegun)
    if (unbegun) return Object.assign(unbegun, { v, isExpired: false })
    const job = { id, k, v, state: 'blocked', priority: 0, isDelayed, hasBegun: false }
    this.jobs.push(job)
    this.#latest.set(k, job)
    return undefined
  }

  update(job: Job, isDelayed: boolean, priority: number): boolean {
    if (job.state !== 'waiting' && job.state !== 'delayed') return false
    Object.assign(job, { state: isDelayed ? 'delayed' : 'waiting', priority })
    return true
  }

  cancel(job: Job): boolean {
    if (hasEnded(job)) return false
    if (job.state === 'blocked') this.#latest.set(job.k, this.live(job.k)[0])
    if (job.state === 'active') job.isCancelling = true
    else job.state = 'cancelled'
    return true
  }

  clear(): void {
    for (const job of this.jobs.toReversed()) if (job.state !== 'active') this.cancel(job)
  }

  retry(job: Job): boolean {
    if (job.state !== 'dead' || this.#latest.get(job.k) !== job) return false
    job.state = 'waiting'
    return true
  }

  remove(job: Job): boolean {
    if (hasEnded(job)) this.jobs = this.jobs.filter((other) => other !== job)
    return hasEnded(job)
  }

  /** Does what needs no call. */
  advance(): void {
    for (const k of KEYS) {
      const [job] = this.live(k)
      if (job?.state === 'blocked') job.state = job.isDelayed ? 'delayed' : 'waiting'
      if (job?.state !== 'waiting' || this.isPaused) continue
      if (job.isExpired) job.state = 'cancelled'
      else Object.assign(job, { state: 'active', hasBegun: true })
    }
  }

  live(k: string): Job[] {
    return this.jobs.filter((job) => job.k === k && !hasEnded(job))
  }
}

/** Every call is awaited, and then all jobs must come to stand as the model has them. */
async function followModel(where, dice: Dice, steps: number) {
  const model = new Model()
  const running = new Map<string, { v: number; end(how: string): void }>()
  const worker = await openJobs(
    async ({ v }, ctx) => {
      const { open, opened } = gate()
      running.set(ctx.id, { v, end: open })
      const how = await opened
      if (how === 'dead') ctx.fail(new Error('No'))
      if (how === 'delayed') ctx.retry({ delay: HOUR })
    },
    { ...where, key, group: key },
  )
  const queues = [worker, await openJobs(undefined, { ...where, key, group: key })]

  async function add(queue, v: number) {
    const [k, isDelayed] = [dice.pick(KEYS), dice.oneIn(4)]
    // Only a pause makes it sure that a job's turn comes too late.
    const expires = model.isPaused && !isDelayed && model.live(k).length === 0
    const expiresIn = expires ? 1 : dice.pick([undefined, HOUR])
    const { id, added } = await queue.add({ k, v }, { delay: isDelayed ? HOUR : 0, expiresIn })
    const replaced = model.add(id, k, v, isDelayed)
    if (expires) {
      model.live(k)[0].isExpired = true
      await sleep(5)
    }
    expect({ id, added }).toEqual({ id: replaced?.id ?? id, added: !replaced })
  }
  function end() {
    const job = dice.pick(model.jobs.filter(({ state }) => state === 'active'))
    if (!job) return
    const how = dice.pick(['done', 'dead', 'delayed'])
    running.get(job.id)?.end(how)
    running.delete(job.id)
    job.state = job.isCancelling ? 'cancelled' : how
  }
  async function change(queue, job: Job) {
    const handle = queue.job(job.id)
    const call = dice.pick(['update', 'update', 'cancel', 'cancel', 'retry', 'retry', 'remove'])
    if (call !== 'update') return expect(await handle[call]()).toBe(model[call](job))
    const [isDelayed, priority] = [dice.oneIn(3), dice.below(3)]
    const updated = await handle.update({ delay: isDelayed ? HOUR : 0, priority })
    expect(updated).toBe(model.update(job, isDelayed, priority))
  }
  async function operate(queue) {
    if (dice.oneIn(3)) {
      model.clear()
      return queue.clear()
    }
    model.isPaused = !model.isPaused
    await queue.fleet[model.isPaused ? 'pause' : 'resume']()
  }
  async function compare() {
    const statuses = await Promise.all(model.jobs.map(({ id }) => worker.job(id).status()))
    expect(statuses.map((each) => [each?.state, each?.input.v, each?.priority])).toEqual(
      model.jobs.map(({ state, v, priority }) => [state, v, priority]),
    )
    const active = model.jobs.filter(({ state }) => state === 'active')
    expect([...running].map(([id, { v }]) => [id, v]).sort()).toEqual(
      active.map(({ id, v }) => [id, v]).sort(),
    )
  }

  for (const step of range(steps)) {
    const queue = dice.pick(queues)
    const job = dice.pick(model.jobs.slice(-6))
    const choice = dice.below(16)
    if (choice < 6 || !job) await add(queue, step)
    else if (choice < 9) end()
    else if (choice < 14) await change(queue, job)
    else await operate(queue)
    model.advance()
    await vi.waitFor(compare, { timeout: 10_000, interval: 1 })
  }
}

/** A store as a process sees it that may die before or after any write of the slow way. */
function unreliable(store, dice: Dice) {
  const dying =
    (call) =>
    async (...terms) => {
      if (dice.oneIn(3)) await turn()
      if (dice.oneIn(20)) throw new Error('Killed')
      const answer = await call(...terms)
      if (dice.oneIn(20)) throw new Error('Killed')
      return answer
    }
  return tapped(store, ({ jobs }: Untyped) => ({
    jobs: {
      ...jobs,
      write: dying(jobs.write),
      cancel: dying(jobs.cancel),
      follow: dying(jobs.follow),
    },
  }))
}

/** Producers add, cancel, clear and retry at once, while two workers run, fail and retry. */
async function race(where, dice: Dice, steps: number) {
  const running = new Set<string>()
  const overlaps: string[] = []
  const lastDone = new Map<string, number>()
  let mayFail = true
  const handler = async ({ k, v }, ctx) => {
    if (running.has(k)) overlaps.push(k)
    running.add(k)
    await sleep(dice.below(8))
    running.delete(k)
    if (mayFail && dice.oneIn(5)) ctx.fail(new Error('No'))
    if (mayFail && dice.oneIn(5)) throw new Error('Again')
    lastDone.set(k, v)
  }
  const [worker] = await Promise.all(range(2).map(() => openJobs(handler, { ...where, key })))
  const produce = async () => {
    const queue = await openJobs(undefined, { store: unreliable(storeOf(where), dice), key })
    const act = async () => {
      const job = await queue.add({ k: dice.pick(KEYS), v: 0 })
      if (dice.oneIn(3)) await job.cancel()
      if (dice.oneIn(8)) await queue.retryDead()
      if (dice.oneIn(30)) await queue.clear()
    }
    for (const _ of range(steps)) {
      await act().catch((error) => expect(error.message).toBe('Killed'))
      await turn()
    }
  }
  await Promise.all(range(3).map(produce))

  mayFail = false
  await worker.fleet.pause()
  await worker.addMany(KEYS.map((k) => ({ k, v: 1 })))
  for (const k of KEYS) expect((await worker.add({ k, v: 2 })).added).toBe(false)
  await worker.fleet.resume()
  await worker.flush()
  expect(overlaps).toEqual([])
  expect(Object.fromEntries(lastDone)).toEqual({ a: 2, b: 2, c: 2 })
}

const SEEDS = Number(process.env.MODEL_SEEDS ?? 6)

for (const [stores, seeds] of [
  [['memory'], range(SEEDS)],
  [['level', 'redis', 'postgres'], range(Math.ceil(SEEDS / 6))],
] as [string[], number[]][]) {
  onEachStore((place) => {
    test.each(seeds)('keyed jobs follow the model (seed %i)', (seed) =>
      followModel(place(), new Dice(seed), 100),
    )
    test.each(seeds)(
      'whoever races or dies, no key runs twice at once or misses its last change (seed %i)',
      (seed) => race(place(), new Dice(seed), 60),
    )
  }, stores)
}
