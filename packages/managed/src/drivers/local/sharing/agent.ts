import { access, constants } from 'node:fs/promises'
import type { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type { MessagePort } from 'node:worker_threads'
import { loadLevel } from '../level/addon.js'
import { Database } from '../level/database.js'
import { Directory } from '../level/directory.js'
import { levelError, lockedError } from '../level/errors.js'
import { closeInOrder } from '../level/ownership.js'
import { WriteFence } from '../level/write-fence.js'
import { readFrames, writeFrame } from './frames.js'
import { Holder } from './holder.js'
import { openAsHolder, readHolder } from './holder-file.js'
import { askToShare, isAskedToShare, POLL_INTERVAL } from './members-file.js'
import {
  type Assignment,
  decode,
  encode,
  type FromThread,
  type Handshake,
  KEEPALIVE_INTERVAL,
  PROTOCOL,
  packError,
  type ToThread,
} from './protocol.js'
import { connectToHolder } from './socket.js'

const RETRY_INTERVAL = 20
const PAUSE_AFTER_FAILURE = 1000

/** A lock that no holder puts its name to, for so many tries, belongs to one who does not share. */
const NAMELESS_TRIES = 50

/**
 * Acts for one member, in a thread that runs no handler. It passes the member's messages to the
 * holder, and when there is none it tries to become that. So a member whose event loop is blocked
 * still keeps its leases through a change of holder, and still serves the others.
 */
export class Agent {
  readonly #path: string
  readonly #member: string
  readonly #port: MessagePort
  readonly #leaving = new AbortController()
  readonly #left: Promise<void>
  #epoch = 0
  #deliver: ((message: Uint8Array) => void) | undefined
  /** What has happened since it was last connected. */
  #search = { follows: false, tries: 0, nameless: 0, touchedAt: 0 }

  constructor({ path, member, port }: Assignment) {
    this.#path = path
    this.#member = member
    this.#port = port
    this.#left = new Promise((resolve) => {
      this.#leaving.signal.addEventListener('abort', () => resolve())
    })
    port.on('close', () => this.#leaving.abort())
    port.on('message', (message: ToThread) => {
      if (message === 'leave') this.#leaving.abort()
      else if (message[0] === this.#epoch) this.#deliver?.(message[1])
    })
  }

  /** Resolves once the member has left, and nothing of it is open. */
  async run(fence: SharedArrayBuffer | undefined): Promise<void> {
    if (fence) await this.#standBy(new WriteFence(fence))
    while (!this.#leaving.signal.aborted) {
      try {
        const socket = await connectToHolder(this.#path)
        await (socket ? this.#follow(socket) : this.#tryToHold())
      } catch (error) {
        this.#report(error)
        await this.#pause(PAUSE_AFTER_FAILURE)
      }
    }
    this.#port.close()
  }

  /** While the member is alone it has LevelDB to itself. This takes it over when another asks. */
  async #standBy(fence: WriteFence): Promise<void> {
    while (!isAskedToShare(this.#path)) {
      await this.#pause(POLL_INTERVAL)
      if (this.#leaving.signal.aborted) return
    }
    // If it cannot be loaded here, the member is better off keeping the database.
    const isLoaded = await loadLevel().then(Boolean, () => false)
    if (!isLoaded || !fence.take()) return this.#left
    const unlock = async (): Promise<void> => this.#tell({ type: 'unlock' })
    const untilAlone = (): Promise<void> => {
      this.#tell({ type: 'release' })
      return fence.untilReleased()
    }
    this.#tell({ type: 'taken' })
    if (fence.isTorn) await untilAlone()
    let database: Database
    try {
      database = await Database.open(this.#path, { multithreading: true, createIfMissing: false })
    } catch {
      return unlock()
    }
    await database.takeOver(fence, untilAlone)
    await this.#hold(new Directory(database), unlock).catch((error) => this.#report(error))
  }

  async #tryToHold(): Promise<void> {
    const search = this.#search
    // Another container's holder is asked first, since each try of its lock reads the directory.
    if (readHolder(this.#path)) askToShare(this.#path)
    else await access(this.#path, constants.W_OK)
    const isFirstTry = search.tries++ === 0
    const keepalive = setInterval(
      () => isFirstTry && this.#tell({ type: 'alive' }),
      KEEPALIVE_INTERVAL,
    )
    try {
      const owned = await openAsHolder(this.#path, this.#member, { trustsTables: search.follows })
      const directory = await Directory.of(owned).finally(() => clearInterval(keepalive))
      return await this.#hold(directory, owned.unlock)
    } catch (error) {
      if (levelError(this.#path, error).code !== 'ERR_STORE_LOCKED') throw error
    } finally {
      clearInterval(keepalive)
    }
    const holder = readHolder(this.#path)
    search.nameless = holder ? 0 : search.nameless + 1
    if (search.nameless >= NAMELESS_TRIES) throw lockedError(this.#path)
    if (holder && holder.touchedAt !== search.touchedAt) this.#tell({ type: 'alive' })
    search.touchedAt = holder?.touchedAt ?? 0
    await this.#pause(Math.min(RETRY_INTERVAL + search.tries / 2, KEEPALIVE_INTERVAL))
  }

  async #hold(directory: Directory, unlock: () => Promise<void>): Promise<void> {
    let holder: Holder
    try {
      holder = new Holder(directory, this.#member)
    } catch (error) {
      await closeInOrder(directory.database).finally(unlock)
      throw error
    }
    const session = holder.admit(this.#member, {
      send: (message) => this.#tell(message),
      isCongested: () => false,
    })
    this.#connected((message) => session.receive(message))
    await this.#left
    await holder.close(unlock)
  }

  /** Resolves when the holder has gone, or the member has. */
  async #follow(socket: Socket): Promise<void> {
    const closed = new Promise((resolve) => socket.once('close', resolve))
    const leave = (): void => void socket.destroy()
    const { signal } = this.#leaving
    let isCompatible = true
    signal.addEventListener('abort', leave)
    if (signal.aborted) leave()
    readFrames(socket, (message) => {
      // A copy, since a port would carry all of the buffer that this is a part of.
      if (this.#deliver) return this.#tell(new Uint8Array(message))
      isCompatible = decode<Handshake>(message).protocol === PROTOCOL
      if (isCompatible) this.#connected((request) => writeFrame(socket, request))
      else leave()
    })
    writeFrame(socket, encode({ protocol: PROTOCOL, member: this.#member }))
    await closed
    signal.removeEventListener('abort', leave)
    if (!isCompatible) throw lockedError(this.#path)
    if (!this.#deliver) return this.#pause(RETRY_INTERVAL)
    this.#deliver = undefined
    this.#tell({ type: 'disconnected' })
  }

  #connected(deliver: (message: Uint8Array) => void): void {
    this.#deliver = deliver
    this.#search = { follows: true, tries: 0, nameless: 0, touchedAt: 0 }
    this.#tell({ type: 'connected', epoch: ++this.#epoch })
  }

  #report(error: unknown): void {
    // Whatever has the directory now may change its tables.
    this.#search.follows = false
    this.#tell({ type: 'failed', error: packError(levelError(this.#path, error)) })
  }

  #tell(message: FromThread): void {
    this.#port.postMessage(message)
  }

  #pause(ms: number): Promise<void> {
    return sleep(ms, undefined, { signal: this.#leaving.signal }).catch(() => {})
  }
}
