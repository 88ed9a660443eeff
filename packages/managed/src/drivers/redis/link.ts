import { Condition } from '@pool/core/extend'
import type { Cluster, Redis } from 'ioredis'
import { type Client, connect, duplicateClient } from './client.js'
import { HintListener } from './hints.js'

/** What ioredis says in place of the reason that a node or a sentinel gave a moment before. */
const CLOSED = 'Connection is closed.'

/**
 * The client that calls go through, and what is known of its health.
 *
 * A user's client is borrowed for as long as it works. We may not reconnect it, since their own
 * commands are on it. So once it stalls or turns out to reach a replica, a duplicate takes over.
 */
export class Link {
  readonly hints = new HintListener(() => this.#client)
  /** Is notified when the client may have become usable, or unusable for good. */
  readonly changed = new Condition()
  readonly #users: Client | undefined
  readonly #onReconnect: () => void
  /** Each fails one command that is in flight on the user's client. */
  readonly #abandons = new Set<(reason: Error) => void>()
  #client: Client
  /** Takes renewals, and nothing else. */
  #renewals: Client | undefined
  #database: number
  #trouble: string | undefined
  #nodeTrouble: { readonly text: string; readonly at: number } | undefined
  #losses = 0
  #closed = false

  /** `onReconnect` is called when the calls may go to another server from now on. */
  constructor(client: Client, owner: 'store' | 'user', onReconnect: () => void) {
    this.#onReconnect = onReconnect
    this.#client = client
    this.#database = (!client.isCluster && (client as Redis).options?.db) || 0
    if (owner === 'store') {
      this.#adopt(client)
      return
    }
    this.#users = client
    client.on('ready', this.#onUsersReady).on('end', this.#onUsersEnd)
    client.on('close', this.#onLoss).on('-node', this.#onLoss).on('refresh', onReconnect)
    connect(client)
  }

  get client(): Client {
    return this.#client
  }

  get borrowed(): boolean {
    return this.#client === this.#users
  }

  /** Whether the user has closed their client, which closes the link too. */
  get ended(): boolean {
    return this.#users?.status === 'end'
  }

  /** The database that the client is meant to be in. A user may select one at any time. */
  get database(): number {
    if (this.borrowed && this.#client.status === 'ready') {
      this.#database = (this.#client as Redis).condition?.select ?? this.#database
    }
    return this.#database
  }

  /** Counts the connections that were lost. ioredis may send a command again after each, unasked. */
  get losses(): number {
    return this.#losses
  }

  /** Why the client is not connected, if it has said. */
  get trouble(): string | undefined {
    return this.#trouble
  }

  /** Why a node of a cluster could not be reached, if that was after the given moment. */
  nodeTroubleSince(moment: number): string | undefined {
    return this.#nodeTrouble && this.#nodeTrouble.at >= moment ? this.#nodeTrouble.text : undefined
  }

  /** The client that a command should take. Renewals share the others' while theirs is not connected. */
  clientFor(urgent: boolean): Client {
    return urgent && this.#renewals?.status === 'ready' ? this.#renewals : this.#client
  }

  /** Sends a command. On the user's client, it fails if a duplicate takes over before the reply. */
  send<R>(client: Client, command: (client: Client) => Promise<R>): Promise<R> {
    if (client !== this.#users) return command(client)
    return new Promise((resolve, reject) => {
      this.#abandons.add(reject)
      command(client)
        .then(resolve, reject)
        .finally(() => this.#abandons.delete(reject))
    })
  }

  /** The server has become a replica. Connecting again finds the master, by Sentinel or by name. */
  leaveReplica(): void {
    this.replaceRenewalClient()
    if (this.borrowed) {
      this.stopBorrowing()
    } else if (this.#client.isCluster) {
      this.refreshSlots()
    } else if (this.#client.status === 'ready') {
      this.#client.disconnect(true)
      this.hints.reconnect()
    }
  }

  /** A master that is silent may have been replaced, and only the other nodes can say so. */
  refreshSlots(): void {
    const client = this.#client
    if (client.isCluster && client.status === 'ready') (client as Cluster).refreshSlotsCache()
  }

  stopBorrowing(): void {
    if (!this.borrowed || this.ended || this.#closed) return
    this.#client = duplicateClient(this.#client, this.database)
    this.#adopt(this.#client)
    this.hints.reconnect()
    for (const abandon of this.#abandons) abandon(new Error('the client did not answer'))
    this.#abandons.clear()
  }

  /** Opens the connection for renewals, if there is none. */
  expectRenewals(): void {
    if (this.#closed || this.ended || (this.#renewals && this.#renewals.status !== 'end')) return
    // A script selects its own database, unless that is 0.
    this.#renewals = duplicateClient(this.#client, 0)
    // The calls on the main connection report an outage.
    this.#renewals.on('error', () => {})
    connect(this.#renewals)
  }

  /** Call it when the connection for renewals has stalled, or is on the wrong server. */
  replaceRenewalClient(): void {
    if (!this.#renewals) return
    this.#dropRenewalClient()
    this.expectRenewals()
  }

  #dropRenewalClient(): void {
    this.#renewals?.disconnect()
    this.#renewals = undefined
  }

  close(): void {
    this.#closed = true
    this.hints.close()
    this.#dropRenewalClient()
    this.#users?.off('refresh', this.#onReconnect)
    this.#users?.off('ready', this.#onUsersReady).off('end', this.#onUsersEnd)
    this.#users?.off('close', this.#onLoss).off('-node', this.#onLoss)
    if (!this.borrowed) this.#client.disconnect()
  }

  #adopt(client: Client): void {
    client.on('close', this.#onLoss).on('-node', this.#onLoss)
    client.on('refresh', this.#onReconnect)
    client.on('ready', () => {
      this.#onReconnect()
      this.#nodeTrouble = undefined
      this.#setTrouble(undefined)
    })
    client.on('error', (error: Error & { lastNodeError?: Error }) => {
      if (client !== this.#client) return
      const { message } = error.lastNodeError ?? error
      this.#setTrouble(message.replace(CLOSED, () => this.#nodeTrouble?.text ?? CLOSED))
    })
    client.on('node error', ({ message }: Error, node: string) => {
      if (message === CLOSED) return
      this.#nodeTrouble = { text: `node ${node}: ${message}`, at: performance.now() }
    })
    connect(client)
  }

  #setTrouble(trouble: string | undefined): void {
    this.#trouble = trouble
    this.changed.notifyAll()
  }

  readonly #onLoss = (): void => void this.#losses++

  readonly #onUsersReady = (): void => {
    this.#onReconnect()
    this.changed.notifyAll()
  }

  /** A program may count on closing its client to let the process end. */
  readonly #onUsersEnd = (): void => {
    this.#dropRenewalClient()
    if (!this.borrowed) this.#client.disconnect()
    this.#client = this.#users as Client
    this.hints.reconnect()
    this.#setTrouble(undefined)
  }
}
