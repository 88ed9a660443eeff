import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, vi } from 'vitest'
import { LOCAL_ENV, useBundles } from '../../../packages/admin/test/support/bundle.js'
import { freePort } from '../../../packages/managed/test/support/redis.js'
import { Folder } from '../src/folder.js'

export const program = fileURLToPath(new URL('..', import.meta.url))

const bundled = useBundles({ public: join(program, 'public') })

function bundledProgram(): string {
  bundled(join(program, 'dist/worker.js'))
  return bundled(join(program, 'dist/main.js'))
}

export const soon = <T>(check: () => T | Promise<T>): Promise<T> =>
  vi.waitFor(check, { timeout: 50_000, interval: 20 })

export interface Status {
  state: string
  progress?: { done: number; total: number }
  result?: unknown
}

/** The real program, in a directory of its own. */
export class Running {
  readonly directory = mkdtempSync(join(tmpdir(), 'saas-'))
  readonly #database: string[]
  #child!: ChildProcess
  #printed = ''
  #killed = 0
  #ports: string[] | undefined

  constructor(database?: string) {
    this.#database = database ? [database] : []
  }

  get url(): string {
    return this.#found(/Service: (\S+)/g)[0] as string
  }

  get dashboard(): string {
    return this.#found(/Dashboard: (\S+)/g)[0] as string
  }

  async start(env: NodeJS.ProcessEnv = {}): Promise<void> {
    // The first start is as a user's. The later ones save time.
    const main = this.#child ? bundledProgram() : program
    // The same at each start, so that an open page finds the service again.
    this.#ports ??= [`--port=${await freePort()}`, `--dashboard-port=${await freePort()}`]
    const args = [main, ...this.#database, ...this.#ports, `--dir=${this.directory}`]
    this.#printed = ''
    this.#killed = 0
    this.#child = spawn(process.execPath, args, { env: { ...LOCAL_ENV, ...env } })
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream?.on('data', (text) => {
        this.#printed += text
      })
    }
    await soon(() => {
      const ready = this.dashboard && this.#workers().length === 2
      if (!ready) throw new Error(`It has not started:\n${this.#printed}`)
    })
  }

  /** Kills both workers, which are replaced after a second. */
  async killWorkers(): Promise<void> {
    // Until both of the last two have been replaced, the latest ids include a dead one.
    await soon(() => expect(this.#workers()).toHaveLength(this.#killed + 2))
    this.#killed += 2
    for (const pid of this.#workers().slice(-2)) process.kill(pid, 'SIGKILL')
  }

  /** Kills the web process, whose workers then end, and starts it again. */
  async crash(whileDown?: () => Promise<void>, env?: NodeJS.ProcessEnv): Promise<void> {
    await this.#end('SIGKILL')
    await whileDown?.()
    await this.start(env)
  }

  async restart(env: NodeJS.ProcessEnv): Promise<void> {
    await this.#end('SIGTERM')
    await this.start(env)
  }

  /** Gives the exit code. */
  async stop(): Promise<unknown> {
    const code = await this.#end('SIGTERM')
    rmSync(this.directory, { recursive: true, force: true })
    return code
  }

  send(route: string, body: unknown = {}): Promise<Response> {
    const [method, path = ''] = route.split(' ')
    const headers = { 'content-type': 'application/json' }
    return fetch(new URL(path, this.url), { method, headers, body: JSON.stringify(body) })
  }

  /** Pauses or resumes a queue, through the dashboard. */
  async control(queue: string, action: 'pause' | 'resume'): Promise<void> {
    const authorization = `Bearer ${this.dashboard.split('#token=')[1]}`
    const { status } = await fetch(
      new URL(`api/queue/fleet/${action}?queue=${queue}`, this.dashboard),
      {
        method: 'POST',
        headers: { authorization, 'content-type': 'application/json' },
        body: '{}',
      },
    )
    expect(status).toBe(200)
  }

  async add(route: string, body?: unknown): Promise<string> {
    return ((await (await this.send(route, body)).json()) as { id: string }).id
  }

  /** Follows a job's events, and gives the first status that passes, or else its last. */
  async follow(path: string, until = (_: Status): boolean => false): Promise<Status> {
    const { body } = await fetch(new URL(path, this.url))
    let text = ''
    let status!: Status
    for await (const chunk of body?.pipeThrough(new TextDecoderStream()) ?? []) {
      const events = (text + chunk).split('\n\n')
      text = events.pop() as string
      for (const event of events) {
        status = JSON.parse(event.slice('data: '.length))
        if (until(status)) return status
      }
    }
    return status
  }

  /** The addresses to which a mail with this subject has been sent. */
  async recipientsOf(subject: string): Promise<string[]> {
    const outbox = new Folder(this.directory, 'outbox')
    const texts = await Promise.all((await outbox.names()).map((name) => outbox.get(name)))
    const mails = texts.map((text) => JSON.parse(text as string))
    return mails
      .filter((mail) => mail.subject.startsWith(subject))
      .map(({ to }) => to)
      .sort()
  }

  /** What an endpoint has taken, in order, less the repeats of one delivery. */
  webhooksOf(endpoint: string): string[] {
    const hooks = this.linesOf('webhooks.jsonl').filter((hook) => hook.endpoint === endpoint)
    return hooks.filter(({ id }, at) => id !== hooks[at - 1]?.id).map(({ event }) => event.email)
  }

  linesOf(file: string) {
    const path = join(this.directory, file)
    const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : []
    return lines.map((line) => JSON.parse(line))
  }

  #workers(): number[] {
    return this.#found(/Worker (\d+) is ready/g).map(Number)
  }

  #found(pattern: RegExp): string[] {
    return [...this.#printed.matchAll(pattern)].map((match) => match[1] as string)
  }

  async #end(signal: NodeJS.Signals): Promise<unknown> {
    if (this.#child.exitCode !== null || this.#child.signalCode) return this.#child.exitCode
    this.#child.kill(signal)
    return (await once(this.#child, 'exit'))[0]
  }
}
