import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import pg from 'pg'
import { expect, onTestFinished, test, vi } from 'vitest'
import { hasPostgres, startPostgres } from '../../../packages/managed/test/support/postgres.js'

vi.setConfig({ testTimeout: 120_000 })

const program = fileURLToPath(new URL('..', import.meta.url))

function run(...args: string[]) {
  const running = promisify(execFile)(process.execPath, [program, ...args])
  onTestFinished(() => void running.child.kill('SIGINT'))
  return running
}

const OUTCOMES = `book: shipped
  steps: charge, record sale, reserve, warehouse#1
  ledger: 1200
piano: refunded (Out of stock)
  steps: charge, record sale, reserve, release, refund, record refund
  ledger: 450000, -450000
vase: refunded (Broken in packing)
  steps: charge, record sale, reserve, warehouse#1, release, refund, record refund
  ledger: 3000, -3000
lamp: declined
  steps: charge
  ledger: nothing
Charges: 3. Refunds: 2.`

const withoutIds = (printed: string): string => printed.replace(/-[0-9a-f]{8}:/g, ':')

test('with no server, each order comes to its end, and no call is repeated', async () => {
  const { stdout } = await run()
  expect(withoutIds(stdout)).toContain(`${OUTCOMES} Repeated calls: 0.`)
})

test('a worker that is killed after a charge, before its answer, charges no card twice', async () => {
  const { stdout } = await run('--crash')
  expect(stdout).toContain('was killed')
  expect(withoutIds(stdout)).toContain(OUTCOMES)
  expect(stdout).toMatch(/Repeated calls: [1-9]/)
})

// Every commit of a ledger row waits for the advisory lock 1.
const SLOW_COMMITS = `
  create table orders_ledger (order_id text not null, cents integer not null);
  create function hold() returns trigger language plpgsql
    as 'begin perform pg_advisory_xact_lock_shared(1); return null; end';
  create constraint trigger hold after insert on orders_ledger
    initially deferred for each row execute function hold();
  select pg_advisory_lock(1)`

test.runIf(hasPostgres())(
  'on PostgreSQL, a worker that is killed as its ledger row commits writes no second one',
  async () => {
    const postgres = await startPostgres()
    const db = new pg.Client(postgres.url)
    onTestFinished(() => db.end().then(() => postgres.stop()))
    await db.connect()
    await db.query(SLOW_COMMITS)

    const running = run(postgres.url)
    let printed = ''
    running.child.stdout?.on('data', (text) => {
      printed += text
    })
    const held = "select from pg_locks where locktype = 'advisory' and objid = 1 and not granted"
    await vi.waitFor(async () => expect((await db.query(held)).rowCount).toBe(3), {
      timeout: 60_000,
    })
    process.kill(Number(/Worker (\d+) started/.exec(printed)?.[1]), 'SIGKILL')
    await vi.waitFor(() => expect(printed).toContain('was killed'), { timeout: 60_000 })
    await db.query('select pg_advisory_unlock(1)')

    expect(withoutIds((await running).stdout)).toContain(OUTCOMES)
    expect((await db.query('table orders_ledger')).rowCount).toBe(5)
  },
)

test('an argument that is no PostgreSQL URL gets the usage', async () => {
  await expect(run('orders.json')).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Usage:'),
  })
})
