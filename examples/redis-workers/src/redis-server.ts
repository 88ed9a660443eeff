import { spawn } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Starts a throwaway Redis on a private socket, and gives its URL. It ends with this process. */
export function startRedisServer(): Promise<string> {
  const program = process.env.REDIS_SERVER || 'redis-server'
  const directory = mkdtempSync(join(tmpdir(), 'redis-workers-'))
  const socket = join(directory, 'redis.sock')
  const args = ['--port', '0', '--unixsocket', socket, '--dir', directory, '--save', '']
  const server = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  process.on('exit', () => {
    server.kill('SIGKILL')
    rmSync(directory, { recursive: true, force: true })
  })
  return new Promise((resolve, reject) => {
    let log = ''
    server.stdout.on('data', (chunk) => {
      log += chunk
      if (/ready to accept connections/i.test(log)) resolve(`redis+socket://${socket}`)
    })
    server.on('error', () => {
      const advice = 'Install Redis 7 or later (apt-get install redis-server, brew install redis)'
      reject(new Error(`Cannot run ${program}. ${advice}, or set REDIS_SERVER.`))
    })
    server.on('close', () => reject(new Error(`${program} did not start:\n${log}`)))
  })
}
