import { type ChildProcess, fork } from 'node:child_process'
import { Journal } from './journal.js'
import type { Answers, Part, Request, Role } from './protocol.js'
import type { Tally } from './tally.js'

const living = new Set<ChildProcess>()
// A frozen actor would not notice that the audit has gone.
process.on('exit', () => {
  for (const child of living) child.kill('SIGKILL')
})

/** The audit's hold on one producer or consumer process. */
export class Actor {
  readonly name: string
  readonly role: Role
  /** The answers that have come, and were not yet taken. */
  readonly answers: Partial<Answers> = {}
  readonly #child: ChildProcess
  readonly #journal: Journal
  readonly #tally: Tally
  #progress = 0
  #mayEnd = false

  /** `onCrash` is called if the process ends in any way that was not asked for. */
  constructor(part: Part, tally: Tally, onCrash: (error: Error) => void) {
    this.name = part.name
    this.role = part.role
    this.#tally = tally
    this.#journal = new Journal(part.journal)
    const child = fork(new URL('./actor-main.js', import.meta.url), [JSON.stringify(part)], {
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    })
    this.#child = child
    living.add(child)
    let complaints = ''
    child.stderr?.on('data', (chunk) => {
      complaints = (complaints + chunk).slice(-4000)
    })
    child.on('message', ([request, answer]: [Request, never]) => {
      this.answers[request] = answer
    })
    child.on('error', onCrash)
    child.on('close', (code, signal) => {
      this.catchUp()
      this.#journal.close()
      living.delete(child)
      if (this.#mayEnd && (code === 0 || signal === 'SIGKILL')) return
      onCrash(new Error(`${this.name} ended with ${signal ?? `exit code ${code}`}\n${complaints}`))
    })
  }

  get ended(): boolean {
    return !living.has(this.#child)
  }

  /** Passes its new notes to the tally. Gives a number that grows as it does its role's work. */
  catchUp(): number {
    if (this.ended) return this.#progress
    const entries = this.#journal.read()
    this.#tally.add(entries)
    const work = this.role === 'producer' ? 'stored' : 'handled'
    this.#progress += entries.filter(([fact]) => fact === work).length
    return this.#progress
  }

  send(request: Request): void {
    if (request === 'shutdown') this.#mayEnd = true
    delete this.answers[request]
    this.#child.send(request)
  }

  signal(signal: 'SIGKILL' | 'SIGSTOP' | 'SIGCONT'): void {
    if (signal === 'SIGKILL') this.#mayEnd = true
    this.#child.kill(signal)
  }
}
