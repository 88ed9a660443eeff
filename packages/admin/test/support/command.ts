import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import { LOCAL_ENV, useBundles } from './bundle.js'

export const BIN = fileURLToPath(new URL('../../bin/pool.js', import.meta.url))
export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))
export const bundled = useBundles()

export interface PoolOptions {
  env?: NodeJS.ProcessEnv
  cwd?: string
  /** By default a bundle of the built command. `BIN` is the command as it is installed. */
  bin?: string
  input?: string | Buffer
}

/** Starts the built command. `output` grows as it writes, and `ended` gives it with the exit code. */
export function startPool(args: string[], { env, cwd, bin = bundled(MAIN) }: PoolOptions = {}) {
  const child = spawn(process.execPath, [bin, ...args], {
    cwd,
    env: { ...LOCAL_ENV, POOL_ADMIN_TOKEN: '', ...env },
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  // It may stop reading before all of its input is written.
  child.stdin.on('error', () => {})
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }))
  return { child, output, ended }
}

export function pool(args: string[], { input = '', ...options }: PoolOptions = {}) {
  const { child, ended } = startPool(args, options)
  child.stdin.end(input)
  return ended
}
