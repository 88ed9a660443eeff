import type { Socket } from 'node:net'
import { RECEIPT_LIFE } from '../../remote/receipts.js'
import type { Directory } from '../level/directory.js'
import { warn } from '../level/errors.js'
import { closeInOrder } from '../level/ownership.js'
import { readFrames, writeFrame } from './frames.js'
import { sweepReceipts } from './member-receipts.js'
import {
  isAskedToShare,
  POLL_INTERVAL,
  readMembers,
  removeMembers,
  writeMembers,
} from './members-file.js'
import type { Wire } from './outbox.js'
import { decode, encode, type Handshake, PROTOCOL } from './protocol.js'
import { Session } from './session.js'
import { listen, removeSocket } from './socket.js'

/** How many polls the last holder's members have to come back, and one who has asked has to connect. */
const GRACE = 2000 / POLL_INTERVAL

const CONGESTED_BYTES = 8 * 1024 * 1024

/** Serves a directory to its members. It listens only while there are others, or one has asked. */
export class Holder {
  readonly #directory: Directory
  readonly #path: string
  readonly #self: string
  readonly #sessions = new Map<string, Session>()
  /** The last holder's members that have not come back yet. They keep their leases meanwhile. */
  readonly #expected: Set<string>
  readonly #sockets = new Set<Socket>()
  readonly #times = new Map<string, number>()
  /** What must end before the database closes. */
  readonly #cleanups = new Set<Promise<unknown>>()
  readonly #timers: NodeJS.Timeout[]
  #listening: Promise<(() => void) | undefined> | undefined
  /** Counts polls and not time, so that a holder that was stopped takes no one for dead. */
  #graceLeft = GRACE
  #hasWarned = false
  #isClosing = false

  constructor(directory: Directory, self: string) {
    this.#directory = directory
    this.#path = directory.database.path
    this.#self = self
    this.#expected = new Set(readMembers(this.#path).filter((member) => member !== self))
    directory.mayBeAlive = (owner = '') => this.#sessions.has(owner) || this.#expected.has(owner)
    removeSocket(this.#path)
    const sweep = (): void => this.#awaitAtClose(sweepReceipts(directory.database))
    this.#timers = [
      setInterval(() => this.#poll(), POLL_INTERVAL),
      setInterval(sweep, RECEIPT_LIFE / 4),
    ]
    this.#poll()
    sweep()
  }

  /** Begins to serve a member. */
  admit(member: string, wire: Wire): Session {
    const session = new Session(this.#directory, member, wire, this.#times)
    this.#sessions.set(member, session)
    this.#expected.delete(member)
    return session
  }

  /** The others stay connected until `unlock` has run, so that they find the lock free. */
  async close(unlock: () => Promise<void>): Promise<void> {
    this.#isClosing = true
    for (const timer of this.#timers) clearInterval(timer)
    try {
      const stop = await this.#listening
      await Promise.all(Array.from(this.#sessions.values(), (session) => session.end()))
      this.#awaitAtClose(sweepReceipts(this.#directory.database, this.#self))
      await Promise.all(this.#cleanups)
      this.#sessions.delete(this.#self)
      this.#tryOrWarn(() => {
        stop?.()
        if (this.#others().length === 0) removeMembers(this.#path)
        else writeMembers(this.#path, this.#others())
      })
      await closeInOrder(this.#directory.database)
    } finally {
      await unlock()
      for (const socket of this.#sockets) socket.destroy()
    }
  }

  #poll(): void {
    if (!this.#listening && isAskedToShare(this.#path)) {
      this.#graceLeft = GRACE
      this.#listening = listen(this.#path, this.#self, (socket) => this.#accept(socket)).catch(
        (error: Error) => void this.#warn(error),
      )
    }
    if (this.#graceLeft > 0 && --this.#graceLeft > 0) return
    const absent = [...this.#expected]
    this.#expected.clear()
    // Their receipts stay: one that is only stopped will still repeat its calls.
    if (absent.length > 0) this.#noteDeparture()
    const listening = this.#listening
    if (!listening || this.#sockets.size > 0) return
    void listening.then((stop) => {
      if (this.#listening !== listening || this.#sockets.size > 0 || this.#isClosing) return
      this.#listening = undefined
      this.#tryOrWarn(() => {
        stop?.()
        removeMembers(this.#path)
      })
    })
  }

  #accept(socket: Socket): void {
    let session: Session | undefined
    let member = ''
    this.#sockets.add(socket)
    socket.on('error', () => {})
    socket.on('close', () => {
      this.#sockets.delete(socket)
      if (session) this.#dismiss(member, session)
    })
    readFrames(socket, (message) => {
      if (session) return session.receive(message)
      if (this.#isClosing) return
      const handshake = decode<Handshake>(message)
      member = handshake.member
      if (handshake.protocol === PROTOCOL) {
        if (!/^[\w-]+$/.test(member)) throw new TypeError('The handshake names no member')
        // Before it can claim anything, or the next holder would take its leases.
        this.#tryOrWarn(() => writeMembers(this.#path, new Set([...this.#others(), member])))
        session = this.admit(member, {
          send: (bytes) => writeFrame(socket, bytes),
          isCongested: () => !socket.destroyed && socket.writableLength > CONGESTED_BYTES,
        })
      }
      writeFrame(socket, encode({ protocol: PROTOCOL, member: this.#self }))
    })
  }

  /** A local socket closes only when its member has ended, or has closed the directory. */
  #dismiss(member: string, session: Session): void {
    const isCurrent = this.#sessions.get(member) === session
    if (isCurrent) this.#sessions.delete(member)
    if (this.#isClosing) return
    const ended = session.end().then(() => {
      if (!this.#sessions.has(member)) return sweepReceipts(this.#directory.database, member)
    })
    this.#awaitAtClose(ended)
    // Again after its last calls, of which a claim may be one.
    this.#awaitAtClose(ended.then(() => this.#directory.freeOrphans()))
    if (isCurrent) this.#noteDeparture()
  }

  #noteDeparture(): void {
    this.#tryOrWarn(() => writeMembers(this.#path, this.#others()))
    this.#awaitAtClose(this.#directory.freeOrphans())
  }

  #others(): string[] {
    return [...this.#sessions.keys(), ...this.#expected].filter((member) => member !== this.#self)
  }

  #awaitAtClose(cleanup: Promise<unknown>): void {
    this.#cleanups.add(cleanup)
    void cleanup.then(() => this.#cleanups.delete(cleanup))
  }

  /** A full disk must not stop those who would empty the queues. */
  #tryOrWarn(change: () => void): void {
    try {
      change()
    } catch (error) {
      this.#warn(error as Error)
    }
  }

  #warn({ message, code }: NodeJS.ErrnoException): void {
    // A directory that was deleted has no one to share with.
    if (this.#hasWarned || code === 'ENOENT') return
    this.#hasWarned = true
    warn(`Other processes may be unable to share the queue directory ${this.#path}: ${message}`)
  }
}
