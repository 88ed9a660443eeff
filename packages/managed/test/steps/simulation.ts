// Plays a program in memory on a fake clock, with one fault at a chosen boundary.
import { vi } from 'vitest'
import type { JobDriver } from '../../src/drivers/contract/jobs.js'
import { type Job, memoryStore, openJobQueue, type Store, StoreError } from '../../src/index.js'
import { sleep } from '../support/fake-clock.js'
import { turn } from '../support/harness.js'
import { tapped } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'
import { type Host, Interpreter } from './interpreter.js'
import { nodesOf, type Outcome, type Program, TICK } from './programs.js'

const QUEUES = ['jobs', 'parts']
const LEASE_TIME = 600
/** No program takes so long. */
const LONGEST = 40 * TICK
/** The calls that change the store. There is a boundary before each, and one before its answer. */
const WRITES = ['add', 'claim', 'settle', 'write', 'cancel', 'follow']
const READS = ['renew', 'counts', 'get', 'values', 'list', 'prune']

/**
 * - `crash`: the process makes no further call, and another starts.
 * - `freeze`: its calls and their answers are held until another has long had its leases.
 * - `shutdown`: it shuts down at once, and another starts.
 * - `error`: one call fails, before or after it has taken effect.
 */
export type FaultKind = 'crash' | 'freeze' | 'shutdown' | 'error'

export interface Played {
  outcome: Outcome | undefined
  boundaries: string[]
  violations: string[]
}

class Process implements Host {
  state: Host['state'] = 'running'
  #thawed: Promise<unknown> | undefined
  readonly #queues: Promise<Untyped[]>
  readonly #world: World

  constructor(world: World) {
    this.#world = world
    const { maxWorkers } = world.program
    const store = tapped(world.store, (queue) => ({
      ...this.#guarded(queue),
      jobs: { ...(queue.jobs as JobDriver), ...this.#guarded(queue.jobs) },
      watch: (listener) => queue.watch((hint) => this.state !== 'dead' && listener(hint)),
    }))
    const handler = world.interpreter.handlerIn(this)
    const onError = (error) => this.state === 'running' && world.errors.push(error)
    const options = { store, maxWorkers, leaseTime: LEASE_TIME, retryDelay: 0, onError }
    this.#queues = Promise.all(QUEUES.map((name) => openJobQueue(name, handler, options)))
  }

  boundary(what: string, isCall = false): void {
    const kind = this.#world.faultAt(what)
    if (kind === undefined) return
    if (kind === 'error') {
      if (isCall) throw unavailable()
      return
    }
    if (kind === 'crash') this.state = 'dead'
    if (kind === 'freeze') {
      this.state = 'frozen'
      this.#thawed = sleep(4 * LEASE_TIME).then(() => {
        this.state = 'thawed'
      })
    } else {
      void this.stop()
    }
    this.#world.processes.push(new Process(this.#world))
  }

  async stop(): Promise<void> {
    await Promise.all((await this.#queues).map((queue) => queue.shutdown({ timeout: 0 })))
  }

  #guarded(driver) {
    const names = [...WRITES, ...READS].filter((name) => name in driver)
    const guard =
      (name: string) =>
      async (...args) => {
        const pass = (when: string) => {
          this.#world.activity++
          if (WRITES.includes(name)) this.boundary(`${when} ${name}`, true)
          if (this.state === 'dead') throw unavailable()
        }
        pass('before')
        if (this.state === 'frozen') await this.#thawed
        // Across a connection, an answer that was on its way comes before the news of a lost lease.
        if (this.state === 'thawed' && name === 'renew') await sleep(5)
        const answer = await driver[name](...args)
        pass('after')
        if (this.state === 'frozen') await this.#thawed
        return answer
      }
    return Object.fromEntries(names.map((name) => [name, guard(name)]))
  }
}

class World {
  readonly store: Store = memoryStore()
  readonly processes: Process[] = []
  readonly boundaries: string[] = []
  readonly errors: Error[] = []
  readonly interpreter: Interpreter
  activity = 0

  constructor(
    readonly program: Program,
    readonly fault?: { kind: FaultKind; at: number },
  ) {
    this.interpreter = new Interpreter(program)
  }

  faultAt(boundary: string): FaultKind | undefined {
    return this.boundaries.push(boundary) - 1 === this.fault?.at ? this.fault.kind : undefined
  }

  /** Moves from timer to timer, each time once nothing happens any more without one. */
  async runUntil(isOver: () => boolean): Promise<void> {
    for (;;) {
      for (let quiet = 0; quiet < 4; quiet++) {
        const before = this.activity + this.interpreter.activity
        await turn()
        if (this.activity + this.interpreter.activity > before) quiet = -1
        if (this.activity > 100_000) throw new Error('It calls the store without end')
      }
      if (isOver()) return
      vi.advanceTimersToNextTimer()
    }
  }

  async runFor(ms: number, isOver = () => false): Promise<void> {
    let isUp = false
    const timer = setTimeout(() => (isUp = true), ms)
    await this.runUntil(() => isUp || isOver())
    clearTimeout(timer)
  }
}

/** Needs a fake clock. */
export async function play(program: Program, fault?: World['fault']): Promise<Played> {
  const world = new World(program, fault)
  const { interpreter } = world
  const { violations } = interpreter
  const clients = await Promise.all(
    QUEUES.map((name) => openJobQueue(name, undefined, { store: world.store })),
  )
  const job = await clients[0].add('root')
  for (const { topic, tick, data } of program.messages) {
    if (tick < 0) await job.send(topic, data)
    else setTimeout(() => job.send(topic, data), tick * TICK)
  }
  world.processes.push(new Process(world))
  if (program.awayUntil) {
    setTimeout(() => world.processes[0].stop(), TICK / 2)
    setTimeout(() => world.processes.push(new Process(world)), program.awayUntil * TICK)
  }
  const outcome = await runToEnd(world, job, clients)
  checkCalls(world)

  const counts = await Promise.all(clients.map((client) => client.stats()))
  if (counts.some(({ dead }) => dead > 0)) {
    const mustSucceed = interpreter.mend() || outcome?.ok
    if (!program.retriesAll) await job.retry()
    else for (const client of clients.toReversed()) await client.retryDead()
    const again = await runToEnd(world, job, clients)
    if (!again || (mustSucceed && !again.ok)) violations.push(`A retry gave ${again?.value}`)
  }
  const strange = world.errors.filter(({ message }) => !/^(Passing|n\d[.\d]*)$/.test(message))
  if (!fault) violations.push(...strange.map(({ message }) => `onError was told: ${message}`))

  const boundaries = [...world.boundaries]
  let isClosed = false
  const closing = [...world.processes.map((one) => one.stop()), ...clients.map((c) => c.shutdown())]
  void Promise.all(closing).then(() => (isClosed = true))
  await world.runFor(TICK, () => isClosed)
  if (!isClosed) violations.push('A shutdown did not end')
  vi.clearAllTimers()
  return { outcome, boundaries, violations }
}

/** Runs until the job and all its descendants have ended. Undefined if the job does not. */
async function runToEnd(world: World, job: Job, clients: Untyped[]): Promise<Outcome | undefined> {
  const start = Date.now()
  let outcome: Outcome | undefined
  const end = (ok: boolean, value: unknown) => {
    outcome = { ok, value, tick: Math.floor((Date.now() - start) / TICK) }
  }
  job.result().then(
    (value) => end(true, value),
    (error) => end(false, error.message),
  )
  await world.runFor(LONGEST, () => outcome !== undefined)

  const isAnyLeft = async () =>
    (await Promise.all(clients.map((client) => client.stats()))).some(
      ({ waiting, delayed, active, blocked }) => waiting + delayed + active + blocked > 0,
    )
  // The children of a dead job go on to their own ends. Those of any other are cancelled at once.
  const mayGoOn = nodesOf(world.program.root).some((node) => 'givesUp' in node && node.givesUp)
  for (let left = mayGoOn ? LONGEST : 1; left > 0 && (await isAnyLeft()); left -= TICK) {
    await world.runFor(mayGoOn ? TICK : TICK / 4)
  }
  if (await isAnyLeft()) world.interpreter.violations.push('A job is left that has not ended')
  return outcome
}

/** A fault repeats at most the try that was running. */
function checkCalls({ interpreter, fault }: World): void {
  for (const [node, count] of interpreter.calls) {
    const most = node.kind === 'limited' ? node.maxAttempts : node.failures + 1
    // A try that a shutdown aborts is no failure, so even a limited step has another.
    const isExcused = fault && (node.kind === 'step' || fault.kind === 'shutdown')
    if (count > most + (isExcused ? 1 : 0)) {
      interpreter.violations.push(`${node.name} ran ${count} times`)
    }
  }
}

function unavailable(): Error {
  return new StoreError('ERR_STORE_UNAVAILABLE', 'The store is away')
}
