import fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { err, ok, type Result, ResultPool, type TaskContext } from '../../src/index.js'
import { gate, quiet } from './gates.js'

const TIMEOUT = 10

const which = fc.nat(20)
const command = fc.oneof(
  { weight: 9, arbitrary: fc.tuple(fc.constant('go'), fc.boolean(), fc.nat(1)) },
  { weight: 6, arbitrary: fc.tuple(fc.constantFrom('return', 'return', 'throw', 'err'), which) },
  { weight: 6, arbitrary: fc.tuple(fc.constantFrom('nest', 'abort', 'tick', 'read'), which) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('resize', 'misuse', 'read'), which) },
  { weight: 1, arbitrary: fc.tuple(fc.constantFrom('cancel', 'setSignal', 'setSignal'), which) },
)
const scenario = fc.record({
  limit: fc.integer({ min: 1, max: 3 }),
  cancelOnError: fc.boolean(),
  // With a buffer the results are streamed, and without one they are awaited.
  buffer: fc.option(fc.nat(2), { nil: undefined, freq: 2 }),
  /** Whether a stream's reader leaves after the last command, or reads to the end. */
  leaves: fc.boolean(),
  commands: fc.array(command, { maxLength: 60, size: 'max' }),
})
type Scenario = typeof scenario extends fc.Arbitrary<infer S> ? S : never

interface Call {
  state: 'waiting' | 'running' | 'over'
  priority: number
  timed: boolean
  aborted: boolean
  controller: AbortController
  end: ReturnType<typeof gate<unknown>>
  ctx?: TaskContext
  /** What `go` has resolved with. */
  answer?: boolean
  expected?: unknown
}

/** Plays the commands on a pool and on a plain model of the contract, and compares them. */
async function play({ limit, cancelOnError, buffer, leaves, commands }: Scenario): Promise<void> {
  vi.clearAllTimers()
  let outer = new AbortController()
  const pool = new ResultPool({ limit, cancelOnError, signal: outer.signal })
  const calls: Call[] = []
  const finished: unknown[] = []
  const read: Result<unknown>[] = []
  const faults: string[] = []
  let [failed, asked] = [0, 0]
  let cause: unknown

  const producer = gate()
  const streamed = buffer !== undefined
  const stream = streamed ? pool.stream(() => producer.promise, { buffer }) : undefined
  const reader = stream?.[Symbol.asyncIterator]()
  const inState = (state: Call['state']) => calls.filter((call) => call.state === state)
  const heldBack = () => streamed && finished.length - asked > buffer

  function abort(call: Call, reason: unknown): void {
    call.aborted = true
    if (call.state !== 'waiting') return
    call.state = 'over'
    call.expected = err(expect.objectContaining({ name: 'CancelledError', cause: reason }))
  }
  function cancel(reason: unknown): void {
    cause ??= reason
    for (const call of calls) if (call.state !== 'over') abort(call, cause)
  }
  function yieldResult(call: Call, result: Result<unknown, unknown>): void {
    if (call.expected) return
    call.expected = result
    finished.push(result)
    if (result.ok) return
    failed++
    if (cancelOnError && !call.aborted) cancel(result.error)
  }
  function add(timed: boolean, priority: number): Call {
    const controller = new AbortController()
    const call: Call = {
      state: 'waiting',
      priority,
      timed,
      aborted: false,
      controller,
      end: gate(),
    }
    calls.push(call)
    return call
  }
  const started: Call[] = []
  function start(call: Call, ctx: TaskContext): Promise<unknown> {
    const waiting = inState('waiting')
    const next = waiting.find((other) => other.priority === 1) ?? waiting[0]
    if (call !== next) faults.push('started out of turn, twice, or after it was dropped')
    if (inState('running').length >= limit) faults.push('started above the limit')
    if (heldBack()) faults.push('started while the reader lagged')
    call.state = 'running'
    call.ctx = ctx
    started.push(call)
    return call.end.promise
  }
  async function settle(call: Call, how: string): Promise<void> {
    const outcome = new Error(`call ${calls.indexOf(call)}`)
    call.state = 'over'
    yieldResult(call, how === 'return' ? ok(outcome) : err(outcome))
    if (how === 'throw') call.end.fail(outcome)
    else call.end.open(how === 'err' ? err(outcome) : outcome)
    await quiet()
  }
  const take = () => reader?.next().then((step) => step.done || read.push(step.value))

  for (const [name, argument, priority = 0] of commands) {
    // A cancelled stream ends once it is idle, and that is the end of the pool's life.
    if (streamed && cause && inState('running').length === 0) break
    const pick = (from: Call[]) => from[Number(argument) % from.length]
    const running = pick(inState('running'))
    if (name === 'go') {
      const call = add(argument === true, priority)
      if (cause) abort(call, cause)
      const timeout = call.timed ? TIMEOUT : undefined
      const options = { signal: call.controller.signal, timeout, priority }
      pool.go((ctx) => start(call, ctx), options).then((answer) => Object.assign(call, { answer }))
    } else if (name === 'misuse') {
      const call = Object.assign(add(false, 0), { state: 'over', answer: false })
      yieldResult(call, err(expect.any(TypeError)))
      pool.go(undefined as never)
    } else if (name === 'nest' && running && !running.aborted) {
      const child = vi.fn()
      running.ctx?.run(child)
      await quiet()
      expect(child).toHaveBeenCalledOnce()
    } else if (name === 'abort') {
      const call = pick(calls.filter((call) => call.state !== 'over'))
      if (call) abort(call, 'own')
      call?.controller.abort('own')
    } else if (name === 'tick') {
      for (const call of started) {
        if (call.state !== 'running' || !call.timed || call.aborted) continue
        yieldResult(call, err(expect.objectContaining({ name: 'TimeoutError' })))
        call.aborted = true
      }
      vi.advanceTimersByTime(TIMEOUT)
    } else if (name === 'read' && streamed) {
      asked++
      take()
    } else if (name === 'resize') {
      limit = 1 + (Number(argument) % 3)
      pool.limit = limit
    } else if (name === 'cancel') {
      cancel('cancel')
      if (Number(argument) % 2) outer.abort('cancel')
      else pool.cancel('cancel')
    } else if (name === 'setSignal' && !(streamed && cause)) {
      cancel(expect.objectContaining({ name: 'CancelledError' }))
      cause = undefined
      const previous = outer
      outer = new AbortController()
      pool.setSignal(outer.signal)
      previous.abort('no longer followed')
    } else if (running && ['return', 'throw', 'err'].includes(name)) {
      await settle(running, name)
    }
    await quiet()

    const [active, waiting] = [inState('running').length, inState('waiting').length]
    expect(faults).toEqual([])
    expect(pool).toMatchObject({ active, waiting, failed, total: calls.length })
    expect(pool.cause).toEqual(cause)
    expect(waiting > 0 && active < limit && !heldBack(), 'a slot idles').toBe(false)
    expect(read).toEqual(finished.slice(0, asked))
    expect(calls.map((call) => call.answer)).toEqual(
      calls.map((call) => (call.state === 'waiting' ? undefined : started.includes(call))),
    )
    for (const call of inState('running')) expect(call.ctx?.signal.aborted).toBe(call.aborted)
  }

  async function end(): Promise<Result<unknown>[]> {
    if (!stream) return (await pool.wait()).collect()
    if (!leaves) {
      producer.open()
      return stream.collect()
    }
    cancel(expect.objectContaining({ name: 'CancelledError' }))
    await reader?.return?.()
    return []
  }
  const readSoFar = finished.slice(0, asked)
  asked = Infinity
  const ending = end()
  const runningAtEnd = ending.then(() => inState('running').length)
  await quiet()
  for (let [call] = inState('running'); call; [call] = inState('running')) {
    await settle(call, 'return')
  }
  expect([faults, inState('waiting'), await runningAtEnd]).toEqual([[], [], 0])
  const inOrder = calls.map((call) => call.expected)
  const expected = streamed ? (leaves ? readSoFar : finished) : inOrder
  expect([...read, ...(await ending)]).toEqual(expected)
  expect(pool.cause).toEqual(cause ?? expect.objectContaining({ name: 'AllTasksDone' }))
  expect(calls.filter((call) => call.answer === undefined)).toEqual([])
  expect(vi.getTimerCount()).toBe(0)
}

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }))
afterEach(() => void vi.useRealTimers())

it('holds the limit, the order and one Result for each go, under any interleaving', async () => {
  await fc.assert(fc.asyncProperty(scenario, play), { seed: 1, numRuns: 400 })
})
