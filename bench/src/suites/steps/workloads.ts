import assert from 'node:assert/strict'
import { idleLatency } from '../../harness/measure.js'
import { scaled } from '../../harness/scale.js'
import type { Contender } from '../../harness/suite.js'
import { checkRange, range } from '../numbers.js'
import { type OpenEngine, openTimed, type Program, until } from './engine.js'

const AT_ONCE = 100

/** Each step adds 1 to the value of the step before. */
async function countUp(count: number, ...[input, steps]: Parameters<Program>): Promise<number> {
  let value = input
  for (let index = 0; index < count; index++) {
    value = await steps.step(`step-${index}`, async () => value + 1)
  }
  return value - count
}

export function threeSteps(open: OpenEngine, size: number): Contender {
  return async () => {
    const count = scaled(size)
    const run = await openTimed(open, (input, steps) => countUp(3, input, steps), AT_ONCE)
    await run(Math.ceil(count / 4))
    return { rate: (count / (await run(count))) * 1000 }
  }
}

/** Times the second of two jobs. The first is the warm-up, with a size of 200. */
function oneJob(
  open: OpenEngine,
  size: number,
  atOnce: number,
  program: (count: number, ...rest: Parameters<Program>) => Promise<number>,
): Contender {
  return async () => {
    const sizeOf = (input: number): number => scaled(input === 0 ? 200 : size)
    const run = await openTimed(
      open,
      (input, steps) => program(sizeOf(input), input, steps),
      atOnce,
    )
    await run(1)
    return { time: await run(1) }
  }
}

export function stepsInARow(open: OpenEngine, size: number): Contender {
  return oneJob(open, size, 1, countUp)
}

export function parentOf(open: OpenEngine, size: number): Contender {
  return oneJob(open, size, AT_ONCE, async (count, input, steps) => {
    checkRange(await steps.children(range(count)), count)
    return input
  })
}

/** @param holdsWorker Whether a job that waits counts among those that run. */
export function sendToHandler(open: OpenEngine, { holdsWorker = false } = {}): Contender {
  return async () => {
    const count = scaled(100)
    let onMessage = (_message: number): void => {}
    const engine = await open(
      async (input, steps) => {
        const message = await steps.receive()
        onMessage(message)
        return input
      },
      holdsWorker ? 2 * count : 1,
    )
    await engine.add(range(2 * count))
    await until(async () => (await engine.waiting()) === 2 * count)
    return idleLatency(async (input) => {
      const received = new Promise<[number, number]>((resolve) => {
        onMessage = (message) => resolve([message, performance.now()])
      })
      const start = performance.now()
      await engine.send(input)
      const [message, end] = await received
      assert.equal(message, input, 'another job got the message')
      // The next message should find the worker idle.
      await until(async () => (await engine.unfinished()) < 2 * count - input)
      return (end - start) * 1000
    }, count)
  }
}
