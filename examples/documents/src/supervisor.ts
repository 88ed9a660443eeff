import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import type { Config } from './config.js'

/** Keeps one worker process running, as a process manager would. */
export class Supervisor {
  readonly #config: Config
  #worker: ChildProcess

  constructor(config: Config) {
    this.#config = config
    this.#worker = this.#start()
  }

  /** Kills the worker, which gets no chance to clean up. Another takes its place. */
  crash(): void {
    this.#worker.kill('SIGKILL')
  }

  async stop(): Promise<void> {
    const worker = this.#worker.removeAllListeners('exit')
    if (worker.connected) worker.disconnect()
    await once(worker, 'exit')
  }

  #start(): ChildProcess {
    const env = { ...process.env, DOCUMENTS_CONFIG: JSON.stringify(this.#config) }
    const worker = fork(new URL('./worker.js', import.meta.url), { env })
    console.log(`Worker ${worker.pid} started`)
    return worker.on('exit', (code) => {
      // One that fails by itself has printed why, and another would fail too.
      if (code) process.exit(code)
      console.log(`Worker ${worker.pid} was killed`)
      this.#worker = this.#start()
    })
  }
}
