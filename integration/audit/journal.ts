import { appendFileSync, closeSync, fstatSync, openSync, readSync } from 'node:fs'

/**
 * What a process notes about items.
 *
 * - `offered`: their push is about to be made.
 * - `stored`: it resolved.
 * - `refused`: it rejected in a way that promises that they were not stored.
 * - `unanswered`: it rejected, and they may have been stored.
 * - `committing`, `rolling back`: they are pushed in a transaction that is to end so.
 * - `received`: the handler has been called with them.
 * - `returned`: it is about to throw, or to hand them back.
 * - `early`: it got them before their delay was over.
 * - `handled`: the handler has finished with them, and is about to return.
 * - `excused`: they rightly ended with no handler, as a cancelled job does.
 * - `computed`: a handler that computes has been called with them.
 * - `garbled`: the handler got something that is not an item of its queue.
 */
export type Fact =
  | 'offered'
  | 'stored'
  | 'refused'
  | 'unanswered'
  | 'committing'
  | 'rolling back'
  | 'received'
  | 'returned'
  | 'early'
  | 'handled'
  | 'excused'
  | 'computed'
  | 'garbled'

/** A fact about items, or whatever else a workload wants to look at when the run is over. */
export type Entry =
  | readonly [Fact, readonly string[]]
  | readonly ['observed', readonly [workload: string, value: unknown]]

/** One process's file of facts. A note is with the kernel when `note` returns, so no kill loses it. */
export class Journal {
  readonly #path: string
  readonly #file: number
  #position = 0

  constructor(path: string) {
    this.#path = path
    this.#file = openSync(path, 'a+')
  }

  note(fact: Fact, ids: readonly string[]): void {
    if (ids.length > 0) appendFileSync(this.#file, `${JSON.stringify([fact, ids])}\n`)
  }

  observe(workload: string, value: unknown): void {
    appendFileSync(this.#file, `${JSON.stringify(['observed', [workload, value]])}\n`)
  }

  /** The entries since the last read. A line that is not finished is left for the next. */
  read(): Entry[] {
    const buffer = Buffer.alloc(fstatSync(this.#file).size - this.#position)
    const bytes = buffer.subarray(0, readSync(this.#file, buffer, { position: this.#position }))
    const whole = bytes.lastIndexOf('\n') + 1
    this.#position += whole
    const lines = bytes.toString('utf8', 0, whole).split('\n').slice(0, -1)
    return lines.map((line) => JSON.parse(line) as Entry)
  }

  /** The same file, to be read from its start. */
  reopen(): Journal {
    return new Journal(this.#path)
  }

  close(): void {
    closeSync(this.#file)
  }
}
