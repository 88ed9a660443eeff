import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'

/** The worker processes. In production this is the job of systemd, Kubernetes or the like. */
export class Fleet {
  readonly #url: string
  readonly #running = new Set<ChildProcess>()
  readonly #failure = new AbortController()

  constructor(url: string) {
    this.#url = url
    process.on('exit', () => {
      for (const worker of this.#running) worker.kill('SIGKILL')
    })
  }

  /** Aborts if a worker ends with an error. */
  get failed(): AbortSignal {
    return this.#failure.signal
  }

  /** Resolves once the worker takes items. */
  async start(name: string): Promise<void> {
    await once(this.#fork(name), 'message', { signal: this.failed })
  }

  /** Runs a worker that is killed in its first batch, and resolves once it is dead. */
  async crash(name: string): Promise<void> {
    await once(this.#fork(name, '--crash'), 'exit', { signal: this.failed })
  }

  async stop(): Promise<void> {
    const ends = [...this.#running].map((worker) => once(worker, 'exit'))
    for (const worker of this.#running) worker.kill('SIGTERM')
    await Promise.all(ends)
  }

  #fork(name: string, ...flags: string[]): ChildProcess {
    const worker = fork(new URL('./worker.js', import.meta.url), ['--name', name, ...flags], {
      env: { ...process.env, REDIS_URL: this.#url },
    })
    this.#running.add(worker)
    worker.on('exit', (code) => {
      this.#running.delete(worker)
      if (code) this.#failure.abort(new Error(`${name} ended with exit code ${code}`))
    })
    return worker
  }
}
