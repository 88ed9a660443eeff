import { randomBytes } from 'node:crypto'
import type { MessagePort } from 'node:worker_threads'
import type { DriverOperations } from '../../common/handle.js'
import type { JobDriver } from '../../contract/jobs.js'
import type { QueueInfo } from '../../contract/records.js'
import type { Transfer } from '../../contract/transfer.js'
import { Directory } from '../level/directory.js'
import { levelError } from '../level/errors.js'
import { type Owned, openAsOwner } from '../level/ownership.js'
import type { LocalQueue } from '../queue.js'
import { REVERSES_TIES } from '../transfer.js'
import { openAsHolder } from './holder-file.js'
import { invoke } from './invoke.js'
import { Link } from './link.js'
import { readMembers, removeMembers } from './members-file.js'
import {
  type FromThread,
  JOB_METHODS,
  type Method,
  QUEUE_METHODS,
  TRANSFER_METHODS,
} from './protocol.js'
import { type QueueTerms, RemoteQueue } from './remote-queue.js'
import { removeSocket } from './socket.js'
import { SoleUse } from './sole-use.js'
import { type Assign, findThread } from './thread.js'

/** A queue's calls. `detach` follows the last of them. */
export interface Attachment {
  readonly queue: DriverOperations
  detach(): void
}

/** This thread's part in a directory. It uses LevelDB itself until another comes, and then the holder. */
export class Member {
  readonly #id = randomBytes(9).toString('base64url')
  readonly #path: string
  readonly #link: Link
  /** Set while its calls go straight to LevelDB. */
  #sole: SoleUse | undefined
  /** The same, but it stays after the hand-over: its handle and its lock are kept for the thread. */
  #kept: SoleUse | undefined
  #handingOver: Promise<void> | undefined
  #unlocking: Promise<void> | undefined
  /** Each process's latest heartbeat from here, as the way to send it again. */
  readonly #heartbeats = new Map<unknown, () => void>()

  static async join(path: string): Promise<Member> {
    const assign = await findThread()
    const member = new Member(path, assign)
    if (!assign) await member.#useAlone(await openAsOwner(path))
    else if (readMembers(path).length === 0) await member.#tryAlone()
    return member
  }

  private constructor(path: string, assign: Assign | undefined) {
    this.#path = path
    this.#link = new Link(path, () => this.#connect(assign as Assign))
  }

  list(timeout: number): Promise<QueueInfo[]> {
    const there = (): Promise<QueueInfo[]> => this.#link.request({ type: 'list' }, timeout)
    const sole = this.#sole
    return sole ? sole.run(() => sole.directory.list(), there) : there()
  }

  async open(terms: QueueTerms): Promise<Attachment> {
    const remote = new RemoteQueue(this.#link, terms)
    const sole = this.#sole
    let local: LocalQueue | undefined
    const here = async ({ directory }: SoleUse): Promise<void> => {
      local = await directory.openQueue(terms.name, terms.options, terms.sync)
      remote.attach()
    }
    const there = (): Promise<void> => remote.open()
    try {
      await (sole ? sole.run(() => here(sole), there) : there())
    } catch (error) {
      remote.detach()
      throw error
    }
    return { queue: this.#operations(terms, remote, local), detach: () => remote.detach() }
  }

  async close(): Promise<void> {
    const sole = this.#sole
    if (sole?.fence.close()) {
      await this.#link.leave(false)
      return sole.close()
    }
    await this.#link.leave(true)
    await this.#unlocking
  }

  async #tryAlone(): Promise<void> {
    let owned: Owned
    try {
      owned = await openAsHolder(this.#path, this.#id, { movable: true })
    } catch (error) {
      if (levelError(this.#path, error).code === 'ERR_STORE_LOCKED') return
      throw error
    }
    const sole = await this.#useAlone(owned)
    if (!owned.isMovable) return
    try {
      // A holder came and went while we took the lock, and its members' leases must be kept.
      if (readMembers(this.#path).length > 0) sole.yield()
      else {
        // Whoever still wants it asks again.
        removeMembers(this.#path)
        removeSocket(this.#path)
      }
      this.#link.start()
    } catch (error) {
      await sole.close()
      throw error
    }
  }

  async #useAlone(owned: Owned): Promise<SoleUse> {
    this.#sole = this.#kept = new SoleUse(await Directory.of(owned), owned, () => this.#link.hold())
    return this.#sole
  }

  #connect(assign: Assign): MessagePort {
    const fence = this.#sole?.fence.memory
    const { port, exited } = assign({ path: this.#path, member: this.#id, fence })
    port.on('message', (message: FromThread) => {
      if (!('type' in message)) return
      if (message.type === 'taken') void this.#handOver()
      else if (message.type === 'release') void this.#release()
      else if (message.type === 'unlock') this.#unlockAfter(undefined)
      // A holder keeps heartbeats in memory.
      else if (message.type === 'connected') for (const send of this.#heartbeats.values()) send()
    })
    port.on('close', () => {
      // A thread that died before it took the database leaves this member as it was. Otherwise its
      // handle is closed only as it exits.
      const sole = this.#kept
      if (sole?.fence.isTaken || sole?.hasParked) this.#unlockAfter(exited)
    })
    return port
  }

  #handOver(): Promise<void> | undefined {
    const sole = this.#sole
    this.#handingOver ??= sole?.handOver(() => {
      this.#sole = undefined
      if (sole.hasParked) this.#link.letGo()
    })
    return this.#handingOver
  }

  async #release(): Promise<void> {
    await this.#handOver()
    await this.#kept?.release()
  }

  #unlockAfter(threadHasClosed: Promise<unknown> | undefined): void {
    this.#unlocking ??= Promise.resolve(threadHasClosed)
      .then(() => this.#release())
      .then(() => this.#kept?.unlock())
      .catch(() => {})
  }

  #operations(
    { options }: QueueTerms,
    remote: RemoteQueue,
    local: LocalQueue | undefined,
  ): DriverOperations {
    const call = (method: Method, args: readonly unknown[]): Promise<unknown> => {
      if (!this.#sole || !local) return remote.call(method, args)
      const there = (): Promise<unknown> => remote.call(method, args)
      return this.#sole.run(() => invoke(local, this.#id, method, args), there)
    }
    const callsOf = (methods: readonly Method[]): unknown =>
      Object.fromEntries(methods.map((name) => [name, (...args: unknown[]) => call(name, args)]))
    // Each listener is on both sides, so that it misses nothing when the database moves.
    const watchEnds: JobDriver['watchEnds'] = (listener) => {
      const here = this.#sole && local?.jobs?.watchEnds(listener)
      const there = remote.watchEnds(listener, !this.#sole || this.#sole.fence.isTaken)
      return { ready: there.ready, stop: both(here?.stop, there.stop) }
    }
    return {
      ...(callsOf(QUEUE_METHODS) as DriverOperations),
      place: `level:${this.#path}`,
      jobs: options.jobs ? { ...(callsOf(JOB_METHODS) as JobDriver), watchEnds } : undefined,
      transfer: { ...(callsOf(TRANSFER_METHODS) as Transfer), reversesTies: REVERSES_TIES },
      watch: (listener) => both(this.#sole && local?.watch(listener), remote.watch(listener)),
      heartbeat: async (...args) => {
        const [process, report] = args
        const resend = (): void => {
          if (this.#link.channels.has(remote.id)) call('heartbeat', args).catch(() => {})
        }
        if (report === undefined) this.#heartbeats.delete(process)
        else this.#heartbeats.set(process, resend)
        await call('heartbeat', args)
      },
    }
  }
}

function both(first: (() => void) | undefined, second: () => void): () => void {
  return () => {
    first?.()
    second()
  }
}
