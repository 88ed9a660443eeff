import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { type JobQueue, type Queue, QueueManager } from '@pool/managed'
import { afterAll, beforeAll } from 'vitest'
import { hasPostgres, startPostgres } from '../../../managed/test/support/postgres.js'
import { hasRedis, startRedis } from '../../../managed/test/support/redis.js'
import { LOCAL_ENV } from './bundle.js'
import { bundled, MAIN } from './command.js'

const WORKER = fileURLToPath(new URL('worker.js', import.meta.url))

export type StoreName = 'level' | 'redis' | 'postgres'
export type TestFleet = Awaited<ReturnType<typeof startFleet>>

/** Those that this machine can run. */
export const STORES: StoreName[] = [
  'level',
  ...(hasRedis() ? ['redis' as const] : []),
  ...(hasPostgres() ? ['postgres' as const] : []),
]

/** A real store, and ways to start workers and `pool dashboard` on it, each in a process of its own. */
export async function startFleet(store: StoreName) {
  const server =
    store === 'level' ? undefined : await (store === 'redis' ? startRedis() : startPostgres())
  const address: string = server?.url ?? mkdtempSync(join(tmpdir(), 'pool-fleet-'))
  const options = server ? { type: store, url: address } : { type: store, dataDir: address }
  const flags = [server ? '--url' : '--data', address]
  const children: ChildProcess[] = []
  const manager = new QueueManager({ settings: { queue: options }, onError() {} })
  const run = async (...args: string[]) => {
    const env = { ...LOCAL_ENV, POOL_ADMIN_TOKEN: '' }
    const child = spawn(process.execPath, args, { env, stdio: ['pipe', 'pipe', 'inherit'] })
    children.push(child)
    const line = await new Promise<string>((resolve, reject) => {
      child.stdout.once('data', (data) => resolve(String(data)))
      child.once('close', (code) => reject(new Error(`${args.join(' ')} ended with ${code}`)))
    })
    return { child, line }
  }
  const runDashboard = async (port = '0') => {
    const args = ['dashboard', ...flags, '--port', port, '--json', '--no-token']
    const { child, line } = await run(bundled(MAIN), ...args)
    return { child, url: JSON.parse(line).url as string }
  }
  return {
    /** Undefined on LevelDB. */
    server,
    /** What names the store in code, and on the command line. */
    options,
    flags,
    manager,
    /** Resolves once the process serves these queues, each of a kind of worker.js or job-kinds.js. */
    startWorker: async (queues: Record<string, string>, workers?: number) =>
      (await run(bundled(WORKER), JSON.stringify({ store: options, workers, queues }))).child,
    runDashboard,
    startDashboard: async () => (await runDashboard()).url,
    /** The batch queue, with no handler. */
    queue: async (name: string) =>
      (manager.get(name) as Queue<unknown> | undefined) ?? manager.createSimpleQueue<unknown>(name),
    /** The job queue, with no handler. */
    jobQueue: async (name: string) =>
      (manager.get(name) as JobQueue<unknown> | undefined) ?? manager.createJobQueue<unknown>(name),
    async stop() {
      await Promise.all(children.map(kill))
      await manager.shutdown({ timeout: 0 })
      if (server) await server.stop()
      else rmSync(address, { recursive: true, force: true, maxRetries: 3 })
    },
  }
}

/** Ends a process without warning. */
export async function kill(child: ChildProcess) {
  if (child.kill('SIGKILL')) await once(child, 'exit')
}

/**
 * Runs a fleet on each store for a whole suite, and gives it by the store's name, with whatever
 * `prepare` gave for it.
 */
export function useFleets<Prepared extends object>(
  prepare: (fleet: TestFleet, store: StoreName) => Promise<Prepared>,
) {
  const fleets = new Map<StoreName, TestFleet>()
  beforeAll(async () => {
    const starts = STORES.map(async (store) => {
      const fleet = await startFleet(store)
      fleets.set(store, fleet)
      Object.assign(fleet, await prepare(fleet, store))
    })
    // A start that fails must not leave the others running after the suite.
    await Promise.allSettled(starts)
    await Promise.all(starts)
  }, 180_000)
  afterAll(() => Promise.all(Array.from(fleets.values(), (fleet) => fleet.stop())))
  return (store: StoreName) => fleets.get(store) as TestFleet & Prepared
}
