import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { onTestFinished } from 'vitest'

const built = (path: string) => JSON.stringify(new URL(`../../dist/${path}`, import.meta.url).href)

const PRELUDE = `
import { createInterface } from 'node:readline'
import { levelStore } from ${built('api/stores/level.js')}
import { redisStore } from ${built('api/stores/redis.js')}
import * as rig from ${built('custom-store/suite/rig.js')}
const requests = () => createInterface({ input: process.stdin })
const [argument] = process.argv.slice(1)
`

export interface Child {
  readonly process: ChildProcess
  /** Its next line of output, or undefined at the end. */
  line(): Promise<string | undefined>
  /** Sends it a line, and gives the next that it prints. */
  ask(request: string): Promise<string | undefined>
  readonly exited: Promise<unknown[]>
}

/** Runs a program on the built stores in a process of its own, until the end of the test. */
export function startChild(program: string, argument: string): Child {
  const args = ['--input-type=module', '--eval', PRELUDE + program, argument]
  const child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] })
  const exited = once(child, 'exit')
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]()
  const line = async () => (await lines.next()).value
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await exited
  })
  function ask(request: string) {
    child.stdin.write(`${request}\n`)
    return line()
  }
  return { process: child, line, ask, exited }
}
