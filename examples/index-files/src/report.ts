import { getSystemErrorMap } from 'node:util'
import { type BytePath, printable } from './byte-path.js'

const CLEAR_LINE = '\r\x1b[K'

/** Counts what is done, and on a terminal keeps one line of progress up to date. */
export class Report {
  hashed = 0
  unchanged = 0
  failed = 0
  bytes = 0
  readonly #startedAt = performance.now()
  readonly #timer = process.stderr.isTTY ? setInterval(() => this.#draw(), 100) : undefined

  fail(path: BytePath, error: NodeJS.ErrnoException): void {
    this.failed++
    // Node's own message holds the name unescaped.
    const reason = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message
    this.#erase()
    console.error(`index-files: ${printable(path)}: ${reason}`)
  }

  /** Replaces the progress by a summary. */
  end(): void {
    clearInterval(this.#timer)
    this.#erase()
    console.log(`${this}`)
  }

  toString(): string {
    const megabytes = (this.bytes / 1e6).toFixed(1)
    const seconds = ((performance.now() - this.#startedAt) / 1000).toFixed(1)
    return `${this.hashed} hashed (${megabytes} MB), ${this.unchanged} unchanged, ${this.failed} failed, ${seconds} s`
  }

  #draw(): void {
    // A line that wraps cannot be erased.
    const width = (process.stderr.columns || 80) - 1
    process.stderr.write(CLEAR_LINE + `Indexing: ${this}`.slice(0, width))
  }

  #erase(): void {
    if (this.#timer) process.stderr.write(CLEAR_LINE)
  }
}
