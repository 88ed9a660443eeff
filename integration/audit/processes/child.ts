import { type ChildProcess, fork } from 'node:child_process'
import { type Entry, Journal } from '../journal.js'
import type { Tally } from '../tally.js'
import type { ChildConfig, Request, Role } from './protocol.js'

const living = new Set<ChildProcess>()
// A frozen child would not notice that the audit has gone.
process.on('exit', () => {
  for (const child of living) child.kill('SIGKILL')
})

/** Whether a fact begins or ends a process's work on an item. */
const IN_HAND: Partial<Record<Entry[0], number>> = {
  offered: 1,
  stored: -1,
  refused: -1,
  unanswered: -1,
  received: 1,
  handled: -1,
  returned: -1,
}

/** The audit's hold on one producer or consumer process. */
export class Child {
  readonly name: string
  readonly role: Role
  /** The answers that have come, and were not yet taken. */
  readonly answers = new Map<Request, unknown>()
  readonly #process: ChildProcess
  readonly #journal: Journal
  readonly #tally: Tally
  #complaints = ''
  #progress = 0
  #inHand = 0
  #mayEnd = false

  /** `onCrash` is called if the process ends in any way that was not asked for. */
  constructor(program: string, config: ChildConfig, tally: Tally, onCrash: (error: Error) => void) {
    this.name = config.name
    this.role = config.role
    this.#tally = tally
    this.#journal = new Journal(config.journal)
    const child = fork(new URL('./launch.js', import.meta.url), [program, JSON.stringify(config)], {
      // It is killed before optimized code would have paid for its compiling.
      execArgv: ['--no-opt'],
      // It speaks no TLS, and with this set Node reads every root certificate as it starts.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    })
    this.#process = child
    living.add(child)
    child.stderr?.on('data', (chunk) => {
      this.#complaints = (this.#complaints + chunk).slice(-4000)
    })
    child.on('message', ([request, answer]: [Request, unknown]) => {
      this.answers.set(request, answer)
    })
    child.on('error', onCrash)
    child.on('close', (code, signal) => {
      this.catchUp()
      this.#journal.close()
      living.delete(child)
      if (this.#mayEnd && (code === 0 || signal === 'SIGKILL')) return
      onCrash(
        new Error(`${this.name} ended with ${signal ?? `exit code ${code}`}\n${this.#complaints}`),
      )
    })
  }

  get pid(): number {
    return this.#process.pid as number
  }

  get ended(): boolean {
    return !living.has(this.#process)
  }

  /** The last line of its standard error. */
  get lastComplaint(): string {
    return this.#complaints.trimEnd().split('\n').at(-1) ?? ''
  }

  /** Whether, at its last note, it was in a push or in a handler. */
  get busy(): boolean {
    return this.#inHand > 0
  }

  /** Passes its new notes to the tally. Gives a number that grows as it does its role's work. */
  catchUp(): number {
    if (this.ended) return this.#progress
    const entries = this.#journal.read()
    this.#tally.add(entries)
    const work = this.role === 'producer' ? 'stored' : 'handled'
    for (const [fact, ids] of entries) {
      if (fact === work) this.#progress++
      this.#inHand += (IN_HAND[fact] ?? 0) * ids.length
    }
    return this.#progress
  }

  send(request: Request, argument?: unknown): void {
    if (request === 'shutdown') this.#mayEnd = true
    this.answers.delete(request)
    // It fails only if the process has ended, and `onCrash` tells of that with the cause.
    this.#process.send([request, argument], () => {})
  }

  signal(signal: 'SIGKILL' | 'SIGSTOP' | 'SIGCONT'): void {
    if (signal === 'SIGKILL') this.#mayEnd = true
    this.#process.kill(signal)
  }
}
