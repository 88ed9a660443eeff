// The program of the thread. scripts/embed-thread.js bundles it, so that it needs no file at run time.
import { parentPort } from 'node:worker_threads'
import { Agent } from './agent.js'
import type { Assignment } from './protocol.js'

/** Starting a thread takes a while, so one that has no directory left waits for the next. */
const LINGER = 5000

let received = 0
let running = 0
let idle: NodeJS.Timeout | undefined

parentPort?.on('message', async (assignment: Assignment) => {
  clearTimeout(idle)
  received++
  running++
  await new Agent(assignment).run(assignment.fence)
  if (--running === 0) idle = setTimeout(() => parentPort?.postMessage(received), LINGER)
})
