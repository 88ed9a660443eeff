import { escapeName, unescapeName } from '../common/format.js'
import { sortByName, wholeTime } from '../common/records.js'
import type { Heartbeat } from '../contract/queue.js'
import type { QueueInfo } from '../contract/records.js'
import type { Connection } from './connection.js'
import { NoAnswer } from './failures.js'
import { HEARTBEATS, LIST, REGISTER, type Script } from './script.js'

/** What is kept for a whole prefix: the names and kinds of its queues, and processes' heartbeats. */
export class Registry {
  /** Undefined if it is the one that the client is in. */
  readonly database: number | undefined
  readonly #connection: Connection
  readonly #root: string
  readonly #timeout: number

  /**
   * Version 0.1 skips `database=N`, so under such a URL its queues are in database 0. They stay in
   * use there, with a warning, unless database N has queues too.
   */
  static async find(
    connection: Connection,
    root: string,
    timeout: number,
    warn: (message: string) => void,
  ): Promise<Registry> {
    const at = (database?: number): Registry => new Registry(connection, root, timeout, database)
    if (!connection.address?.dbFromAlias) return at()
    const { db, label } = connection.address
    if ((await at(0).list()).length === 0) return at(db)
    const named = await at(db)
      .list()
      .catch((error: Error) => {
        if (error.message.includes('refused the command SELECT')) return []
        throw error
      })
    if (named.length > 0) return at(db)
    connection.warnOnce(
      warn,
      `${label} has these queues in database 0, so that is used although the URL says database=${db}. To move, let them drain and write db=${db}. To stay, remove the option.`,
    )
    return at(0)
  }

  constructor(connection: Connection, root: string, timeout: number, database?: number) {
    this.#connection = connection
    this.#root = root
    this.#timeout = timeout
    this.database = database
  }

  /** Resolves to whether the queue was noted as unique before. */
  async add(name: string, kind: 'simple' | 'unique' | 'jobs'): Promise<boolean> {
    const before = await this.#run(REGISTER(), [escapeName(name), kind])
    return before === 'unique'
  }

  async list(): Promise<QueueInfo[]> {
    const fields = (await this.#run(LIST(), [])) as string[]
    const queues: QueueInfo[] = []
    for (let i = 0; i < fields.length; i += 2) {
      const [name, kind] = [unescapeName(fields[i] as string), fields[i + 1]]
      queues.push({ name, unique: kind === 'unique', ...(kind === 'jobs' && { jobs: true }) })
    }
    return sortByName(queues)
  }

  async heartbeat(
    process: string,
    report: string | undefined,
    lifetime: number,
    now?: number,
  ): Promise<void> {
    const said = report === undefined ? [] : [`${wholeTime(lifetime)}`, report]
    await this.#runHeartbeats(now, [process, ...said])
  }

  async heartbeats(now?: number): Promise<Heartbeat[]> {
    const found = ((await this.#runHeartbeats(now, [])) ?? []) as [string, string, string][]
    return found.map(([process, seenAt, report]) => ({ process, report, seenAt: Number(seenAt) }))
  }

  /** A user whose ACL is older than heartbeats does without them. */
  #runHeartbeats(now: number | undefined, values: string[]): Promise<unknown> {
    return this.#run(HEARTBEATS(), [`${now ?? ''}`, ...values], 'heartbeats').catch(
      (error: Error) => {
        if (error instanceof NoAnswer || !error.message.includes('refused a command')) throw error
      },
    )
  }

  #run(script: Script, values: string[], key = 'queues'): Promise<unknown> {
    const keys = [`${this.#root}:${key}`]
    const { database } = this
    return this.#connection.run({ script, keys, values, database, timeout: this.#timeout })
  }
}
