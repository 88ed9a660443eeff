import { escapeName } from '../common/format.js'
import { openDriverHandle } from '../common/handle.js'
import type { Share } from '../common/shared.js'
import type { Driver, DriverHint, DriverOpenOptions, QueueDriver } from '../contract/queue.js'
import { Settler } from '../remote/settler.js'
import { ENTRIES } from './codec.js'
import type { Connection } from './connection.js'
import { Inspector } from './inspector.js'
import { JOBS } from './job-codec.js'
import { RedisJobs } from './jobs.js'
import { CallPipeline } from './pipeline.js'
import { RedisQueue } from './queue.js'
import { Registry } from './registry.js'
import { settleFormat } from './settler.js'

const HINTS: readonly DriverHint[] = ['work', 'room', 'idle', 'controls']
const JOB_HINTS: readonly DriverHint[] = ['cancel', 'values']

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
    const { unique, upgrade = false, jobs = false, onWasUnique, clock } = options
    const connection = share.resource
    const registry = await Registry.find(connection, root, timeout, onWarning)
    const register = (): Promise<boolean> =>
      registry.add(name, jobs ? 'jobs' : unique ? 'unique' : 'simple')
    const { database } = registry
    const base = `${root}:{${escapeName(name)}}:`
    // A server that restarted without its data must learn the queue's name again.
    const pipeline = new CallPipeline(connection, {
      name,
      jobs,
      base,
      database,
      timeout,
      clock,
      onCreated: register,
      onError: options.onError,
    })
    await pipeline.call({ name: 'open', args: [upgrade] })
    const [wasUnique] = await Promise.all([register(), connection.inspect(timeout, onWarning)])
    if (wasUnique) onWasUnique?.()

    const codec = jobs ? JOBS : ENTRIES
    const queue = new RedisQueue(pipeline, codec)
    const settler = new Settler(pipeline.rounds, settleFormat(codec))
    const inspector = new Inspector(pipeline, codec)
    const missable = jobs ? [...HINTS, ...JOB_HINTS] : HINTS
    let watchers = 0
    return openDriverHandle(
      name,
      {
        place: `${connection.placeOf(database)} ${root}`,
        jobs: jobs ? new RedisJobs(pipeline, connection.hints) : undefined,
        add: (records, terms) => queue.add(records, terms),
        claim: (request) => queue.claim(request),
        renew: (token, leaseTime) => queue.renew(token, leaseTime),
        settle: (token, outcomes) => settler.settle(token, outcomes),
        clear: (group) => queue.clear(group),
        retryDead: (ids) => queue.takeDead(true, ids),
        clearDead: (ids) => queue.takeDead(false, ids),
        control: (change) => queue.control(change),
        has: (key) => inspector.has(key),
        counts: () => inspector.counts(watchers > 0),
        scan: (request) => inspector.scan(request),
        listDead: (page) => inspector.listDead(page),
        fleet: () => inspector.fleet(),
        groups: (request) => inspector.groups(request),
        heartbeat: (process, report, lifetime) =>
          registry.heartbeat(process, report, lifetime, clock?.()),
        heartbeats: () => registry.heartbeats(clock?.()),
        watch(listener) {
          const { stop } = connection.hints.watch(pipeline.channel, (message) => {
            for (const hint of message ? [message as DriverHint] : missable) listener(hint)
          })
          watchers++
          return () => {
            watchers--
            stop()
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
        return await (await Registry.find(connection, root, timeout, onWarning)).list()
      } finally {
        await release()
      }
    },
  }
}
