import { createRequire } from 'node:module'
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads'
import { loadLevel } from '../level/addon.js'
import { warn } from '../level/errors.js'
import { program } from './embedded.js'
import type { Assignment } from './protocol.js'

/** Gives a directory to the thread. The port closes when the member has left, or the thread has died. */
export type Assign = (assignment: Omit<Assignment, 'port'>) => {
  readonly port: MessagePort
  readonly exited: Promise<unknown>
}

/** One thread looks after all the directories of this copy of the package. */
let current:
  | { readonly worker: Worker; readonly exited: Promise<unknown>; assigned: number }
  | undefined
let addonPath: string | undefined

/** Undefined where no thread can be had, as under Node's permission model. */
export async function findThread(): Promise<Assign | undefined> {
  const Level = await loadLevel()
  // The thread must load the very addon that we did, and a bundle may not know its own path.
  addonPath ??= Object.values(createRequire(process.execPath).cache).find(
    (module) =>
      Object.getOwnPropertyDescriptor(module?.exports ?? {}, 'ClassicLevel')?.value === Level,
  )?.filename
  if (addonPath === undefined || process.permission?.has('worker') === false) return undefined
  return assign
}

function assign(assignment: Omit<Assignment, 'port'>): ReturnType<Assign> {
  current ??= start()
  current.assigned++
  const { port1, port2: port } = new MessageChannel()
  current.worker.postMessage({ ...assignment, port } satisfies Assignment, [port])
  return { port: port1, exited: current.exited }
}

function start(): NonNullable<typeof current> {
  // The application's preloads are not for this thread, unless they are how packages are found.
  const env = process.versions.pnp ? process.env : { ...process.env, NODE_OPTIONS: '' }
  const worker = new Worker(program, { eval: true, workerData: addonPath, execArgv: [], env })
  const exited = new Promise((resolve) => worker.once('exit', resolve))
  const thread = { worker, exited, assigned: 0 }
  const forget = (): void => {
    if (current === thread) current = undefined
  }
  worker.on('message', (finished: number) => {
    if (finished !== thread.assigned) return
    forget()
    void worker.terminate()
  })
  worker.on('error', ({ message }: Error) => {
    forget()
    warn(`The thread that shares queue directories with other processes has failed: ${message}`)
  })
  worker.on('exit', forget).unref()
  return thread
}
