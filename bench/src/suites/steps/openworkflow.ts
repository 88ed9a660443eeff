import { setTimeout as sleep } from 'node:timers/promises'
import { inLoops } from '../loops.js'
import { emptyDatabase, rowCounter } from '../postgres/server.js'
import type { OpenEngine } from './engine.js'

const RUNS = 'openworkflow.workflow_runs'

const signalOf = (input: number): string => `go-${input}`

export const openWorkflow: OpenEngine = async (program, atOnce) => {
  const { OpenWorkflow } = await import('openworkflow')
  const { BackendPostgres } = await import('openworkflow/postgres')
  const backend = await BackendPostgres.connect(await emptyDatabase())
  const engine = new OpenWorkflow({ backend })
  const child = engine.defineWorkflow<number, number>({ name: 'child' }, ({ input }) => input)
  const job = engine.defineWorkflow<number, number>({ name: 'job' }, ({ input, step }) =>
    program(input, {
      step: (name, work) => step.run({ name }, work),
      receive: async () =>
        (await step.waitForSignal<number>({ signal: signalOf(input) }))?.data as number,
      children: (inputs) =>
        Promise.all(
          inputs.map((each) => step.runWorkflow(child.workflow.spec, each, { name: `${each}` })),
        ),
    }),
  )
  const worker = engine.newWorker({ concurrency: atOnce })
  // Its own loop sleeps for 50 ms to 1 s whenever it has claimed nothing, and has no option for that.
  const poll = async (): Promise<never> => {
    for (;;) if ((await worker.tick()) === 0) await sleep(1)
  }
  void poll()
  const count = await rowCounter()
  return {
    async add(inputs) {
      await inLoops(atOnce, inputs, (input) => job.run(input))
    },
    async send(input) {
      await engine.sendSignal({ signal: signalOf(input), data: input })
    },
    waiting: () => count(`${RUNS} where status = 'running' and worker_id is null`),
    unfinished: () => count(`${RUNS} where status <> 'completed'`),
  }
}
