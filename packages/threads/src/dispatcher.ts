import { TimeoutError } from '@pool/core'
import { startTimer } from '@pool/core/extend'
import { Crew } from './crew.js'
import type { ThreadExitError } from './errors.js'
import type { Job } from './job.js'
import { Bell } from './memory/bell.js'
import { Board, NONE } from './memory/board.js'
import { cloneError, receive, send } from './messages/parcel.js'
import type { Reply, Request } from './messages/protocol.js'
import { reviveThrown } from './messages/thrown.js'
import type { Thread, ThreadSettings } from './thread.js'

export interface DispatcherOptions extends Omit<ThreadSettings, 'board' | 'bell'> {
  readonly threads: number
  /** The most jobs that it is given at once. */
  readonly capacity: number
  readonly signal: AbortSignal | undefined
  /** No thread can be started. The dispatcher has failed its own jobs with this error. */
  onStartFailure(error: ThreadExitError): void
}

/**
 * Takes admitted jobs to the threads, in order, and brings their outcomes back.
 *
 * A small job goes on the board, where any thread can claim it. Any other needs a message, and so
 * a particular thread: it waits until all before it have started and a thread is idle.
 */
export class Dispatcher {
  readonly crew: Crew
  readonly #board: Board
  readonly #bell = new Bell()
  /** Jobs that are not yet on the board. If any stay here, the first needs an idle thread. */
  readonly #pending: Job[] = []
  /** Jobs that have a cell, in the order of their tickets. */
  readonly #posted = new Set<Job>()
  #listening = false
  #dispatching = false

  constructor({ threads, capacity, signal, onStartFailure, ...settings }: DispatcherOptions) {
    this.#board = Board.create(capacity)
    const memory = { board: this.#board.memory, bell: this.#bell.memory }
    this.crew = new Crew({ ...settings, ...memory }, threads, signal, {
      onExit: (thread) => this.#recover(thread),
      onStartFailure: (error) => {
        for (const job of [...this.#posted, ...this.#pending.splice(0)]) this.#fail(job, error)
        onStartFailure(error)
      },
    })
  }

  add(job: Job): void {
    this.#pending.push(job)
    this.#dispatch()
  }

  /** Dispatches a moment later, with others. Waking a thread costs more than a small task does. */
  addToBatch(job: Job): void {
    if (this.#pending.push(job) === 1) queueMicrotask(() => this.#dispatch())
  }

  /** Rejects the job at once. If it runs, its thread is ended, and the job lasts until then. */
  stop(job: Job, reason: unknown): void {
    if (!job.stopped) this.#withdraw(job)
    job.reject(reason)
  }

  #withdraw(job: Job): void {
    job.stopped = true
    if (job.cell === NONE) {
      const index = this.#pending.indexOf(job)
      if (index >= 0) this.#pending.splice(index, 1)
    } else {
      const found = this.#board.stop(job.cell)
      if (found === 'done') return
      if (found !== 'unstarted') job.thread = this.crew.threads.get(found.runner)
    }
    if (job.thread) job.thread.dismiss()
    else this.#end(job)
    // Dispatching now could start a job that the same signal is about to stop.
    this.#bell.ring()
  }

  #dispatch(): void {
    // Reading an input runs its getters, and they may call `run`.
    if (this.#dispatching) return
    this.#dispatching = true
    const pending = this.#pending
    for (let job = pending.shift(); job; job = pending.shift()) {
      if (this.#post(job) || this.#handOver(job)) continue
      pending.unshift(job)
      break
    }
    this.#dispatching = false
    if (pending.length === 0) this.#bell.wantsIdle = false
    const jobs = pending.length + this.#posted.size
    this.crew.wake(this.#board.backlog)
    this.crew.staff(jobs)
    // A reply may have come since the bell was last heard, and listening forgets that ring.
    if (jobs > 0 && !this.#listening) this.#attend()
  }

  #post(job: Job): boolean {
    if (job.needsMessage) return false
    const cell = this.#board.freeCell()
    job.needsMessage = !this.#board.writer.write(cell, job.exportName, job.input)
    if (job.stopped) return true
    if (!job.needsMessage) this.#occupy(cell, job)
    return !job.needsMessage
  }

  #handOver(job: Job): boolean {
    this.#bell.wantsIdle = true
    // Only we add to the board. So a thread that sleeps while it is empty can get no other task.
    const thread = this.#board.nextTicket() === NONE ? this.crew.findAsleep() : undefined
    if (!thread) return false
    job.thread = thread
    const cell = this.#board.freeCell()
    this.#board.writer.markAbsent(cell)
    this.#occupy(cell, job)
    try {
      send(thread.port, [job.exportName, job.input] satisfies Request, job.transfer)
      thread.pager.hand(job.cell)
    } catch (cause) {
      this.#fail(job, cloneError(`The input of ${JSON.stringify(job.exportName)}`, cause))
    }
    return true
  }

  #occupy(cell: number, job: Job): void {
    job.cell = cell
    this.#board.post(cell, job.needsMessage, job.timeout < Infinity)
    this.#posted.add(job)
  }

  /** Deals with all that has happened, and comes back at the next ring while there are jobs. */
  #attend(): void {
    this.#listening = this.#pending.length + this.#posted.size > 0
    if (this.#listening) this.#bell.nextRing().then(() => this.#attend())
    this.#collect()
    this.#dispatch()
  }

  /** Settles the jobs that are done, and starts the clock of those that have started. */
  #collect(): void {
    const taken: Job[] = []
    for (const job of this.#posted) {
      if (this.#board.isWaiting(job.cell)) break
      taken.push(job)
    }
    // Threads go on meanwhile. Looking from last to first, we never see a job as done without the
    // earlier ones of its thread, whose messages come first on the port.
    const done: Job[] = []
    for (const job of taken.reverse()) {
      if (this.#board.finisher(job.cell) !== NONE) done.push(job)
      else if (job.timeout < Infinity && this.#board.runner(job.cell) !== NONE) this.#time(job)
    }
    for (const job of done.reverse()) this.#deliver(job)
  }

  #time(job: Job): void {
    job.timer ??= startTimer(job.timeout, () => {
      // Our own event loop may have been the slow one.
      if (this.#board.finisher(job.cell) !== NONE) return
      this.stop(job, new TimeoutError(`The task timed out after ${job.timeout} ms`))
    })
  }

  #deliver(job: Job): void {
    let reply: Reply
    try {
      reply = this.#board.reader.read<Reply>(job.cell) ?? this.#receive(job)
    } catch (cause) {
      this.#fail(job, cloneError(`The output of ${JSON.stringify(job.exportName)}`, cause))
      return
    }
    this.#end(job)
    if (reply[1]) job.reject(reviveThrown(reply[1]))
    else job.resolve(reply[0])
  }

  #receive(job: Job): Reply {
    return receive((this.crew.threads.get(this.#board.finisher(job.cell)) as Thread).port)
  }

  /** Settles what a thread has left behind. */
  #recover(thread: Thread): void {
    this.#collect()
    for (const job of this.#posted) {
      const started = this.#board.runner(job.cell) === thread.id
      if (!started && job.thread !== thread) continue
      // What was transferred is gone with the thread. Any other input can be sent again.
      if (started || job.stopped || job.transfer.length > 0) {
        this.#fail(job, thread.errorUnder(job.exportName))
      } else {
        this.#vacateCell(job)
        this.#pending.unshift(job)
      }
    }
    this.#bell.ringAgain()
    // Replaces the thread once the crew has let it go. A ring does not keep the process alive.
    queueMicrotask(() => this.#dispatch())
  }

  #fail(job: Job, error: unknown): void {
    this.#end(job)
    job.reject(error)
  }

  /** Comes before the caller hears of the outcome, so that there is room for its next task. */
  #end(job: Job): void {
    if (job.cell !== NONE) this.#vacateCell(job)
    job.timer?.cancel()
    job.release?.()
  }

  #vacateCell(job: Job): void {
    this.#posted.delete(job)
    this.#board.free(job.cell)
    job.cell = NONE
    job.thread = undefined
  }
}
