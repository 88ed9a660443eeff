import { type ChildProcess, type ForkOptions, fork } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, onTestFinished } from 'vitest'
import type { Untyped } from '../../support/untyped.js'

export const PROGRAM = fileURLToPath(new URL('../../fixtures/programs/member.js', import.meta.url))

export interface Member {
  readonly process: ChildProcess
  readonly pid: number
  /** What it has told of its own accord. */
  readonly told: Untyped[]
  readonly exited: Promise<unknown[]>
  /** Runs a command of fixtures/programs/member.js. */
  do(command: string, ...args: unknown[]): Promise<Untyped>
}

function launch(program: string, options: ForkOptions): Member {
  const child = fork(program, { execArgv: [], ...options })
  const waiting = new Map<number, (reply: Untyped) => void>()
  const told: Untyped[] = []
  child.on('error', () => {})
  child.on('message', (message: Untyped) => {
    if ('told' in message) told.push(message.told)
    else waiting.get(message.id)?.(message)
  })
  return {
    process: child,
    pid: child.pid as number,
    told,
    exited: once(child, 'exit'),
    do: (command, ...args) =>
      new Promise((resolve, reject) => {
        const id = waiting.size
        waiting.set(id, ({ value, error }) => (error ? reject(error) : resolve(value)))
        child.send({ id, command, args })
      }),
  }
}

export async function kill(member: Member): Promise<void> {
  member.process.kill('SIGKILL')
  await member.exited
}

/** A process on the built package, until the end of the test. */
export function startMember(program = PROGRAM, options: ForkOptions = {}): Member {
  const member = launch(program, options)
  onTestFinished(() => kill(member))
  return member
}

/** One process for all the tests of a file. */
export function useSecondProcess() {
  let member: Member
  beforeAll(() => {
    member = launch(PROGRAM, {})
  })
  afterAll(() => kill(member))
  return {
    pid: () => member.pid,
    /** It holds the directory until the end of the test. */
    hold(path: string): Promise<void> {
      onTestFinished(() => member.do('letGo', path))
      return member.do('hold', path)
    },
  }
}

/** The pid of the process that has LevelDB open. */
export function holderOf(dataDir: string): number {
  return JSON.parse(readFileSync(join(dataDir, 'pool.holder'), 'utf8')).pid
}
