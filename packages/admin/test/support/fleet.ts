import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { type Queue, QueueManager } from '@pool/managed'
import { startPostgres } from '../../../managed/test/support/postgres.js'
import { startRedis } from '../../../managed/test/support/redis.js'
import { BIN } from './command.js'

const WORKER = fileURLToPath(new URL('worker.js', import.meta.url))

export type TestFleet = Awaited<ReturnType<typeof startFleet>>

/** A real server, `pool dashboard --url` beside it, and ways to add workers and items. */
export async function startFleet(store: 'redis' | 'postgres') {
  const server = await (store === 'redis' ? startRedis() : startPostgres())
  const { url } = server
  const children: ChildProcess[] = []
  const manager = new QueueManager({ settings: { queue: { type: store, url } }, onError() {} })
  const run = async (...args: string[]) => {
    const env = { ...process.env, POOL_ADMIN_TOKEN: '' }
    const child = spawn(process.execPath, args, { env, stdio: ['pipe', 'pipe', 'inherit'] })
    children.push(child)
    const [line] = await once(child.stdout, 'data')
    return { child, line: String(line) }
  }
  return {
    server,
    manager,
    /** Resolves once the process has opened these queues, each with a handler of worker.js. */
    startWorker: async (queues: Record<string, string>, workers?: number) =>
      (await run(WORKER, JSON.stringify({ url, workers, queues }))).child,
    startDashboard: async (): Promise<string> =>
      JSON.parse(
        (await run(BIN, 'dashboard', '--url', url, '--port', '0', '--json', '--no-token')).line,
      ).url,
    /** The queue, with no handler. */
    queue: async (name: string) =>
      (manager.get(name) as Queue<unknown> | undefined) ?? manager.createSimpleQueue<unknown>(name),
    async stop() {
      for (const child of children) child.kill('SIGKILL')
      await manager.shutdown({ timeout: 0 })
      await server.stop()
    },
  }
}
