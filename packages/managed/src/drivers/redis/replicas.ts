import type { Redis } from 'ioredis'
import { StoreError } from '../../base/errors.js'
import { infoField, liveReplicas } from './info.js'
import { askSentinels, sentinelConnectorOf } from './sentinels.js'

/** How often the replicas are counted while there are writes, and how long they have to answer. */
const COUNT_INTERVAL = 1000
const ANSWER_TIME = 1000

/** After this long without a count, a replica may have joined and begun to take over unnoticed. */
const UNWATCHED = 10_000

/** How long a server that has refused INFO or WAIT is not asked again. */
const AFTER_REFUSAL = 60_000

const CUT_OFF = 'the connection was lost before a replica had the write'

/** One write that must outlast a failover. */
export interface DurableWrite<R> {
  /** The connection that it takes. On a cluster, that to the node which has its keys. */
  readonly client: Redis
  readonly timeout: number
  readonly onError: ((error: Error) => void) | undefined
  send(): Promise<R>
  /** Whether its connection has been lost since. WAIT knows only the writes of its own. */
  wasCutOff(): boolean
}

/**
 * The replicas of one master, and the wait for them.
 *
 * A master that Sentinel replaces goes on taking writes, which are lost, and all that it notices is
 * that a replica has left. So we expect fewer replicas only after the sentinels have confirmed its role.
 * And we wait for all, as the others still follow the old master when one has been promoted. Without
 * Sentinel one is enough: Redis's own planned failovers stop writes until the successor has them.
 */
export class Replicas {
  readonly #label: string
  #expected = 0
  #countAt = -Infinity
  /** The counts in flight. A client that has stalled must not hold up the one that replaces it. */
  readonly #counting = new WeakMap<Redis, Promise<void>>()
  #mustAskSentinels = false
  /** The `onError` callbacks that have been told of the present outage. */
  #told: WeakSet<object> | undefined

  constructor(label: string) {
    this.#label = label
  }

  /** Resolves once the replicas have the write. Any error but the write's own means: send it again. */
  async write<R>(write: DurableWrite<R>): Promise<R> {
    // The count shares the write's round trip.
    if (performance.now() >= this.#countAt && !this.#counting.has(write.client)) {
      this.#counting.set(write.client, this.#count(write))
    }
    const counting = this.#counting.get(write.client)
    const reply = await (counting
      ? Promise.all([write.send(), counting]).then(([sent]) => sent)
      : write.send())
    if (write.wasCutOff()) throw new Error(CUT_OFF)
    if (this.#mustAskSentinels) await this.#checkIsMaster(write)
    if (this.#expected > 0) await this.#wait(write)
    return reply
  }

  async #count(write: DurableWrite<unknown>): Promise<void> {
    try {
      const report = await beside(write, 'info', 'replication')
      const hasSentinels = sentinelConnectorOf(write.client) !== undefined
      const wasUnwatched = performance.now() - this.#countAt > UNWATCHED
      if (hasSentinels && wasUnwatched && this.#expected === 0) this.#mustAskSentinels = true
      const live = report instanceof Error ? 0 : liveReplicas(report)
      this.#expected = Math.max(this.#expected, hasSentinels ? live : Math.min(live, 1))
      this.#countAt = performance.now() + (report instanceof Error ? AFTER_REFUSAL : COUNT_INTERVAL)
    } finally {
      this.#counting.delete(write.client)
    }
  }

  async #wait(write: DurableWrite<unknown>): Promise<void> {
    const expected = this.#expected
    const patience = Math.ceil(Math.min(ANSWER_TIME, write.timeout / 3))
    const reply = await beside(write, 'wait', expected, patience)
    if (write.wasCutOff()) throw new Error(CUT_OFF)
    const answered = reply instanceof Error ? 0 : Number(reply)
    if (answered < expected) {
      await this.#checkIsMaster(write)
      this.#expected = answered
      this.#countAt = performance.now() + (reply instanceof Error ? AFTER_REFUSAL : COUNT_INTERVAL)
    }
    if (answered > 0) this.#told = undefined
    else
      this.#tell(
        write,
        reply instanceof Error
          ? `WAIT was refused: ${reply.message}`
          : `none answered within ${patience} ms`,
      )
  }

  async #checkIsMaster(write: DurableWrite<unknown>): Promise<void> {
    const reply = await beside(write, 'info')
    const report = reply instanceof Error ? '' : reply
    const standing =
      infoField(report, 'role') === 'slave'
        ? 'deposed'
        : await askSentinels(write.client, infoField(report, 'run_id'))
    if (standing === 'deposed') throw new Error('READONLY The server is no longer the master.')
    if (standing === 'failing over') throw new Error('a failover is in progress')
    this.#mustAskSentinels = false
  }

  #tell({ onError }: DurableWrite<unknown>, why: string): void {
    this.#told ??= new WeakSet()
    if (!onError || this.#told.has(onError)) return
    this.#told.add(onError)
    const message = `${this.#label} has no replica that confirms its writes (${why}). Pushes go on, and until a replica confirms them again a failover can lose them`
    onError(new StoreError('ERR_STORE_UNAVAILABLE', message))
  }
}

/** Runs a command on the connection that the write takes. Gives a refusal, and throws any other failure. */
async function beside(
  { client }: DurableWrite<unknown>,
  command: 'info' | 'wait',
  ...args: (string | number)[]
): Promise<string | Error> {
  try {
    return `${await client.call(command, ...args)}`
  } catch (error) {
    const { name, message } = error as Error
    if (name === 'ReplyError' && /^(ERR|NOPERM|UNBLOCKED)\b/.test(message)) return error as Error
    throw error
  }
}
