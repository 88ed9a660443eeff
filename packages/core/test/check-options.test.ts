import { describe, expect, it, vi } from 'vitest'
import { checkOptions } from '../src/extend.js'
import {
  AdaptivePool,
  AsyncQueue,
  forEach,
  map,
  Pool,
  type PoolOptions,
  retry,
  stream,
  TaskGroup,
  WorkerPool,
} from '../src/index.js'

describe('an unknown option', () => {
  const fn = vi.fn()
  const calls: Record<string, (extra: object) => unknown> = {
    Pool: (extra) => new Pool({ limit: 1, ...extra }),
    AdaptivePool: (extra) => new AdaptivePool({ max: 2, overloaded: () => false, ...extra }),
    TaskGroup: (extra) => new TaskGroup(extra),
    WorkerPool: (extra) => new WorkerPool(extra),
    AsyncQueue: (extra) => new AsyncQueue(extra),
    map: (extra) => map([1], fn, { limit: 1, ...extra }),
    forEach: (extra) => forEach([1], fn, { limit: 1, ...extra }),
    stream: (extra) => stream([1], fn, { limit: 1, ...extra }),
    retry: (extra) => retry(fn, extra),
    'A rate': (extra) => new Pool({ limit: 1, rate: { limit: 1, interval: 1, ...extra } }),
  }

  it.each(Object.entries(calls))('is refused by %s before anything runs', async (owner, call) => {
    const refusal = (async () => call({ retries: 0 }))()
    await expect(refusal).rejects.toThrow(TypeError)
    await expect(refusal).rejects.toThrow(`${owner} has no option "retries"`)
    expect(fn).not.toHaveBeenCalled()
  })

  it.each(['run', 'submit', 'trySubmit', 'spawn'] as const)('is refused by %s', async (method) => {
    const refusal = (async () => new Pool({ limit: 1 })[method](fn, { timout: 5 } as never))()
    await expect(refusal).rejects.toThrow('A task has no option "timout". Did you mean timeout?')
    expect(fn).not.toHaveBeenCalled()
  })

  it("includes a child's priority, and a waitSignal where nothing waits for room", async () => {
    const pool = new Pool({ limit: 1 })
    await expect(pool.run((ctx) => ctx.run(fn, { priority: 1 } as never))).rejects.toThrow(
      'ctx.run has no option "priority"',
    )
    const waitSignal = new AbortController().signal
    await expect(pool.run(fn, { waitSignal } as never)).rejects.toThrow('no option "waitSignal"')
    expect(fn).not.toHaveBeenCalled()
  })

  it.each([
    ['timout', 'Did you mean timeout?'],
    ['TIMEOUT', 'Did you mean timeout?'],
    ['rtae', 'Did you mean rate?'],
    ['attempts', 'Did you mean maxAttempts?'],
    ['timeLimit', 'The nearest is timeout. It takes: rate, timeout, maxAttempts.'],
  ])('%s is answered with the nearest name', (name, hint) => {
    const known = ['rate', 'timeout', 'maxAttempts']
    expect(() => checkOptions('f', { [name]: 1 }, known)).toThrow(`"${name}". ${hint}`)
  })

  it('counts as absent if it is undefined', () => {
    expect(new Pool({ limit: 3, ...{ label: undefined } }).limit).toBe(3)
  })

  it('includes the limit of an adaptive pool, which could not apply', () => {
    expect(() => calls.AdaptivePool?.({ limit: 5 })).toThrow('has no option "limit"')
  })

  it('may be passed to super by a subclass, whose own it is', () => {
    class Labelled extends Pool {
      readonly label: string
      constructor(options: PoolOptions & { label: string }) {
        super(options)
        this.label = options.label
      }
    }
    expect(new Labelled({ limit: 2, label: 'a' })).toMatchObject({ limit: 2, label: 'a' })
  })
})

it('refuses a number in place of the options', () => {
  expect(() => new TaskGroup(2 as never)).toThrow(
    'The options of TaskGroup must be an object, got 2',
  )
})
