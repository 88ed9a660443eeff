import type { MessagePort } from 'node:worker_threads'
import { StoreError } from '../../../base/errors.js'
import { silenceError } from './holder-file.js'
import {
  decode,
  encode,
  type FromThread,
  type HolderEvent,
  KEEPALIVE_INTERVAL,
  type Request,
  type ToThread,
  unpackError,
} from './protocol.js'

/** A handle on a queue, as the link sees it. */
export interface Channel {
  readonly id: number
  /** A holder has been reached that knows nothing of it. */
  restore(): void
  hear(event: Exclude<HolderEvent, { type: 'reply' }>): void
}

interface Pending {
  readonly message: Uint8Array
  readonly timeout: number
  /** For how long the holder has been silent. */
  silence: number
  resolve(value: unknown): void
  reject(error: unknown): void
}

/** A member's way to the holder, through its thread. What one holder left unanswered goes to the next. */
export class Link {
  readonly channels: Map<number, Channel> = new Map()
  readonly #path: string
  readonly #connect: () => MessagePort
  readonly #pending = new Map<number, Pending>()
  #port: MessagePort | undefined
  /** Undefined while there is no holder. */
  #epoch: number | undefined
  #nextId = 0
  #holds = 0
  #timer: NodeJS.Timeout | undefined

  /** `connect` gives the directory to the thread. */
  constructor(path: string, connect: () => MessagePort) {
    this.#path = path
    this.#connect = connect
  }

  /** Reaches the thread, unless it has. */
  start(): void {
    if (this.#port) return
    const port = this.#connect()
    this.#port = port
    port.on('message', (message: FromThread) => this.#receive(message))
    port.on('close', () => {
      this.#port = this.#epoch = undefined
      const message = `The thread that shares the queue directory ${this.#path} has ended`
      this.#failAll(new StoreError('ERR_STORE_UNAVAILABLE', message))
    })
    if (this.#holds === 0) port.unref()
  }

  newId(): number {
    return this.#nextId++
  }

  /** Fails once the holder has been silent for `timeout`. */
  request<R>(request: Request, timeout: number): Promise<R> {
    return new Promise<R>((resolve, reject) => {
      const id = this.newId()
      const message = encode([id, request])
      this.start()
      // The next tick may come at once, and must not count.
      this.#pending.set(id, { message, timeout, silence: -KEEPALIVE_INTERVAL, resolve, reject })
      this.hold()
      this.#timer ??= setInterval(() => this.#tick(), KEEPALIVE_INTERVAL).unref()
      this.#send(message)
    })
  }

  /** Tells the present holder, if there is one, and waits for nothing. */
  notify(request: Request): void {
    if (this.#epoch !== undefined) this.#send(encode([undefined, request]))
  }

  /** Keeps the process alive until as many calls of `letGo`. */
  hold(): void {
    if (this.#holds++ === 0) this.#port?.ref()
  }

  letGo(): void {
    if (--this.#holds === 0) this.#port?.unref()
  }

  /** Resolves once the thread has closed all that it had open. It keeps the process alive if `waits`. */
  async leave(waits: boolean): Promise<void> {
    const port = this.#port
    clearInterval(this.#timer)
    if (!port) return
    port.postMessage('leave' satisfies ToThread)
    if (!waits) return port.close()
    this.hold()
    await new Promise((resolve) => port.once('close', resolve))
  }

  #send(message: Uint8Array): void {
    if (this.#epoch !== undefined)
      this.#port?.postMessage([this.#epoch, message] satisfies ToThread)
  }

  #receive(message: FromThread): void {
    if (!('type' in message)) {
      this.#noteLife()
      for (const event of decode<HolderEvent[]>(message)) this.#hear(event)
    } else if (message.type === 'connected') {
      this.#epoch = message.epoch
      this.#noteLife()
      const unanswered = [...this.#pending.values()]
      for (const channel of this.channels.values()) channel.restore()
      for (const pending of unanswered) this.#send(pending.message)
    } else if (message.type === 'disconnected') this.#epoch = undefined
    else if (message.type === 'alive') this.#noteLife()
    else if (message.type === 'failed') this.#failAll(unpackError(message.error))
  }

  #hear(event: HolderEvent): void {
    if (event.type !== 'reply') this.channels.get(event.channel)?.hear(event)
    else if (event.error) this.#take(event.id)?.reject(unpackError(event.error))
    else this.#take(event.id)?.resolve(event.value)
  }

  #noteLife(): void {
    for (const pending of this.#pending.values()) pending.silence = -KEEPALIVE_INTERVAL
  }

  /** Silence is counted in ticks, so the time for which our own event loop is blocked is not. */
  #tick(): void {
    if (this.#pending.size === 0) {
      clearInterval(this.#timer)
      this.#timer = undefined
    }
    for (const [id, pending] of this.#pending) {
      pending.silence += KEEPALIVE_INTERVAL
      if (pending.silence < pending.timeout) continue
      this.#take(id)?.reject(silenceError(this.#path, pending.timeout, this.#epoch !== undefined))
    }
  }

  #failAll(error: Error): void {
    for (const id of this.#pending.keys()) this.#take(id)?.reject(error)
  }

  #take(id: number): Pending | undefined {
    const pending = this.#pending.get(id)
    if (this.#pending.delete(id)) this.letGo()
    return pending
  }
}
