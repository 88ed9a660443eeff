// The types of redis.js, for the audit and the benchmarks. That file documents each function.
import type { Untyped } from './untyped.js'

export interface Server {
  readonly host: string
  readonly port: number
  readonly pid: number
  readonly dir: string
  start(): Promise<void>
  kill(signal?: NodeJS.Signals): Promise<void>
  restart(signal?: NodeJS.Signals): Promise<void>
  stop(): Promise<void>
  call(command: string, ...args: (string | number | Buffer)[]): Promise<Untyped>
}

export interface ServerOptions {
  password?: string
  durable?: boolean
  tls?: boolean | string
}

export function hasRedis(): boolean
export function certificateFor(name: string): string
export function freePort(): Promise<number>
export function until<T>(
  what: string,
  check: () => T,
  timeout?: number,
): Promise<Exclude<Awaited<T>, false | undefined>>

export function startRedis(
  options?: ServerOptions & { config?: string[] },
): Promise<Server & { url: string; socketUrl: string; certificate: string | undefined }>

export function startSentinel(options?: ServerOptions & { sentinelPassword?: string }): Promise<{
  url: string
  servers: (Server & { url: string })[]
  sentinels: Server[]
  master(): Promise<Server>
  replicated(): Promise<void>
  failover(): Promise<void>
  stop(): Promise<void>
}>

export function startCluster(
  options?: ServerOptions,
): Promise<{ url: string; servers: Server[]; stop(): Promise<void> }>

/** Has a cluster's replica take over in good order. */
export function promoteInCluster(replica: Server): Promise<void>
