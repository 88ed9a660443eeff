// Starts real Redis servers on free loopback ports, for tests, benchmarks and examples.
// REDIS_SERVER picks the program, such as the path of valkey-server. The default is redis-server.
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Redis } from 'ioredis'

const HOST = '127.0.0.1'
const PROGRAM = process.env.REDIS_SERVER || 'redis-server'

/** Whether there is a server to start. If not it says how to get one, and under CI it throws. */
export function hasRedis() {
  if (spawnSync(PROGRAM, ['--version']).status === 0) return true
  const advice = `${PROGRAM} was not found. Install Redis 7 or later (apt-get install redis-server, brew install redis), or set REDIS_SERVER.`
  if (process.env.CI === 'true') throw new Error(advice)
  console.warn(`Skipping what needs Redis: ${advice}`)
  return false
}

/** A loopback port that was free a moment ago. */
export async function freePort() {
  const probe = createServer().listen(0, HOST)
  await once(probe, 'listening')
  const { port } = probe.address()
  await new Promise((closed) => probe.close(closed))
  return port
}

/** Tries `check` until it gives something truthy, and gives that. A throw counts as not yet. */
export async function until(what, check, timeout = 45_000) {
  const deadline = performance.now() + timeout
  for (let cause; ; await sleep(20)) {
    try {
      const result = await check()
      if (result) return result
    } catch (error) {
      cause = error
    }
    if (performance.now() > deadline) throw new Error(`Gave up waiting until ${what}`, { cause })
  }
}

/**
 * Has a cluster's replica take over in good order. Redis drops that request after 5 s, and holds the
 * next election only four times `cluster-node-timeout` after the last.
 */
export async function promoteInCluster(replica) {
  let askedAt = -Infinity
  async function hasTakenOver() {
    if ((await replica.call('ROLE'))[0] === 'master') return true
    if (performance.now() - askedAt > 22_000) {
      askedAt = performance.now()
      await replica.call('CLUSTER', 'FAILOVER')
    }
    throw new Error(await replica.call('CLUSTER', 'INFO'))
  }
  await until('the replica has taken over', hasTakenOver, 75_000)
}

const running = new Set()
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL')
})

/** One server process, with a directory of its own. */
class Server {
  host = HOST
  dir = mkdtempSync(join(tmpdir(), 'pool-redis-'))
  socket = join(this.dir, 'redis.sock')
  #child
  #flags = []

  constructor(password) {
    this.password = password
  }

  get pid() {
    return this.#child.pid
  }

  /** `configure(port)` gives lines of redis.conf. If the port is taken meanwhile, it tries another. */
  async launch(configure, flags = []) {
    this.#flags = flags
    for (let tries = 1; ; tries++) {
      this.port = await freePort()
      const lines = [`bind ${HOST}`, `dir "${this.dir}"`, `unixsocket "${this.socket}"`]
      if (this.password) lines.push(`requirepass "${this.password}"`)
      lines.push(...(await configure(this.port)))
      writeFileSync(join(this.dir, 'redis.conf'), lines.join('\n'))
      try {
        await this.start()
        return this
      } catch (error) {
        if (tries < 5 && /already in use/.test(error.message)) continue
        await this.stop()
        throw error
      }
    }
  }

  /** Starts it again after `kill`, on the same port and with the same files. */
  async start() {
    const args = [join(this.dir, 'redis.conf'), ...this.#flags]
    const child = spawn(PROGRAM, args, { stdio: ['ignore', 'pipe', 'pipe'] })
    this.#child = child
    running.add(child)
    await new Promise((ready, failed) => {
      let log = ''
      const read = (chunk) => {
        log = (log + chunk).slice(-4000)
        if (/ready to accept connections|\+monitor master/i.test(log)) ready()
      }
      child.stdout.on('data', read)
      child.stderr.on('data', read)
      child.on('error', failed)
      child.on('close', () => {
        running.delete(child)
        failed(new Error(`${PROGRAM} did not start:\n${log}`))
      })
    })
  }

  /** Ends the process, by default without warning, and keeps its files. */
  async kill(signal = 'SIGKILL') {
    const child = this.#child
    if (!running.has(child)) return
    child.kill(signal)
    await once(child, 'close')
  }

  async restart(signal) {
    await this.kill(signal)
    await this.start()
  }

  /** Ends the process, and deletes its files. */
  async stop() {
    await this.kill()
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 3 })
  }

  /** Runs one command, such as `call('CONFIG', 'SET', 'maxmemory', '1mb')`, over a new connection. */
  async call(command, ...args) {
    const options = { password: this.password, retryStrategy: null, disconnectTimeout: 0 }
    const client = new Redis({ path: this.socket, protocol: 2, ...options })
    client.on('error', () => {})
    try {
      return await client.call(command, ...args)
    } finally {
      client.disconnect()
    }
  }
}

const credentials = (password) => (password ? `:${encodeURIComponent(password)}@` : '')
const hosts = (servers) => servers.map(({ port }) => `${HOST}:${port}`).join(',')
const stopAll = (servers) => Promise.all(servers.map((server) => server.stop())).then(() => {})

/**
 * Starts one server. The result has `url`, `socketUrl`, `host`, `port`, `pid`, `call`, `kill`,
 * `start`, `restart` and `stop`.
 *
 * `durable` turns on the append-only file with fsync always; otherwise nothing is saved. With `tls`
 * the port speaks only TLS, under a self-signed `certificate` (a path; it needs openssl).
 * It is for the loopback address, or if `tls` is a host name for that alone. `config` is further lines of redis.conf.
 *
 * @param {{ password?: string, durable?: boolean, tls?: boolean | string, config?: string[] }} [options]
 */
export async function startRedis({ password, durable = false, tls = false, config = [] } = {}) {
  const server = new Server(password)
  await server.launch((port) => [...listenOn(port, tls), ...persistence(durable), ...config])
  const origin = `${credentials(password)}${hosts([server])}`
  return Object.assign(server, {
    url: tls ? `rediss://${origin}?skipverify=true` : `redis://${origin}`,
    certificate: tls ? selfSigned(tls).certificate : undefined,
    socketUrl: `redis+socket://${credentials(password)}${server.socket}`,
  })
}

function persistence(durable) {
  return ['save ""', ...(durable ? ['appendonly yes', 'appendfsync always'] : [])]
}

const signed = new Map()

/** The path of the certificate that servers started with `tls: name` have. */
export function certificateFor(name) {
  return selfSigned(name).certificate
}

/** One certificate serves all the servers of a process under one name, so that they trust each other. */
function selfSigned(tls) {
  if (signed.has(tls)) return signed.get(tls)
  const dir = mkdtempSync(join(tmpdir(), 'pool-tls-'))
  process.on('exit', () => rmSync(dir, { recursive: true, force: true }))
  const files = { key: join(dir, 'key.pem'), certificate: join(dir, 'certificate.pem') }
  const name = tls === true ? `IP:${HOST}` : `DNS:${tls}`
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=localhost -addext subjectAltName=${name}`
  const args = [...request.split(' '), '-keyout', files.key, '-out', files.certificate]
  execFileSync('openssl', args, { stdio: 'ignore' })
  signed.set(tls, files)
  return files
}

function listenOn(port, tls) {
  if (!tls) return [`port ${port}`]
  const { key, certificate } = selfSigned(tls)
  return [
    'port 0',
    `tls-port ${port}`,
    `tls-key-file "${key}"`,
    `tls-cert-file "${certificate}"`,
    `tls-ca-cert-file "${certificate}"`,
    'tls-auth-clients no',
    'tls-replication yes',
    'tls-cluster yes',
  ]
}

/**
 * Starts a master, a replica and three sentinels. The result has `url`, `servers`, `sentinels`,
 * `master()`, `replicated()`, `failover()` and `stop()`.
 *
 * @param {{ password?: string, sentinelPassword?: string, durable?: boolean, tls?: boolean | string }} [options]
 */
export async function startSentinel({
  password,
  sentinelPassword,
  durable = false,
  tls = false,
} = {}) {
  const name = 'main'
  const config = ['repl-diskless-sync-delay 0', ...(password ? [`masterauth "${password}"`] : [])]
  const first = await startRedis({ password, durable, tls, config })
  const follow = [...config, `replicaof ${HOST} ${first.port}`]
  const servers = [first, await startRedis({ password, durable, tls, config: follow })]
  const linked = async (replica) => /master_link_status:up/.test(await replica.call('INFO'))
  // A sentinel asks the master for its replicas at once, and then only every ten seconds.
  await until('the replica follows', () => linked(servers[1]))
  const watch = (port) => [
    ...listenOn(port, tls),
    `sentinel monitor ${name} ${HOST} ${first.port} 2`,
    `sentinel down-after-milliseconds ${name} 2000`,
    `sentinel failover-timeout ${name} 4000`,
    ...(password ? [`sentinel auth-pass ${name} "${password}"`] : []),
  ]
  const sentinels = await Promise.all(
    [1, 2, 3].map(() => new Server(sentinelPassword).launch(watch, ['--sentinel'])),
  )

  /** The server that all sentinels take for the master. */
  const master = () =>
    until('the sentinels agree', async () => {
      const ask = (sentinel) => sentinel.call('SENTINEL', 'GET-MASTER-ADDR-BY-NAME', name)
      const ports = new Set((await Promise.all(sentinels.map(ask))).map(([, port]) => Number(port)))
      return ports.size === 1 && servers.find((server) => ports.has(server.port))
    })

  /** Waits until the replica has all that the master had at the call. */
  async function replicated() {
    const leader = await master()
    const replica = servers.find((server) => server !== leader)
    const offset = async (server) =>
      Number(/master_repl_offset:(\d+)/.exec(await server.call('INFO', 'replication'))[1])
    const goal = await offset(leader)
    const caughtUp = async () => (await linked(replica)) && (await offset(replica)) >= goal
    await until('the replica has caught up', caughtUp)
  }

  /**
   * Kills the master, waits for the replica to take over, and brings the old master back as its
   * replica. Replication is asynchronous: what the replica had not received is lost.
   */
  async function failover() {
    await until('the sentinels know each other and the replica', async () => {
      const reports = await Promise.all(sentinels.map((sentinel) => sentinel.call('INFO')))
      return reports.every((report) => /status=ok.*slaves=1,sentinels=3/.test(report))
    })
    await replicated()
    const old = await master()
    await old.kill()
    await until('the replica is promoted', async () => (await master()) !== old)
    await old.start()
    await old.call('REPLICAOF', HOST, (await master()).port)
  }

  let url = `redis${tls ? 's' : ''}+sentinel://${credentials(password)}${hosts(sentinels)}?mastername=${name}`
  if (sentinelPassword) url += `&sentinelpassword=${encodeURIComponent(sentinelPassword)}`
  if (tls) url += '&skipverify=true'
  const stop = () => stopAll([...sentinels, ...servers])
  return { url, servers, sentinels, master, replicated, failover, stop }
}

/**
 * Starts a cluster of three masters. The result has `url`, `servers` and `stop()`.
 *
 * @param {{ password?: string, durable?: boolean, tls?: boolean | string }} [options]
 */
export async function startCluster({ password, durable = false, tls = false } = {}) {
  const servers = await Promise.all(
    [0, 1, 2].map(async (index) => {
      const server = new Server(password)
      await server.launch(async (port) => {
        server.busPort = await freePort()
        const cluster = ['cluster-enabled yes', `cluster-port ${server.busPort}`]
        return [...listenOn(port, tls), ...cluster, ...persistence(durable)]
      })
      const [from, to] = [index, index + 1].map((third) => Math.floor((third * 16384) / 3))
      await server.call('CLUSTER', 'ADDSLOTSRANGE', from, to - 1)
      await server.call('CLUSTER', 'SET-CONFIG-EPOCH', index + 1)
      return server
    }),
  )
  for (const [index, server] of servers.entries()) {
    const { port, busPort } = servers[(index + 1) % servers.length]
    await server.call('CLUSTER', 'MEET', HOST, port, busPort)
  }
  await until('the cluster has formed', async () => {
    const reports = await Promise.all(servers.map((server) => server.call('CLUSTER', 'INFO')))
    return reports.every((report) => /cluster_state:ok/.test(report))
  })
  const origin = `${credentials(password)}${hosts(servers)}`
  const url = tls ? `rediss+cluster://${origin}?skipverify=true` : `redis+cluster://${origin}`
  return { url, servers, stop: () => stopAll(servers) }
}
