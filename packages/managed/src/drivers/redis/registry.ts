import { escapeName, unescapeName } from '../common/format.js'
import { infoOf, type Kind } from '../common/kind.js'
import { sortByName, wholeTime } from '../common/records.js'
import type { Heartbeat } from '../contract/queue.js'
import type { QueueInfo } from '../contract/records.js'
import type { Connection } from './connection.js'
import { NoAnswer } from './failures.js'
import { HEARTBEATS, LIST, REGISTER, type Script } from './script.js'

/** What is kept for a whole prefix: the names and kinds of its queues, and processes' heartbeats. */
export class Registry {
  readonly #connection: Connection
  readonly #root: string
  readonly #timeout: number

  constructor(connection: Connection, root: string, timeout: number) {
    this.#connection = connection
    this.#root = root
    this.#timeout = timeout
  }

  /** Notes a queue, and resolves to its kind. A `batch` queue stays unique if it was. */
  add(name: string, kind: Kind | 'batch'): Promise<Kind> {
    return this.#run(REGISTER(), [escapeName(name), kind]) as Promise<Kind>
  }

  async list(): Promise<QueueInfo[]> {
    const fields = (await this.#run(LIST(), [])) as string[]
    const queues: QueueInfo[] = []
    for (let i = 0; i < fields.length; i += 2) {
      queues.push(infoOf(unescapeName(fields[i] as string), fields[i + 1] as string))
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
    return this.#connection.run({ script, keys, values, timeout: this.#timeout })
  }
}
