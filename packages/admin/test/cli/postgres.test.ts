import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import {
  hasPostgres,
  type PostgresServer,
  startPostgres,
} from '../../../managed/test/support/postgres.js'
import { BIN, pool } from '../support/command.js'
import { newManager, scratchDirectory } from '../support/queues.js'

describe.skipIf(!hasPostgres())('the command on PostgreSQL', () => {
  let server: PostgresServer
  let untrusted: string
  let url: string
  beforeAll(async () => {
    server = await startPostgres({ tls: true, password: 'hunter2/@#' })
    untrusted = server.url.replace('no-verify', 'verify-full')
    url = `${untrusted}&sslrootcert=${server.certificate}`
  })
  afterAll(() => server?.stop())

  test('takes a URL or a settings file, over TLS, and list makes no schema', async () => {
    const store = ['--url', url, '--prefix', 'shop']
    expect(await pool(['list', ...store])).toEqual({
      code: 0,
      stdout: 'There are no queues.\n',
      stderr: '',
    })
    expect(await server.query("select from pg_namespace where nspname = 'shop'")).toEqual([])
    expect(await pool(['push', 'mail', ...store], { input: '1\n2', bin: BIN })).toMatchObject({
      code: 0,
    })
    const file = join(scratchDirectory(), 'app.ini')
    writeFileSync(file, `[queue]\nTYPE = postgres\nCONN_STR = ${url}\nPREFIX = shop\n`)
    const { stdout, stderr } = await pool(['list', '--config', file, '--json'])
    expect([JSON.parse(stdout), stderr]).toMatchObject([
      [{ name: 'mail', type: 'postgres', waiting: 2 }],
      '',
    ])
  })

  test('schema prints the SQL on which a queue opens that may make nothing', async () => {
    const prefix = 'by "hand"'
    const { stdout } = await pool(['schema', '--prefix', prefix])
    await server.query(`set role app; ${stdout}`)
    const queue = await newManager({
      type: 'postgres',
      url,
      prefix,
      migrate: false,
    }).createSimpleQueue('mail')
    await queue.push(1)
    expect(await queue.size()).toBe(1)
    const { stdout: rest } = await pool(['schema', '--prefix', prefix, '--from', '2'])
    expect([stdout, rest].map((sql) => sql.includes('create table'))).toEqual([true, false])
    await server.query(`set role app; ${rest}`)
  })

  test.each<[string, () => string, number, RegExp]>([
    ['a wrong password', () => url.replace('hunter2', 'hunter22'), 5, /password authentication/],
    ['a certificate that is not trusted', () => untrusted, 5, /certificate/],
    ['a password that is not encoded', () => url.replace('%2F%40%23', '/@#'), 2, /Percent-encode/],
    ['a misspelt scheme', () => url.replace(/^postgres\w*/, 'postgress'), 2, /postgres:\/\//],
  ])('%s is named, and the password is not shown', async (_, wrong, code, reason) => {
    const ended = await pool(['list', '--url', wrong()])
    expect(ended).toMatchObject({ code, stderr: expect.stringMatching(reason) })
    expect(ended.stdout + ended.stderr).not.toContain('hunter2')
  })
})
