// What a member and the holder say to each other. A member is a process, thread or copy of the
// package that has the directory open, and the holder is the member that has LevelDB open.
import { deserialize, serialize } from 'node:v8'
import type { MessagePort } from 'node:worker_threads'
import { StoreError, type StoreErrorCode } from '../../../base/errors.js'
import type { JobEnd } from '../../contract/jobs.js'
import type { DriverHint } from '../../contract/queue.js'
import type { SyncLevel } from '../level/transactions.js'

/** Goes up with any change to these messages or to the driver's contract. */
export const PROTOCOL = 1

export const MAX_MESSAGE_BYTES: number = 512 * 1024 * 1024

/** How often one who is waited for shows that it lives. */
export const KEEPALIVE_INTERVAL = 250

export const QUEUE_METHODS = [
  'add',
  'claim',
  'renew',
  'settle',
  'has',
  'counts',
  'clear',
  'scan',
  'listDead',
  'retryDead',
  'clearDead',
  'control',
  'fleet',
  'groups',
  'heartbeat',
  'heartbeats',
] as const

export const JOB_METHODS = [
  'get',
  'list',
  'progress',
  'cancel',
  'prune',
  'follow',
  'values',
  'write',
] as const

export const TRANSFER_METHODS = ['dumpRecords', 'dumpValues', 'load'] as const

export type Method = (typeof QUEUE_METHODS | typeof JOB_METHODS | typeof TRANSFER_METHODS)[number]

/** The first message on a socket, in each direction. */
export interface Handshake {
  readonly protocol: number
  readonly member: string
}

/** One call of the driver. */
export interface Invocation {
  readonly method: Method
  readonly args: readonly unknown[]
  readonly receipt?: string | undefined
}

/** A `channel` stands for one handle on a queue. `now` is the time of a test's clock. */
export type Request =
  | { readonly type: 'list' }
  | OpenRequest
  | {
      readonly type: 'watch'
      readonly channel: number
      readonly hints: boolean
      readonly ends: boolean
    }
  | RoundRequest
  | { readonly type: 'close'; readonly channel: number }

export interface OpenRequest {
  readonly type: 'open'
  readonly channel: number
  readonly name: string
  readonly unique: boolean | undefined
  readonly jobs: boolean | undefined
  readonly sync: SyncLevel
  readonly now: number | undefined
}

export interface RoundRequest {
  readonly type: 'round'
  readonly channel: number
  readonly calls: readonly Invocation[]
  readonly forget: readonly string[]
  readonly deadline: number | undefined
  readonly now: number | undefined
}

/** A request with no id gets no reply. */
export type Envelope = readonly [id: number | undefined, request: Request]

export interface PackedError {
  readonly name: string
  readonly message: string
  readonly code: StoreErrorCode | undefined
}

export interface Answer {
  readonly value?: unknown
  readonly error?: PackedError
}

/** With no `answers`, the round came after its deadline, and did nothing. */
export interface RoundAnswer {
  readonly time: number
  readonly answers?: readonly Answer[]
}

/** What a channel's watchers are told. `missed`: any job may have ended. */
export interface News {
  readonly type: 'news'
  readonly channel: number
  readonly hints: Set<DriverHint>
  ends: JobEnd[] | 'missed'
}

/** The holder sends these in arrays. An empty one says that it is still working. */
export type HolderEvent =
  | ({ readonly type: 'reply'; readonly id: number } & Answer)
  | { readonly type: 'error'; readonly channel: number; readonly error: PackedError }
  | News

/** Gives the thread a directory to look after. With `fence`, its member has LevelDB open. */
export interface Assignment {
  readonly path: string
  readonly member: string
  readonly port: MessagePort
  readonly fence: SharedArrayBuffer | undefined
}

/** From a member to its thread. `epoch` numbers the connections, so that none gets another's message. */
export type ToThread = readonly [epoch: number, message: Uint8Array] | 'leave'

/** From the thread to its member. Bytes are the holder's events. */
export type FromThread =
  | Uint8Array
  | { readonly type: 'connected'; readonly epoch: number }
  | { readonly type: 'failed'; readonly error: PackedError }
  | { readonly type: 'taken' | 'release' | 'unlock' | 'disconnected' | 'alive' }

/** Unlike JSON, V8's format keeps `undefined` and `Infinity`. @throws `RangeError` if it is too large. */
export function encode(message: Handshake | Envelope | readonly HolderEvent[]): Uint8Array {
  const bytes = serialize(message)
  if (bytes.length <= MAX_MESSAGE_BYTES) return bytes
  throw new RangeError(
    `A call on a shared directory may carry ${MAX_MESSAGE_BYTES} bytes, and this has ${bytes.length}`,
  )
}

export function decode<M extends Handshake | Envelope | readonly HolderEvent[]>(
  bytes: Uint8Array,
): M {
  return deserialize(bytes)
}

export function packError(error: unknown): PackedError {
  const { name = 'Error', message = String(error) } = Object(error) as Partial<Error>
  return { name, message, code: error instanceof StoreError ? error.code : undefined }
}

export function unpackError({ name, message, code }: PackedError): Error {
  if (code) return new StoreError(code, message)
  return new (name === 'TypeError' ? TypeError : name === 'RangeError' ? RangeError : Error)(
    message,
  )
}
