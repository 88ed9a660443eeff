import assert from 'node:assert/strict'
import { type ChildProcess, fork } from 'node:child_process'
import { on, once } from 'node:events'
import { itemOf, type Open } from './work.js'

/** Whether a contender has started this process, to share its queue. */
export const IS_SECOND_PROCESS = process.env.BENCH_SECOND_PROCESS === '1'

/** Runs this contender again in a second process, and waits until that says it is ready. */
export async function startSecondProcess(): Promise<ChildProcess> {
  const second = fork(process.argv[1] as string, process.argv.slice(2), {
    env: { ...process.env, BENCH_SECOND_PROCESS: '1' },
  })
  second.on('exit', () => assert(second.killed, 'the second process has ended'))
  // It must be gone before its directory is.
  process.prependListener('exit', () => second.kill('SIGKILL'))
  await once(second, 'message')
  return second
}

/** In the second process: says that it is ready, and answers each message until the first ends. */
export async function serveFirstProcess(
  answer?: (count: number) => Promise<unknown>,
): Promise<never> {
  process.on('disconnect', () => process.exit(0))
  process.send?.('ready')
  for await (const [count] of on(process, 'message')) process.send?.(await answer?.(count))
  process.exit(0)
}

/** The same queue with its worker in a second process, which reports the items that it has handled. */
export function withWorkerApart(open: Open): Open {
  return async (handle) => {
    if (IS_SECOND_PROCESS) {
      const handled: number[] = []
      const queue = await open(({ id }) => void handled.push(id))
      return serveFirstProcess(async (count) => {
        await queue.acknowledged(count)
        return handled.splice(0)
      })
    }
    const queue = await open()
    const worker = await startSecondProcess()
    return {
      ...queue,
      async acknowledged(count) {
        worker.send(count)
        const [ids] = await once(worker, 'message')
        for (const id of ids) handle?.(itemOf(id))
      },
    }
  }
}
