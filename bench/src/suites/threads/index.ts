import { time, timed } from '../../harness/measure.js'
import { scaled } from '../../harness/scale.js'
import type { Case, Contender, Suite } from '../../harness/suite.js'
import { checkRange, range } from '../numbers.js'
import { ours, piscina, type Threads, tinypool } from './pools.js'
import { churn } from './work.js'

type Open = () => Promise<Threads>
type Call = (pool: Threads, id: number) => Promise<number>

const tiny: Call = (pool, id) => pool.run('add', { a: id, b: 0 })

const withBytes: Call = (pool, id) => {
  const bytes = new Uint8Array(8192)
  new DataView(bytes.buffer).setUint32(0, id)
  return pool.run('readNumber', bytes)
}

/** Opens a pool whose threads have all loaded the module and compiled `call`. */
async function warm(open: Open, call: Call, tasks: number): Promise<Threads> {
  const pool = await open()
  await Promise.all(range(20).map((id) => pool.run('churn', { id, steps: 5e6 })))
  await Promise.all(range(tasks).map((id) => call(pool, id)))
  return pool
}

function allAtOnce(open: Open, call: Call, size: number): Contender {
  return async () => {
    const tasks = scaled(size)
    const pool = await warm(open, call, Math.ceil(tasks / 20))
    const ids = range(tasks)
    const { result, time } = await timed(() => Promise.all(ids.map((id) => call(pool, id))))
    checkRange(result, tasks)
    await pool.close()
    return { time }
  }
}

function contenders(
  pools: Record<string, Open>,
  make: (open: Open) => Contender,
): Record<string, Contender> {
  return Object.fromEntries(Object.entries(pools).map(([name, open]) => [name, make(open)]))
}

const tinyTasks: Case = {
  id: 'tiny',
  title: '100,000 tiny tasks',
  headline: 'Tiny tasks on threads',
  description:
    'Each adds the two numbers of an object, and all are submitted at once. `concurrentTasksPerWorker` is 16 for piscina, and 4,096 for tinypool.',
  metrics: [time],
  contenders: contenders(
    { ThreadPool: ours, piscina: () => piscina(16), tinypool: () => tinypool(4096) },
    (open) => allAtOnce(open, tiny, 100_000),
  ),
  targets: [{ of: 'ThreadPool', against: ['piscina', 'tinypool'], timesBetter: 3 }],
}

const largerInputs: Case = {
  id: 'larger-input',
  title: '20,000 tiny tasks with a larger input',
  description:
    'The same, but each input is a `Uint8Array` of 8 KiB. That is too large for the shared memory of `ThreadPool`, which sends it in a message, and only to an idle thread, to keep the order of tasks. The peers send ahead: piscina 256 tasks, and tinypool 4,096.',
  metrics: [time],
  contenders: contenders(
    { ThreadPool: ours, piscina: () => piscina(256), tinypool: () => tinypool(4096) },
    (open) => allAtOnce(open, withBytes, 20_000),
  ),
  targets: [],
}

/** Found once, by the parent process, so that every contender does the same work. */
function stepsIn10Ms(): number {
  const steps = 2e7
  const times = range(7).map((id) => {
    const start = performance.now()
    churn({ id, steps })
    return performance.now() - start
  })
  return Math.round((steps * 10) / Math.min(...times))
}

const busy: Call = (pool, id) => pool.run('churn', { id, steps: Number(process.env.STEPS) })

const cpuTasks: Case = {
  id: 'cpu',
  title: '10 ms of CPU each',
  description:
    '200 tasks are submitted at once. Each is a fixed amount of arithmetic, which takes 10 ms on this machine.',
  metrics: [time],
  contenders: contenders({ ThreadPool: ours, piscina, tinypool }, (open) =>
    allAtOnce(open, busy, 200),
  ),
  targets: [{ of: 'ThreadPool', against: ['piscina', 'tinypool'], timesBetter: 1 }],
}

/** The cost of running a task on another thread. */
export const threads: Suite = {
  id: 'threads',
  peers: ['piscina', 'tinypool'],
  cases: [tinyTasks, largerInputs, cpuTasks],
  setup: async () => ({ env: { STEPS: String(stepsIn10Ms()) }, teardown: async () => {} }),
}
