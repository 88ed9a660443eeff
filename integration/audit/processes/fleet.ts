import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Tally } from '../tally.js'
import type { WorkloadName } from '../workloads/index.js'
import { Child } from './child.js'
import type { Answer, ProcessSpec, Request, Requests } from './protocol.js'

/** The longest that the audit waits for any one thing. It is generous, for a loaded machine. */
const PATIENCE = 90_000
const POLL = 20

export interface FleetOptions {
  readonly program: string
  readonly specs: readonly ProcessSpec[]
  readonly workloads: readonly WorkloadName[]
  readonly seed: string
  readonly directory: string
  readonly tally: Tally
  readonly signal: AbortSignal
}

/** The processes of one run. Every wait for them ends if one crashes, or takes too long. */
export class Fleet {
  readonly children: Child[] = []
  readonly #options: FleetOptions
  readonly #crash = new AbortController()
  #started = 0

  constructor(options: FleetOptions) {
    this.#options = options
  }

  start(): void {
    this.children.push(...this.#options.specs.map((spec) => this.#spawn(spec)))
  }

  /** Starts another process in the place of one that has ended. */
  replace(child: Child): void {
    const place = this.children.indexOf(child)
    this.children[place] = this.#spawn(this.#options.specs[place] as ProcessSpec)
  }

  get producers(): Child[] {
    return this.children.filter(({ role }) => role !== 'consumer')
  }

  get consumers(): Child[] {
    return this.children.filter(({ role }) => role !== 'producer')
  }

  /** Has the producers push at full speed for so many milliseconds. */
  burst(duration: number): void {
    for (const producer of this.producers) producer.send('burst', duration)
  }

  /** Brings the tally up to date. */
  catchUp(): void {
    for (const child of this.children) child.catchUp()
  }

  async until(what: string, check: () => boolean | Promise<boolean>): Promise<void> {
    const deadline = performance.now() + PATIENCE
    for (; ; await sleep(POLL)) {
      this.#options.signal.throwIfAborted()
      this.#crash.signal.throwIfAborted()
      if (await check()) return
      if (performance.now() < deadline) continue
      const complaints = this.children.map(
        (one) => `\n  ${one.name}: ${one.lastComplaint || 'no error'}`,
      )
      throw new Error(`Gave up waiting until ${what}. The latest errors:${complaints.join('')}`)
    }
  }

  async ask<R extends Request>(
    child: Child,
    request: R,
    ...argument: Parameters<Requests[R]>
  ): Promise<Answer<R>> {
    child.send(request, argument[0])
    await this.until(`${child.name} answers "${request}"`, () => child.answers.has(request))
    return child.answers.get(request) as Answer<R>
  }

  /** Waits until each of these has stored or handled something more. */
  async working(children: readonly Child[]): Promise<void> {
    await Promise.all(
      children.map((child) => {
        const before = child.catchUp()
        return this.until(`${child.name} works`, () => child.catchUp() > before)
      }),
    )
  }

  /** Waits until some process has handled each of these items. */
  handled(what: string, ids: readonly string[]): Promise<void> {
    return this.until(`${what} are handled`, () => {
      this.catchUp()
      return ids.every((id) => this.#options.tally.times('handled', id) > 0)
    })
  }

  async kill(child: Child): Promise<void> {
    child.signal('SIGKILL')
    await this.until(`${child.name} is dead`, () => child.ended)
  }

  async shutDown(child: Child): Promise<void> {
    child.send('shutdown')
    await this.until(`${child.name} ends after its shutdown`, () => child.ended)
  }

  /** Kills whoever is left. */
  async stop(): Promise<void> {
    for (const child of this.children) child.signal('SIGKILL')
    while (!this.children.every((child) => child.ended)) await sleep(POLL)
  }

  #spawn(spec: ProcessSpec): Child {
    const { program, workloads, seed, directory, tally } = this.#options
    const name = `${spec.role}-${++this.#started}${spec.ownClient ? '-own-client' : ''}`
    const config = { ...spec, name, workloads, seed, journal: join(directory, `${name}.jsonl`) }
    return new Child(program, config, tally, (error) => this.#crash.abort(error))
  }
}
