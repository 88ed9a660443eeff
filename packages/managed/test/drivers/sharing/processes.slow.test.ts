import { execFileSync, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { deserialize } from 'node:v8'
import { Worker } from 'node:worker_threads'
import { build } from 'esbuild'
import { describe, expect, onTestFinished, test } from 'vitest'
import type { JobDriver } from '../../../src/drivers/contract/jobs.js'
import type { QueueDriver } from '../../../src/drivers/contract/queue.js'
import { levelDriver } from '../../../src/drivers/local/level/driver.js'
import { readFrames } from '../../../src/drivers/local/sharing/frames.js'
import { askToShare } from '../../../src/drivers/local/sharing/members-file.js'
import { encode, PROTOCOL } from '../../../src/drivers/local/sharing/protocol.js'
import { openJobQueue } from '../../../src/index.js'
import { scratchDirectory } from '../../stores/conformance.js'
import { failureOf, HOUR, range, sorted, until } from '../../support/harness.js'
import type { Untyped } from '../../support/untyped.js'
import { edit } from '../level/directory.js'
import { holderOf, kill, type Member, PROGRAM, startMember } from './processes.js'

const isRoot = process.getuid?.() === 0
const hasPrlimit = spawnSync('prlimit', ['--version']).status === 0
const NOBODY = 65534
const ROOMY = { pushTimeout: 30_000 }

/** Opens the members' queue in this process. */
async function openHere(dataDir: string, handler?: (input: Untyped) => unknown, options = {}) {
  const errors: unknown[] = []
  const onError = (error: unknown) => void errors.push(error)
  const queue = await openJobQueue('jobs', handler, { dataDir, onError, ...ROOMY, ...options })
  onTestFinished(() => queue.shutdown({ timeout: 0 }))
  return Object.assign(queue, { errors })
}

async function opened(dataDir: string, handler?: string, options = {}): Promise<Member> {
  const member = startMember()
  await member.do('open', { dataDir, ...ROOMY, ...options }, handler)
  return member
}

async function driverOf(dataDir: string, name: string, jobs = false): Promise<QueueDriver> {
  const queue = await levelDriver(dataDir, false, 30_000).open(name, { jobs })
  onTestFinished(() => queue.close())
  return queue
}

/** A signal takes a moment, in which another of its threads could still answer. */
async function stop({ process, pid }: Member): Promise<void> {
  process.kill('SIGSTOP')
  const tasks = `/proc/${pid}/task`
  await until(() => {
    for (const task of fs.existsSync(tasks) ? fs.readdirSync(tasks) : []) {
      expect(fs.readFileSync(join(tasks, task, 'stat'), 'utf8')).toMatch(/\) T /)
    }
  })
}

const sharingFiles = (dataDir: string) =>
  fs.readdirSync(dataDir).filter((name) => name.startsWith('pool.'))

test('eight processes that start at once run each job once, and leave nothing behind', async () => {
  const dataDir = join(scratchDirectory(), 'new')
  const members = await Promise.all(range(8).map(() => opened(dataDir, 'double')))
  const results = await Promise.all(range(80).map((input) => members[input % 8]?.do('run', input)))
  expect(results).toEqual(range(80).map((input) => input * 2))
  const here = await openHere(dataDir)
  const pids = sorted(members.map(({ pid }) => pid))
  await until(async () => {
    const { processes, outcomes } = await here.fleet.status()
    expect([sorted(processes.map(({ pid }) => pid)), outcomes.done]).toEqual([pids, 80])
  })
  for (const member of members) await member.do('shutdown')
  await here.stats()
  await here.shutdown()
  expect(members.flatMap(({ told }) => told)).toEqual([])
  expect(sharingFiles(dataDir)).toEqual([])
  expect(
    await edit(dataDir, (level) => level.keys({ gt: 'answer/', lt: 'answer0' }).all()),
  ).toEqual([])
}, 60_000)

describe('when the holder ends', () => {
  const ENDINGS: Record<string, (holder: Member) => Promise<unknown>> = {
    'in good order': (holder) => holder.do('shutdown'),
    'by kill -9': kill,
    async 'by SIGSTOP, and then kill -9'(holder) {
      holder.process.kill('SIGSTOP')
      await new Promise((resolve) => setTimeout(resolve, 100))
      await kill(holder)
    },
  }

  test.each(Object.entries(ENDINGS))(
    '%s, each push, claim and outcome counts once',
    async (_, end) => {
      const dataDir = scratchDirectory()
      const holder = await opened(dataDir)
      await opened(dataDir)
      const runs: number[] = []
      const here = await openHere(dataDir, (input) => runs.push(input) && input, { maxWorkers: 8 })
      let added = 0
      let last = Infinity
      const adding = range(16).map(async () => {
        while (added < last) {
          const input = added++
          expect(await (await here.add(input)).result()).toBe(input)
        }
      })
      await until(() => expect(runs.length).toBeGreaterThan(50))
      expect(holderOf(dataDir)).toBe(holder.pid)
      await end(holder)
      last = added + 100
      await Promise.all(adding)
      expect(sorted(runs)).toEqual(range(added))
      expect((await here.fleet.status()).outcomes).toMatchObject({ done: added, released: 0 })
      expect(here.errors).toEqual([])
    },
  )

  test('the next has the heartbeats, and the answers to calls that were stored and never answered', async () => {
    const dataDir = scratchDirectory()
    const holder = await opened(dataDir)
    // It talks to the holder as a member does, so that it can choose not to read a reply.
    const round = (socket, calls) =>
      send(socket, [1, { type: 'round', channel: 0, calls, forget: [] }])
    const open = [undefined, { type: 'open', channel: 0, name: 'kept', jobs: true, sync: 'none' }]
    const watcher = await driverOf(dataDir, 'kept', true)
    const value = { space: 's', name: 'n' }
    const calls = [
      {
        method: 'write',
        receipt: 'a',
        args: [{ expect: [value], put: [{ ...value, text: '1' }] }],
      },
      {
        method: 'add',
        receipt: 'b',
        args: [[{ body: '1', job: { id: 'x' } }], { capacity: 9, token: 'b' }],
      },
      { method: 'cancel', receipt: 'c', args: ['x', { name: 'Error', message: '' }] },
    ]
    const first = await greet(dataDir)
    send(first, open)
    round(first, calls)
    const jobs = watcher.jobs as JobDriver
    await until(async () =>
      expect((await jobs.get(['x'], { bodies: false }))[0]?.state).toBe('cancelled'),
    )
    await watcher.heartbeat('watcher', 'here', HOUR)
    await kill(holder)
    // The next holder starts with none, and is sent them again.
    await until(async () =>
      expect(await watcher.heartbeats()).toMatchObject([{ process: 'watcher', report: 'here' }]),
    )
    const second = await greet(dataDir)
    send(second, open)
    round(second, calls)
    await until(() => expect(second.received).toHaveLength(2))
    const [, [{ value: reply }]] = second.received
    expect(reply.answers).toEqual([{ value: true }, { value: ['added'] }, { value: true }])
  })

  test('its own jobs come again at once, and a blocked process keeps its job', async () => {
    const dataDir = scratchDirectory()
    const file = join(scratchDirectory(), 'go')
    const terms = { leaseTime: HOUR, maxWorkers: 1 }
    const holder = await opened(dataDir, 'hang', terms)
    const client = await openHere(dataDir)
    const orphan = await client.add('orphan')
    await until(() => expect(holder.told).toEqual(['orphan']))
    // A limit keeps workers from claiming ahead.
    await client.fleet.setLimits({ maxWorkers: 9 })
    const blocked = await opened(dataDir, 'block', terms)
    const kept = await client.add(file)
    await until(() => expect(blocked.told).toEqual(['blocking']))
    await kill(holder)
    const runs: unknown[] = []
    await openHere(dataDir, (input) => void runs.push(input))
    await orphan.result()
    // Longer than a new holder waits for those who do not come back.
    await new Promise((resolve) => setTimeout(resolve, 2500))
    fs.writeFileSync(file, '')
    expect(await kept.result()).toBe(blocked.pid)
    expect(runs).toEqual(['orphan'])
  })

  test('together with another, the jobs of that one come again too', async () => {
    const dataDir = scratchDirectory()
    const holder = await opened(dataDir)
    const worker = await opened(dataDir, 'hang', { leaseTime: HOUR })
    await holder.do('add', 'orphan')
    await until(() => expect(worker.told).toEqual(['orphan']))
    for (const { process } of [holder, worker]) process.kill('SIGSTOP')
    await Promise.all([holder, worker].map(kill))
    const runs: unknown[] = []
    await openHere(dataDir, (input) => void runs.push(input))
    await until(() => expect(runs).toEqual(['orphan']))
  })

  test('again and again under a watcher, no job is lost or added twice', async () => {
    const dataDir = scratchDirectory()
    let worker = await opened(dataDir, 'double')
    const here = await openHere(dataDir)
    let added = 0
    for (const signal of ['SIGTERM', 'SIGKILL', 'SIGTERM'] as const) {
      const results = range(30).map(async () => (await here.add(added++)).result())
      await Promise.race(results)
      worker.process.kill(signal)
      worker = await opened(dataDir, 'double')
      expect(await Promise.all(results)).toEqual(range(30).map((at) => (added - 30 + at) * 2))
    }
    expect((await here.fleet.status()).outcomes.done).toBe(added)
  })
})

test("a dead process's job comes again, whatever its lease time", async () => {
  const dataDir = scratchDirectory()
  const client = await openHere(dataDir)
  const worker = await opened(dataDir, 'hang', { leaseTime: HOUR })
  const job = await client.add('orphan')
  await until(() => expect(worker.told).toEqual(['orphan']))
  await openHere(dataDir, () => 'again')
  await kill(worker)
  expect(await job.result()).toBe('again')
})

test('a stopped holder fails the calls of others by its pid, and does not make them later', async () => {
  const dataDir = scratchDirectory()
  const holder = await opened(dataDir)
  const named = { code: 'ERR_STORE_UNAVAILABLE', message: expect.stringContaining(`${holder.pid}`) }
  const impatient = levelDriver(dataDir, false, 1000)
  await stop(holder)
  expect(await failureOf(impatient.list())).toMatchObject(named)
  holder.process.kill('SIGCONT')
  await driverOf(dataDir, 'items')
  // On a busy machine, a holder that runs may be silent for a second too.
  const queue = (await until(() => impatient.open('items', {}))) as QueueDriver
  onTestFinished(() => queue.close())
  await until(() => queue.counts())
  await stop(holder)
  const adding = queue.add([{ body: '1' }], { capacity: 9, token: 't' })
  expect(await failureOf(adding)).toMatchObject(named)
  holder.process.kill('SIGCONT')
  expect(await until(() => queue.counts())).toMatchObject({ waiting: 0 })
})

test('a process that blocks while it is alone holds up no newcomer, and its own adds count once', async () => {
  const dataDir = scratchDirectory()
  const file = join(scratchDirectory(), 'go')
  const first = await opened(dataDir)
  const adding = first.do('addAndBlock', 200, file)
  await until(() => expect(first.told).toEqual(['blocking']))
  const runs: number[] = []
  const here = await openHere(dataDir, (input) => void runs.push(input), { maxWorkers: 1 })
  await (await here.add(-1)).result()
  expect(holderOf(dataDir)).toBe(first.pid)
  fs.writeFileSync(file, '')
  await adding
  await here.flush()
  expect(runs.filter((input) => input >= 0)).toEqual(range(200))
})

test('a process that is busy when a second arrives keeps its leases, its order and its waits', async () => {
  const dataDir = scratchDirectory()
  const runs: number[] = []
  const options = { maxWorkers: 1, sync: false }
  const here = await openHere(dataDir, (input) => runs.push(input) && input, options)
  let added = 0
  let last = Infinity
  const adding = range(8).map(async () => {
    while (added < last) await (await here.add(added++)).result()
  })
  await opened(dataDir)
  last = added + 50
  await Promise.all(adding)
  expect(runs).toEqual(range(added))
  expect(here.errors).toEqual([])
})

test('a holder serves what is in its tables, before and after a failed write', async () => {
  const dataDir = scratchDirectory()
  const filler = await levelDriver(dataDir, false).open('items', {})
  const records = range(3000).map((at) => ({ body: `${at}`.padEnd(600) }))
  await filler.add(records, { capacity: Infinity, token: 'first' })
  await filler.close()
  // Its open sorts the log into a table, which is read through LevelDB's cache.
  const holder = await opened(dataDir)
  const queue = await driverOf(dataDir, 'items')
  const listed = async () => (await queue.scan({ state: 'waiting', limit: 1000 })).entries.length
  const limitFiles = (size: string) =>
    execFileSync('prlimit', [`--pid=${holder.pid}`, `--fsize=${size}:`])
  expect(await listed()).toBe(1000)
  if (hasPrlimit) {
    limitFiles('1')
    const refused = queue.add(records, { capacity: Infinity, token: 'refused' })
    expect(await failureOf(refused)).toMatchObject({ code: 'ERR_STORE_UNAVAILABLE' })
    limitFiles('unlimited')
  }
  await queue.add(records, { capacity: Infinity, token: 'second' })
  expect(await listed()).toBe(1000)
  expect(await holder.do('shutdown').then(() => holder.do('leave'))).toBeUndefined()
  expect(await holder.exited).toEqual([0, null])
  expect(await queue.counts()).toMatchObject({ waiting: 6000 })
})

test('no process keeps another alive, and one that waits for a result lives to get it', async () => {
  const dataDir = scratchDirectory()
  const holder = await opened(dataDir)
  const [waiter, idle] = await Promise.all([opened(dataDir), opened(dataDir)])
  const result = waiter.do('run', 21)
  for (const member of [waiter, idle, holder]) void member.do('leave')
  expect(await Promise.all([idle.exited, holder.exited])).toEqual([
    [0, null],
    [0, null],
  ])
  await openHere(dataDir, (input) => input * 2)
  expect(await Promise.race([result, waiter.exited])).toBe(42)
  expect(await waiter.exited).toEqual([0, null])
})

test('the workers of a cluster share it', async () => {
  const options = { dataDir: scratchDirectory(), ...ROOMY }
  expect(await startMember().do('cluster', options, 3)).toEqual([0, 2, 4])
})

test('threads share it, and go on when the one that holds it is terminated', async () => {
  const dataDir = scratchDirectory()
  const built = new URL('../../../dist/index.js', import.meta.url).href
  const thread = new Worker(
    `const { parentPort, workerData: dataDir } = require('node:worker_threads')
    import(${JSON.stringify(built)})
      .then(({ openJobQueue }) => openJobQueue('jobs', () => 'there', { dataDir }))
      .then(() => parentPort.postMessage('opened'))`,
    { eval: true, workerData: dataDir },
  )
  onTestFinished(async () => void (await thread.terminate()))
  await once(thread, 'message')
  const client = await openHere(dataDir)
  expect(await (await client.add(1)).result()).toBe('there')
  await thread.terminate()
  await openHere(dataDir, () => 'here')
  expect(await (await client.add(2)).result()).toBe('here')
})

test('a path that is too long for a socket is shared, and nothing is made outside it', async () => {
  const root = scratchDirectory()
  const dataDir = join(root, 'é'.repeat(100), 'queues')
  await opened(dataDir, 'double')
  expect(await (await (await openHere(dataDir)).add(2)).result()).toBe(4)
  expect(fs.readdirSync(root)).toEqual(['é'.repeat(100)])
  expect(sharingFiles(dataDir)).toContain('pool.sock')
})

test('a minified bundle serves others from its thread', async () => {
  const [directory, dataDir] = [scratchDirectory(), scratchDirectory()]
  const outfile = join(directory, 'member.cjs')
  const modules = fileURLToPath(new URL('../../../node_modules', import.meta.url))
  fs.mkdirSync(join(directory, 'node_modules'))
  for (const name of ['classic-level', 'jsonc-parser']) {
    fs.symlinkSync(join(modules, name), join(directory, 'node_modules', name))
  }
  const external = ['classic-level', 'jsonc-parser', 'pg', 'ioredis']
  await build({
    entryPoints: [PROGRAM],
    outfile,
    external,
    bundle: true,
    minify: true,
    platform: 'node',
  })
  const bundled = startMember(outfile, { cwd: '/' })
  await bundled.do('open', { dataDir, ...ROOMY }, 'double')
  expect(await (await (await openHere(dataDir)).add(2)).result()).toBe(4)
  expect(holderOf(dataDir)).toBe(bundled.pid)
})

test('a shared directory can be archived, and the copy opens on its own', async () => {
  const [dataDir, copy] = [scratchDirectory(), scratchDirectory()]
  const holder = await opened(dataDir)
  const here = await openHere(dataDir)
  await here.add(1)
  execFileSync('cp', ['-R', `${dataDir}/.`, copy])
  const restored = await openHere(copy)
  await restored.add(2)
  expect([(await here.stats()).waiting, (await restored.stats()).waiting]).toEqual([1, 2])
  await here.shutdown()
  // Alone again, it has no socket, at which `fs.cp` would fail.
  await until(() => expect(sharingFiles(dataDir)).toEqual(['pool.holder']))
  expect(await (await openHere(dataDir)).stats()).toMatchObject({ waiting: 1 })
  expect(holderOf(dataDir)).toBe(holder.pid)
})

describe.skipIf(!isRoot)('another user', () => {
  /** It loads all that it needs first, since the package may be where only root can read. */
  async function startNobody(env = process.env): Promise<Member> {
    const member = startMember(PROGRAM, { env })
    await member.do('warmUp', scratchDirectory())
    await member.do('becomeUser', NOBODY)
    return member
  }

  test('who may only read the directory can neither ask for it nor reach it', async () => {
    const dataDir = scratchDirectory()
    fs.chmodSync(dataDir, 0o755)
    const holder = startMember()
    await holder.do('umask', 0)
    await holder.do('open', { dataDir })
    const stranger = await startNobody()
    const refused = { code: 'ERR_STORE_UNAVAILABLE', message: expect.stringContaining('EACCES') }
    expect(await failureOf(stranger.do('open', { dataDir, ...ROOMY }))).toMatchObject(refused)
    await openHere(dataDir)
    expect(await failureOf(stranger.do('open', { dataDir, ...ROOMY }))).toMatchObject(refused)
  })

  test('who may write nothing but the directory, as under a read-only root, shares it', async () => {
    const root = scratchDirectory()
    const dataDir = join(root, 'x'.repeat(120))
    fs.mkdirSync(dataDir)
    fs.chownSync(dataDir, NOBODY, NOBODY)
    fs.chmodSync(root, 0o555)
    const env = { ...process.env, TMPDIR: root, HOME: root }
    const [holder, other] = await Promise.all([startNobody(env), startNobody(env)])
    await holder.do('open', { dataDir, ...ROOMY }, 'double')
    await other.do('open', { dataDir, ...ROOMY })
    expect(await other.do('run', 4)).toBe(8)
  })
})

test('a message that is cut short, too large or no message ends only its own connection', async () => {
  const dataDir = scratchDirectory()
  await opened(dataDir, 'double')
  const here = await openHere(dataDir)
  const open = [undefined, { type: 'open', channel: 0, name: 'jobs', jobs: true, sync: 'none' }]
  const args = [[{ body: '1', job: { id: 'cut' } }], { capacity: 9, token: 't' }]
  const add = frameOf([
    1,
    { type: 'round', channel: 0, calls: [{ method: 'add', args }], forget: [] },
  ])
  const cut = await greet(dataDir)
  send(cut, open)
  await once(cut.end(add.subarray(0, -1)).resume(), 'close')
  for (const bytes of [Buffer.from([255, 255, 255, 255]), Buffer.from([0, 0, 0, 2, 1, 2])]) {
    const socket = await greet(dataDir)
    socket.write(bytes)
    await once(socket.resume(), 'close')
  }
  expect(await (await here.add(2)).result()).toBe(4)
  expect((await here.fleet.status()).outcomes.done).toBe(1)
})

function frameOf(message: Untyped): Buffer {
  const bytes = encode(message)
  const header = Buffer.alloc(4)
  header.writeUInt32BE(bytes.length)
  return Buffer.concat([header, bytes])
}

function send(socket, message): void {
  socket.write(frameOf(message))
}

/** Connects to the holder. `received` gathers its messages, but for mere signs of life. */
async function greet(dataDir: string) {
  await until(() => {
    askToShare(dataDir)
    expect(sharingFiles(dataDir)).toContain('pool.sock')
  })
  const socket = connect(join(dataDir, 'pool.sock')).on('error', () => {})
  onTestFinished(() => void socket.destroy())
  const received: Untyped[] = []
  readFrames(socket, (frame) => {
    const message = deserialize(frame)
    if (message.length !== 0) received.push(message)
  })
  send(socket, { protocol: PROTOCOL, member: 'test' })
  await until(() => expect(received).toHaveLength(1))
  return Object.assign(socket, { received })
}
