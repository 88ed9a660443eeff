import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Actor } from './actor.js'
import type { Answers, Request, Role } from './protocol.js'
import type { Stage } from './stages/stage.js'
import { Tally } from './tally.js'

/** The longest that the audit waits for any one thing. It is generous, for a loaded machine. */
const PATIENCE = 90_000

/** The processes of one audit. Every wait for them ends if one crashes, or takes too long. */
export class Cast {
  readonly tally = new Tally()
  readonly actors: Actor[] = []
  readonly #stage: Stage
  readonly #seed: string
  readonly #directory: string
  readonly #crash = new AbortController()
  readonly #signal: AbortSignal
  #started = 0

  constructor(stage: Stage, seed: string, directory: string, signal: AbortSignal) {
    this.#stage = stage
    this.#seed = seed
    this.#directory = directory
    this.#signal = signal
  }

  start(): void {
    this.actors.push(...this.#stage.roles.map((role) => this.#spawn(role)))
  }

  /** Starts another process in the place of one that has ended. */
  replace(actor: Actor): Actor {
    const successor = this.#spawn(actor.role)
    this.actors[this.actors.indexOf(actor)] = successor
    return successor
  }

  get consumers(): Actor[] {
    return this.actors.filter(({ role }) => role !== 'producer')
  }

  async until(what: string, check: () => boolean | Promise<boolean>): Promise<void> {
    const deadline = performance.now() + PATIENCE
    for (; ; await sleep(5)) {
      this.#signal.throwIfAborted()
      this.#crash.signal.throwIfAborted()
      if (await check()) return
      if (performance.now() > deadline) throw new Error(`Gave up waiting until ${what}`)
    }
  }

  async ask<R extends Request>(actor: Actor, request: R): Promise<Answers[R]> {
    actor.send(request)
    await this.until(`${actor.name} answers "${request}"`, () => request in actor.answers)
    return actor.answers[request] as Answers[R]
  }

  /** Waits until each of these has stored or handled something more. */
  async working(actors: readonly Actor[]): Promise<void> {
    await Promise.all(
      actors.map((actor) => {
        const before = actor.catchUp()
        return this.until(`${actor.name} works`, () => actor.catchUp() > before)
      }),
    )
  }

  async kill(actor: Actor): Promise<void> {
    actor.signal('SIGKILL')
    await this.until(`${actor.name} is dead`, () => actor.ended)
  }

  async shutDown(actor: Actor): Promise<void> {
    actor.send('shutdown')
    await this.until(`${actor.name} ends after its shutdown`, () => actor.ended)
  }

  /** Kills whoever is left. */
  async dismiss(): Promise<void> {
    for (const actor of this.actors) actor.signal('SIGKILL')
    while (!this.actors.every((actor) => actor.ended)) await sleep(5)
  }

  #spawn(role: Role): Actor {
    const name = `${role}-${++this.#started}`
    const journal = join(this.#directory, `${name}.jsonl`)
    const part = { name, role, seed: this.#seed, journal, settings: this.#stage.settings }
    return new Actor(part, this.tally, (error) => this.#crash.abort(error))
  }
}
