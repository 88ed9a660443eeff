import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, cpSync, existsSync, openSync, symlinkSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { freePort, hasRedis, startRedis } from '../../../managed/test/support/redis.js'
import { type ServeAdminOptions, serveAdmin } from '../../src/index.js'
import { BIN, type PoolOptions, pool, startPool } from '../support/command.js'
import { fetchAdmin } from '../support/fetch-admin.js'
import { findProgram } from '../support/programs.js'
import {
  AWKWARD,
  newManager,
  PATIENTLY,
  queueWithDead,
  scratchDirectory,
} from '../support/queues.js'

async function application(options: Partial<ServeAdminOptions> = {}) {
  const dataDir = scratchDirectory()
  const manager = newManager({ type: 'level', dataDir })
  const queue = await manager.createSimpleQueue('mail')
  const server = await serveAdmin({ manager, ...options })
  onTestFinished(server.close)
  return { dataDir, manager, queue, server, admin: ['--admin', server.url] }
}

function settingsFile(text: string) {
  const file = join(scratchDirectory(), 'app.ini')
  writeFileSync(file, text)
  return ['--config', file]
}

async function startDashboard(args: string[], options: PoolOptions = {}) {
  const process = startPool(['dashboard', '--port', '0', '--json', ...args], options)
  await expect.poll(() => process.output.stdout, PATIENTLY).toContain('\n')
  return { ...process, url: JSON.parse(process.output.stdout).url }
}

describe('usage', () => {
  test('help has examples and the exit codes', async () => {
    const { code, stdout } = await pool(['--help'], { bin: BIN })
    expect(code).toBe(0)
    expect(stdout).toMatch(/Examples:\n {2}pool list[\s\S]*Exit codes:[\s\S]* 6 +the LevelDB/)
    expect((await pool(['push', '--help'])).stdout).toMatch(/--data[\s\S]*Examples:\n {2}pool push/)
  })

  test.each([
    [['lst'], 'Did you mean list?'],
    [['list', '--data', ''], 'must not be empty'],
    [['list', '--data', 'a', '--admin', 'b'], 'cannot be used with'],
    [['clear', 'mail', '17'], 'Add --dead'],
    [['list', '--config', 'none.ini'], 'none.ini'],
    [['list', '--ur=redis://:hunter2@127.0.0.1'], 'unknown option'],
    [['push', 'mail', '--data', 'redis://:hunter2@127.0.0.1'], 'must be a path'],
    [['push', 'mail', 'redis://:hunter2@127.0.0.1'], 'must be a path'],
    [['list', '--config', 'redis://:hunter2@127.0.0.1'], 'must be a path'],
    [['list', '--admin', 'redis://:hunter2@127.0.0.1'], 'http or https'],
  ])('%j exits with 2, and shows no password', async (args, reason) => {
    const { code, stderr } = await pool(args, { cwd: scratchDirectory() })
    expect([code, stderr]).toEqual([2, expect.stringContaining(reason)])
    expect(stderr).not.toContain('hunter2')
  })

  test('a missing directory or input file is named, and nothing is created', async () => {
    const cwd = scratchDirectory()
    expect(await pool(['list'], { cwd })).toMatchObject({
      code: 4,
      stderr: expect.stringContaining(join('.pool', 'queues')),
    })
    expect(await pool(['push', 'mail', 'none.jsonl'], { cwd })).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('Cannot read none.jsonl'),
    })
    expect(existsSync(join(cwd, '.pool'))).toBe(false)
  })

  test('a file is not taken for an empty store', async () => {
    expect(await pool(['list', '--data', BIN])).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('There is no directory'),
    })
  })

  test.skipIf(process.platform === 'win32')('input that cannot be read exits with 3', () => {
    const cwd = scratchDirectory()
    for (const stdin of [openSync(cwd, 'r'), openSync(join(cwd, 'write-only'), 'w')]) {
      onTestFinished(() => closeSync(stdin))
      const options = { cwd, stdio: [stdin], encoding: 'utf8' as const }
      expect(spawnSync(process.execPath, [BIN, 'push', 'mail'], options)).toMatchObject({
        status: 3,
        stderr: expect.stringContaining('Cannot read standard input'),
      })
    }
  })

  test('names, items and errors cannot steer the terminal, and JSON keeps them whole', async () => {
    const { manager, admin } = await application()
    const text = `\u009b${AWKWARD}`
    await queueWithDead(manager, text, [text], text)
    for (const args of [['list'], ['dead', text], ['dead', `${text}?`], ['dead', text, '--json']]) {
      const { stdout, stderr } = await pool([...args, ...admin])
      expect(stdout + stderr).toContain('\\u009b<img')
      expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u)
      if (args.includes('--json')) expect(JSON.parse(stdout)[0].item).toBe(text)
    }
  })
})

describe('reaching queues', () => {
  test('a directory that an application has open needs no --admin', async () => {
    const { dataDir, queue } = await application()
    await queue.push('hello')
    const { stdout } = await pool(['list', '--data', dataDir, '--json'])
    expect(JSON.parse(stdout)).toMatchObject([{ name: 'mail', waiting: 1 }])
    expect((await pool(['pause', 'mail', '--data', dataDir])).code).toBe(0)
    expect((await queue.fleet.status()).paused).toBe(true)
  })

  test('a missing token and a read-only dashboard exit with 8', async () => {
    const { admin } = await application({ token: 'sesame', readOnly: true })
    const env = { POOL_ADMIN_TOKEN: 'sesame' }
    expect(await pool(['list', ...admin])).toMatchObject({
      code: 8,
      stderr: expect.stringContaining('POOL_ADMIN_TOKEN'),
    })
    expect((await pool(['list', ...admin], { env })).code).toBe(0)
    expect(await pool(['push', 'mail', ...admin], { env, input: '1' })).toMatchObject({
      code: 8,
      stderr: expect.stringContaining('Nothing from line 1 on was stored'),
    })
  })

  test('an address that is no dashboard exits with 5', async () => {
    const server = createServer((_, response) => response.end('<h1>Shop</h1>'))
    await once(server.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void server.close())
    const { port } = server.address() as AddressInfo
    expect(await pool(['list', '--admin', `127.0.0.1:${port}`])).toMatchObject({
      code: 5,
      stderr: expect.stringContaining("the dashboard's page"),
    })
  })

  test('a settings file finds each queue in its own store, though another store is down', async () => {
    const { dataDir } = await application()
    const down = `TYPE = redis\nCONN_STR = redis://127.0.0.1:${await freePort()}\nPUSH_TIMEOUT = 1s`
    const config = settingsFile(
      `[queue]\nDATADIR = ${dataDir}\n[queue.INDEX]\nDATADIR = index\n[queue.far]\n${down}\n`,
    )
    expect(await pool(['push', 'index', '--unique', ...config], { input: '1\n1\n' })).toMatchObject(
      {
        code: 0,
        stderr: expect.stringContaining('Created the unique queue "index"'),
      },
    )
    const { code, stdout } = await pool(['list', '--json', ...config])
    expect([code, JSON.parse(stdout)]).toMatchObject([
      5,
      [{ name: 'index', waiting: 1 }, { name: 'mail' }],
    ])
  })

  test.skipIf(!hasRedis())(
    'a Redis that refuses us exits with 5, and shows no password',
    async () => {
      const redis = await startRedis({ password: 'right' })
      onTestFinished(() => redis.stop())
      const { code, stderr } = await pool(['list', '--url', redis.url.replace('right', 'hunter2')])
      expect(code).toBe(5)
      expect(stderr).not.toContain('hunter2')
    },
  )
})

describe('a push that cannot finish', () => {
  test.each([
    ['simple', [], { added: 3, duplicates: 0, nextLine: 4 }],
    ['unique', ['--unique'], { added: 3, duplicates: 1, nextLine: 5 }],
  ])('names the first line that a full %s queue did not take', async (_, kind, tally) => {
    const config = settingsFile('[queue]\nDATADIR = data\nPUSH_TIMEOUT = 1s\n')
    const args = ['push', 'mail', '--capacity', '3', '--json', ...kind, ...config]
    const { code, stdout } = await pool(args, { input: '1\n1\n2\n3\n4\n5\n' })
    expect(code).toBe(7)
    expect(JSON.parse(stdout)).toEqual({ ...tally, error: expect.stringContaining('no room') })
  })

  test.each([
    ['is not UTF-8', Buffer.from('"caf\xe9"', 'latin1')],
    ['is too long', Buffer.alloc(9 * 2 ** 20, 'x')],
  ])('goes on past a line that %s', async (_, bad) => {
    const input = Buffer.concat([Buffer.from('1\r\n'), bad, Buffer.from('\r\n3\r\n4')])
    const args = ['push', 'mail', '--from-line', '3', '--json']
    const { code, stdout } = await pool(args, { cwd: scratchDirectory(), input })
    expect([code, JSON.parse(stdout)]).toEqual([0, { added: 2, duplicates: 0, nextLine: 5 }])
  })

  test('stores lines as they come, shows progress, and accounts for them on Ctrl-C', async () => {
    const { queue, admin } = await application()
    const { child, output, ended } = startPool(['push', 'mail', ...admin])
    child.stdin.write('1\n2\n"half a li')
    await expect.poll(() => output.stderr, PATIENTLY).toContain('Stored 2 items so far')
    child.kill('SIGINT')
    expect(await ended).toMatchObject({
      code: 130,
      stderr: expect.stringContaining('--from-line 3'),
    })
    expect(await queue.size()).toBe(2)
  })

  test('says which lines are in doubt when no answer comes', async () => {
    const { queue, server, admin } = await application()
    const { child, ended } = startPool(['push', 'mail', ...admin])
    child.stdin.write('1\n')
    await expect.poll(() => queue.size(), PATIENTLY).toBe(1)
    queue.pushMany = () => new Promise(() => server.close())
    child.stdin.end('2\n3\n')
    expect(await ended).toMatchObject({
      code: 5,
      stderr: expect.stringMatching(/Stored 1 item[\s\S]*Lines 2 to 3 may or may not be stored/),
    })
  })
})

// util-linux's script gives the command a terminal. Other systems' takes other arguments.
describe.skipIf(process.platform !== 'linux')('at a terminal', () => {
  const script = process.platform === 'linux' && findProgram(['script'], 'Install util-linux.')

  test.skipIf(!script)('clear asks first, and deletes only after a yes', async () => {
    const cwd = scratchDirectory()
    await pool(['push', 'mail'], { cwd, input: '1\n2\n' })
    const env = { ...process.env, NODE: process.execPath, BIN, SHELL: '/bin/sh' }
    const answer = (input: string) =>
      spawnSync(script as string, ['-qec', '"$NODE" "$BIN" clear mail', '/dev/null'], {
        cwd,
        env,
        input,
        encoding: 'utf8',
      })
    const question = expect.stringContaining('Delete 2 waiting or delayed items of "mail"?')
    expect(answer('\n')).toMatchObject({ status: 8, stdout: question })
    expect(answer('y\n')).toMatchObject({ status: 0, stdout: question })
    expect(JSON.parse((await pool(['list', '--json'], { cwd })).stdout)[0].waiting).toBe(0)
  })

  test.skipIf(!script)('clear --dead spares what dies while its question stands', async () => {
    const manager = newManager()
    const queue = await manager.createSimpleQueue('mail', (items, ctx) => {
      for (const item of items) ctx.fail(item, new Error('no'))
    })
    const kill = (items: number[]) => queue.pushMany(items).then(() => queue.flush())
    await kill([1, 2])
    await using server = await serveAdmin({ manager })
    const env = { ...process.env, NODE: process.execPath, BIN, ADMIN: server.url, SHELL: '/bin/sh' }
    const line = '"$NODE" "$BIN" clear mail --dead --admin "$ADMIN"'
    const child = spawn(script as string, ['-qec', line, '/dev/null'], { env })
    onTestFinished(() => void child.kill())
    let shown = ''
    child.stdout.on('data', (text) => {
      shown += text
    })
    await expect.poll(() => shown, PATIENTLY).toContain('Delete 2 dead items')
    await kill([3])
    child.stdin.write('y\n')
    await expect.poll(() => shown, PATIENTLY).toContain('Deleted 2 dead items')
    expect(await queue.deadItems()).toMatchObject([{ item: 3 }])
  })
})

describe('pool dashboard', () => {
  test('makes a token, which --admin finds in its address, unless told --no-token', async () => {
    const cwd = scratchDirectory()
    await pool(['push', 'mail'], { cwd, input: '1' })
    const { url, child, ended } = await startDashboard([], { cwd })
    expect((await pool(['list', '--admin', new URL(url).origin])).code).toBe(8)
    expect((await pool(['list', '--admin', url])).stdout).toContain('mail')
    child.kill('SIGTERM')
    await ended
    const open = await startDashboard(['--no-token'], { cwd })
    expect((await fetch(`${open.url}/api/queues`)).status).toBe(200)
  })

  test("shows a fault for a queue whose directory is a file, beside the others' queues", async () => {
    const { dataDir } = await application()
    const config = settingsFile(`[queue]\nDATADIR = ${dataDir}\n[queue.index]\nDATADIR = ${BIN}\n`)
    const { url } = await startDashboard(config)
    const fault = `There is no directory ${BIN}: a file is in its way.`
    await expect
      .poll(async () => (await fetchAdmin(url, 'api/overview')).json(), PATIENTLY)
      .toMatchObject({ queues: [{ name: 'mail' }], faults: [fault] })
    expect(await pool(['list', ...config])).toMatchObject({
      code: 4,
      stderr: expect.stringContaining(fault),
    })
  })

  test('will not listen beyond loopback without a token', async () => {
    const args = ['dashboard', '--data', scratchDirectory(), '--host', '0.0.0.0', '--port', '0']
    expect(await pool(args)).toMatchObject({ code: 2, stderr: expect.stringContaining('--token') })
  })

  test.skipIf(!hasRedis())('finds the queues that appear in Redis, and ends cleanly', async () => {
    const redis = await startRedis()
    onTestFinished(() => redis.stop())
    const { url, child, ended } = await startDashboard(['--url', redis.url, '--read-only'], {
      bin: BIN,
    })
    await (await newManager({ type: 'redis', url: redis.url }).createUniqueQueue('index')).push(1)
    const queues = async () => (await fetchAdmin(url, 'api/queues')).json()
    await expect
      .poll(queues, PATIENTLY)
      .toMatchObject([{ name: 'index', waiting: 1, readOnly: true }])
    child.kill('SIGTERM')
    expect((await ended).code).toBe(0)
  })

  test('serves LevelDB queues and the whole page from a copy of dist alone', async () => {
    const ours = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))
    const cwd = scratchDirectory()
    cpSync(ours('dist'), join(cwd, 'lib/admin'), { recursive: true })
    symlinkSync(ours('node_modules'), join(cwd, 'node_modules'))
    writeFileSync(join(cwd, 'package.json'), '{"type":"module","version":"9.8.7"}')
    const options = { cwd, bin: join(cwd, 'lib/admin/cli/main.js') }
    expect((await pool(['--version'], options)).stdout).toBe('9.8.7\n')
    await pool(['push', 'mail'], { ...options, input: '1' })

    const { url } = await startDashboard([], options)
    expect(await (await fetchAdmin(url, 'api/queues')).json()).toMatchObject([{ waiting: 1 }])
    const assets = new Set((await (await fetch(url)).text()).match(/assets\/[\w/.]+/g))
    expect(assets.size).toBe(3)
    for (const asset of assets) expect((await fetch(new URL(asset, url))).status).toBe(200)
  })
})
