import fc from 'fast-check'
import { expect, it, onTestFinished, vi } from 'vitest'
import { SharedPool, type VirtualContext } from '../src/index.js'
import { quiet, type Status, track } from './gates.js'
import { ModelPool, ModelTask } from './model.js'

const TIMEOUT = 10
const named = (name: string) => expect.objectContaining({ name })

const WEIGHTS = {
  ...{ submit: 14, run: 6, nest: 8, spawn: 6, finish: 12, fail: 4, abort: 4, tick: 3, resize: 3 },
  ...{ close: 2, cancel: 1, closeAll: 0.5, cancelAll: 0.5 },
}
const command = fc.record({
  name: fc.oneof(
    ...Object.entries(WEIGHTS).map(([name, weight]) => ({
      arbitrary: fc.constant(name as keyof typeof WEIGHTS),
      weight: weight * 2,
    })),
  ),
  target: fc.nat(30),
  timeout: fc.constantFrom(undefined, undefined, TIMEOUT),
  priority: fc.nat(1),
  /** Whether it comes in the same tick as the command before. */
  hurried: fc.boolean(),
})
const poolOptions = fc.record({
  mode: fc.constantFrom('fail-fast', 'tolerant'),
  limit: fc.constantFrom(Infinity, 1, 2),
  share: fc.constantFrom(1, 3),
  capacity: fc.constantFrom(Infinity, 0, 1),
})
type Generated<A> = A extends fc.Arbitrary<infer Value> ? Value : never

async function play(
  workers: number,
  options: Generated<typeof poolOptions>[],
  commands: Generated<typeof command>[],
): Promise<void> {
  vi.clearAllTimers()
  const shared = new SharedPool({ workers })
  const sharedWait = track(shared.wait())
  let sharedEnd: Status = 'pending'
  const pools = options.map((own) => {
    const controller = new AbortController()
    const real = shared.createVirtualPool({ ...own, signal: controller.signal })
    return { real, model: new ModelPool(own), wait: track(real.wait()), controller, ...own }
  })
  const promises = new Map<ModelTask, { status: Status }>()
  const started: ModelTask[] = []
  const faults: string[] = []
  const active = () => pools.reduce((sum, { model }) => sum + model.active, 0)
  const running = () => started.filter((task) => task.state === 'running')

  const bodyOf = (task: ModelTask) => (ctx: VirtualContext) => {
    const { pool } = task
    if (task.state !== 'waiting') faults.push('started twice, or after it was dropped')
    const rivals = pool.waiting.filter((other) => other.kind !== 'nest')
    const next = rivals.find((other) => other.terms.priority === 1) ?? rivals[0]
    if (task.kind !== 'nest' && task !== next) faults.push('started out of turn')
    const before = active()
    task.state = 'running'
    started.push(task)
    // A child may take over a slot that its parent has held since before the limit was lowered.
    const allowed = task.kind === 'nest' ? Math.max(workers, before + 1) : workers
    if (active() > allowed || pool.active > pool.options.limit) faults.push('above the limit')
    return task.body.run(ctx)
  }

  function settle(task: ModelTask, failed: boolean): Promise<void> {
    const error = new Error(`task ${started.indexOf(task)}`)
    task.settle(failed ? { error } : { value: error }, named('CancelledError'))
    return failed ? task.body.fail(error) : task.body.finish(error)
  }

  async function apply({ name, target, timeout, priority }: Generated<typeof command>) {
    const pick = <T>(from: T[]) => from[target % from.length]
    const { real, model, controller } = pick(pools) as (typeof pools)[number]
    const busy = pick(running())
    if (name === 'submit' || name === 'run') {
      const task = new ModelTask(model, name, { timeout, priority })
      if (model.stopped) task.abort(model.stopped.error)
      else if (model.closed) task.abort(named('VirtualPoolClosedError'))
      const terms = { ...task.terms, signal: task.controller.signal }
      const refused = task.aborted
      const promise = track(real[name](bodyOf(task), terms))
      promises.set(task, promise)
      if (!refused) return
      await quiet()
      expect(promise.status).toEqual(task.outcome)
    } else if (name === 'spawn' && busy) {
      const task = new ModelTask(busy.pool, name, { priority: 0 })
      if (busy.pool.stopped) task.abort(undefined)
      expect(busy.body.ctx?.submit({ run: bodyOf(task) })).toBe(!busy.pool.stopped)
    } else if (name === 'nest' && busy && !busy.aborted) {
      const task = new ModelTask(busy.pool, name, { timeout, priority })
      busy.children.push(task)
      const ctx = busy.body.ctx as VirtualContext
      promises.set(task, track(ctx.run(bodyOf(task), { timeout, signal: task.controller.signal })))
    } else if ((name === 'finish' || name === 'fail') && busy) {
      await settle(busy, name === 'fail')
    } else if (name === 'abort') {
      const task = pick([...promises.keys()].filter((task) => task.state !== 'over'))
      task?.abort('own')
      task?.controller.abort('own')
    } else if (name === 'tick') {
      for (const task of started) task.timeOut(named('TimeoutError'))
      vi.advanceTimersByTime(TIMEOUT)
    } else if (name === 'resize') {
      workers = 1 + (target % 4)
      shared.workers = workers
    } else if (name === 'close') {
      model.closed = true
      real.close()
    } else if (name === 'cancel') {
      model.stop('cancel')
      if (priority) controller.abort('cancel')
      else real.cancel('cancel')
    } else if (name === 'closeAll') {
      for (const pool of pools) pool.model.closed = true
      if (sharedEnd === 'pending') sharedEnd = { value: undefined }
      shared.close()
    } else if (name === 'cancelAll') {
      for (const pool of pools) pool.model.stop('all')
      sharedEnd = { error: 'all' }
      shared.cancel('all')
    }
  }

  const settledWaits = new Set<object>()
  function checkWait(wait: { status: Status }, expected: Status): void {
    // A wait that has resolved stays so, though a cancel follows.
    if (!settledWaits.has(wait)) expect(wait.status).toEqual(expected)
    if (expected !== 'pending') settledWaits.add(wait)
  }

  async function compare(): Promise<void> {
    const idles = pools.map(({ real }) => track(real.idle()))
    await quiet()
    expect(idles.map(({ status }) => status)).toEqual(pools.map(({ model }) => model.idleOutcome))
    expect(faults).toEqual([])
    expect(shared.active).toBe(active())
    checkWait(sharedWait, pools.every(({ model }) => model.idle) ? sharedEnd : 'pending')
    for (const { real, model, wait, capacity } of pools) {
      const { waiting, errors, options } = model
      const firstError = options.mode === 'fail-fast' ? errors[0] : undefined
      expect([real.active, real.waiting]).toEqual([model.active, waiting.length])
      expect([real.errors, real.firstError]).toEqual([errors, firstError])
      checkWait(wait, model.outcome)
      const mayStart = waiting.length > 0 && model.active < options.limit && active() < workers
      expect(mayStart, 'a worker idles').toBe(false)
      const submits = waiting.filter((task) => task.kind === 'submit')
      const blocked = submits.filter((task) => promises.get(task)?.status === 'pending').length
      expect(submits.length - blocked).toBeLessThanOrEqual(capacity)
      expect(blocked).toBeLessThanOrEqual(Math.max(0, waiting.length - capacity))
    }
    for (const [task, { status }] of promises) {
      if (task.kind !== 'submit') expect(status).toEqual(task.outcome)
      else if (task.state !== 'waiting') expect(status).not.toBe('pending')
    }
    for (const task of running()) expect(task.body.ctx?.signal.aborted).toBe(task.aborted)
  }

  for (const next of commands) {
    // If a closed pool drains and is cancelled in one tick, either outcome of its wait is right.
    const racy = next.name.startsWith('cancel') && pools.some(({ model }) => model.closed)
    if (racy || !next.hurried) await compare()
    await apply(next)
  }
  await apply({ name: 'closeAll', target: 0, timeout: undefined, priority: 0, hurried: false })
  for (let [task] = running(); task; [task] = running()) await settle(task, false)
  await compare()
  expect([sharedWait.status === 'pending', vi.getTimerCount()]).toEqual([false, 0])
}

it('holds the limits, the order, the failure policy and every promise, in any interleaving', () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 4 }),
    fc.array(poolOptions, { minLength: 1, maxLength: 3 }),
    fc.array(command, { maxLength: 70, size: 'max' }),
    play,
  )
  return fc.assert(property, { seed: 1, numRuns: 300 })
})
