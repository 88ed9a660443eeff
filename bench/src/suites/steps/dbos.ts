import { inLoops } from '../loops.js'
import { emptyDatabase, rowCounter } from '../postgres/server.js'
import type { OpenEngine, Steps } from './engine.js'

/** By default it polls once a second, both its queues and for the result of a queued child. */
const POLLING_MS = 10

const idOf = (input: number): string => `job-${input}`

/** Direct, a workflow starts in the process that adds it, and no other process can take it. */
export function dbos(mode: 'queued' | 'direct'): OpenEngine {
  return async (program, atOnce) => {
    const { DBOS } = await import('@dbos-inc/dbos-sdk')
    const queueOf = (name: string) => (mode === 'queued' ? { queueName: name } : {})
    const child = DBOS.registerWorkflow(async (input: number) => input, { name: 'child' })
    const steps: Steps = {
      step: (name, work) => DBOS.runStep(work, { name }),
      receive: async () => (await DBOS.recv<number>('go')) as number,
      async children(inputs) {
        const start = DBOS.startWorkflow(child, queueOf('children'))
        const handles = await Promise.all(inputs.map((input) => start(input)))
        return Promise.all(
          handles.map((handle) => handle.getResult({ pollingIntervalMs: POLLING_MS })),
        )
      },
    }
    const job = DBOS.registerWorkflow((input: number) => program(input, steps), { name: 'job' })
    DBOS.setConfig({
      name: 'bench',
      systemDatabaseUrl: await emptyDatabase(),
      logLevel: 'error',
    })
    await DBOS.launch()
    for (const name of mode === 'queued' ? ['jobs', 'children'] : []) {
      await DBOS.registerQueue(name, {
        workerConcurrency: atOnce,
        minPollingIntervalMs: POLLING_MS,
      })
    }
    const count = await rowCounter()
    return {
      async add(inputs) {
        const adding = inLoops(atOnce, inputs, async (input) => {
          const options = { workflowID: idOf(input), ...queueOf('jobs') }
          const handle = await DBOS.startWorkflow(job, options)(input)
          return mode === 'direct' ? handle.getResult() : input
        })
        // Direct, the loops are what limits the jobs, so they last as long as those do.
        if (mode === 'queued') await adding
      },
      send: (input) => DBOS.send(idOf(input), input, 'go'),
      // What it stores of a wait is the timeout.
      waiting: () => count('dbos.operation_outputs'),
      unfinished: () => count("dbos.workflow_status where status <> 'SUCCESS'"),
    }
  }
}
