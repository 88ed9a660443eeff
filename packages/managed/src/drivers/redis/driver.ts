import { StoreError } from '../../base/errors.js'
import { escapeName } from '../common/format.js'
import { openDriverHandle } from '../common/handle.js'
import { type Kind, kindOf } from '../common/kind.js'
import type { Share } from '../common/shared.js'
import { Watchers } from '../common/watchers.js'
import type { Driver, DriverHint, DriverOpenOptions, QueueDriver } from '../contract/queue.js'
import type { Connection } from './connection.js'
import { redisInspector } from './inspector.js'
import { redisJobs } from './jobs.js'
import { migrate } from './migrations/migrate.js'
import { CallPipeline } from './pipeline.js'
import { redisQueue } from './queue.js'
import { Registry } from './registry.js'
import { redisTransfer } from './transfer.js'

const HINTS: readonly DriverHint[] = ['work', 'room', 'idle', 'controls']
const JOB_HINTS: readonly DriverHint[] = [...HINTS, 'cancel', 'values']

/** Where a Redis driver keeps its queues, and on what terms. */
export interface RedisDriverOptions {
  readonly acquire: () => Promise<Share<Connection>>
  readonly prefix: string
  readonly timeout: number
  readonly onWarning: (message: string) => void
}

/** The queues under one prefix of one Redis. */
export function redisDriver({ acquire, prefix, timeout, onWarning }: RedisDriverOptions): Driver {
  // Braces mark the part of a key that chooses its cluster slot. That must be the queue's name.
  const root = escapeName(prefix, /[{}%]/g)

  async function open(
    share: Share<Connection>,
    name: string,
    options: DriverOpenOptions,
  ): Promise<QueueDriver> {
    const { jobs = false, clock, onError } = options
    const connection = share.resource
    const registry = new Registry(connection, root, timeout)
    const base = `${root}:{${escapeName(name)}}:`
    const watchers = new Watchers()
    const missable = jobs ? JOB_HINTS : HINTS
    const tellReset = (): void => watchers.tell('reset', ...missable)
    let kind: Kind | 'batch' = jobs || options.unique !== undefined ? kindOf(options) : 'batch'

    const pipeline = new CallPipeline(connection, {
      name,
      jobs,
      base,
      timeout,
      clock,
      onError,
      migrate: (version) =>
        migrate(version, { connection, base, jobs, timeout, clock }, async () =>
          (await registry.list()).some((queue) => queue.name === name && queue.unique),
        ),
      async onLost() {
        onError?.(lossError(name))
        tellReset()
        await registry.add(name, kind)
      },
    })
    await connection.inspect(timeout, onWarning)
    await pipeline.open()
    kind = await registry.add(name, kind)

    return openDriverHandle(
      name,
      {
        place: `${connection.place} ${root}`,
        jobs: jobs ? redisJobs(pipeline, connection) : undefined,
        transfer: redisTransfer(pipeline),
        ...redisQueue(pipeline),
        ...redisInspector(pipeline, jobs, watchers),
        heartbeat: (process, report, lifetime) =>
          registry.heartbeat(process, report, lifetime, clock?.()),
        heartbeats: () => registry.heartbeats(clock?.()),
        watch(listener) {
          const subscription = connection.hints.watch(pipeline.channel, (message) => {
            for (const hint of message ? hintsIn(message, pipeline.handle) : missable)
              listener(hint)
          })
          const stops = [
            () => subscription.stop(),
            watchers.add(listener),
            connection.onServerChange(() => listener('reset')),
          ]
          return () => {
            for (const stop of stops) stop()
          }
        },
      },
      share.release,
    )
  }

  return {
    type: 'redis',
    async open(name, options) {
      const share = await acquire()
      try {
        return await open(share, name, options)
      } catch (error) {
        await share.release()
        throw error
      }
    },
    async list() {
      const { resource: connection, release } = await acquire()
      try {
        return await new Registry(connection, root, timeout).list()
      } finally {
        await release()
      }
    },
  }
}

/** `work` names a handle whose own claim has seen what it is about. That one would find nothing. */
function hintsIn(message: string, handle: string): DriverHint[] {
  if (!message.startsWith('work ')) return [message as DriverHint]
  return message === `work ${handle}` ? [] : ['work']
}

function lossError(name: string): StoreError {
  return new StoreError(
    'ERR_STORE_UNAVAILABLE',
    `Redis has lost queue ${JSON.stringify(name)}, with all that was in it. The queue has been made again, with the options that this process gave it. To keep queues through a restart, turn on appendonly.`,
  )
}
