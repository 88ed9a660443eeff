import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import {
  AlreadyInQueueError,
  InvalidItemError,
  listQueues,
  UnsupportedError,
} from '../../../src/index.js'
import { EMPTY, HOUR, open, range, until } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import { connect, onPostgres, openDriver, take } from './setup.js'

onPostgres('a push within a transaction', ({ place }) => {
  async function setUp(options = {}, begin = 'begin') {
    const at = place()
    const queue = await open(undefined, { ...at, type: 'postgres', ...options })
    const driver = await openDriver(at, { unique: queue.unique })
    const client = await connect(at.url)
    await client.query(begin)
    const items = async () => (await take(driver)).bodies.map((body) => JSON.parse(body))
    return { at, queue, driver, client, items }
  }

  test('is stored if and only if that commits, savepoints included', async () => {
    const { queue, client, items } = await setUp()
    await queue.within(client).push('rolled back')
    await client.query('rollback; begin')
    await queue.within(client).push('kept')
    await client.query('savepoint s')
    await queue.within(client).push('undone')
    await client.query('rollback to s')
    expect(await queue.within(client).pushMany(['\0', '\ud800', "'; --"])).toBe(3)
    expect(await queue.stats()).toEqual(EMPTY)
    await client.query('commit')
    expect(await queue.size()).toBe(4)
    expect(await items()).toEqual(['kept', '\0', '\ud800', "'; --"])
  })

  test('holds up no one, and is delivered when it commits long after later ones', async () => {
    const { at, queue, client, items } = await setUp({ unique: true })
    await queue.within(client).pushMany(['late', 0])
    const other = await connect(at.url)
    for (const n of range(3)) {
      await queue.within(other).push(n)
      await queue.push(`direct ${n}`)
      expect(await items()).toEqual([n, `direct ${n}`])
    }
    await client.query('commit')
    expect(await items()).toEqual(['late', 0])
  })

  test('keeps the order of the pushes, not that in which their transactions began', async () => {
    const { at, queue, client, items } = await setUp()
    await client.query('select pg_current_xact_id()')
    await queue.within(await connect(at.url)).push('first')
    await queue.within(client).push('second')
    await client.query('commit')
    expect(await items()).toEqual(['first', 'second'])
  })

  test('reaches an idle worker of another connection', async () => {
    const { at, queue, client } = await setUp()
    const got: unknown[] = []
    const url = `${at.url}?application_name=worker`
    const worker = await open((batch) => void got.push(...batch), { ...at, url, type: 'postgres' })
    await worker.flush()
    await queue.within(client).push('mail')
    await client.query('commit')
    await until(() => expect(got).toEqual(['mail']))
  })

  test('ignores both capacities, and is counted and cleared whole past a portion', async () => {
    const { queue, client, items } = await setUp({ capacity: 5, perGroup: { capacity: 2 } })
    const pushAll = () => queue.within(client).pushMany(range(3500), { group: 'g' })
    await pushAll()
    await client.query('commit')
    expect(await queue.size()).toBe(3500)
    expect(await queue.fleet.group('g').clear()).toBe(3500)
    await pushAll()
    const got = [await items(), await items(), await items(), await items()]
    expect(got.flat()).toEqual(range(3500))
  })

  test('of more than a portion is not overtaken by a later push', async () => {
    const { queue, client, items } = await setUp({ unique: true })
    await queue.within(client).pushMany(range(2500))
    await client.query('commit')
    expect(await queue.pushMany([2499, 2500])).toBe(1)
    expect([await items(), await items(), await items()].flat()).toEqual(range(2501))
  })

  test.each(['read committed', 'repeatable read', 'serializable'])(
    'never aborts one under %s, and of two that push one key at once, one is dropped',
    async (level) => {
      const begin = `begin isolation level ${level}`
      const options = { unique: true, perGroup: { ordered: true }, group: String }
      const { at, queue, client, items } = await setUp(options, begin)
      const other = await connect(at.url)
      await other.query(begin)
      await queue.push('there')
      const tx = queue.within(client)
      await tx.push('there')
      await expect(tx.push(() => {})).rejects.toThrow(InvalidItemError)
      await expect(tx.push('urgent', { priority: 1 })).rejects.toThrow(/ordered/)
      expect(await tx.pushMany(['twin', 'twin'])).toBe(1)
      await queue.within(other).push('twin')
      await queue.size()
      await tx.push('last')
      for (const each of [client, other]) {
        expect((await each.query('commit')).command).toBe('COMMIT')
      }
      expect(await items()).toEqual(['there', 'twin', 'last'])
    },
  )

  test('is debounced, and loses its priority if the queue has become ordered', async () => {
    const { queue, driver, client } = await setUp({ unique: true, key: () => 'k' })
    await driver.control({ kind: 'options', options: { debounce: { wait: HOUR } } })
    await queue.within(client).pushMany(['old', 'new'], { priority: 3 })
    await driver.control({ kind: 'options', options: { perGroup: { ordered: true } } })
    await client.query('commit')
    const { entries } = await queue.fleet.items({ state: 'delayed' })
    expect(entries).toMatchObject([{ item: 'new', priority: 0 }])
  })

  test('sends one statement of texts, and passes on what goes wrong with it', async () => {
    const { at, queue, client } = await setUp()
    const sent: unknown[][] = []
    const query = (text: string, values: unknown[] = []) => {
      sent.push(values)
      return client.query(text, values)
    }
    await queue.within({ query }).push({ n: 1 })
    expect(sent).toEqual([[expect.any(String), expect.any(String)]])
    const noRows = { query: async () => ({ rows: [] }) }
    await expect(queue.within(noRows).push(1)).rejects.toThrow(/must resolve to \{ rows \}/)
    await client.query('select 1 / 0').catch(() => {})
    await expect(queue.within(client).push(1)).rejects.toMatchObject({ code: '25P02' })
    const pool = new pg.Pool({ connectionString: at.url })
    onTestFinished(() => pool.end())
    expect(() => queue.within(pool)).toThrow(/got a pg\.Pool/)
  })

  test('can be made in SQL, by a trigger, and for a queue that nobody has opened', async () => {
    const { at, driver, client } = await setUp()
    await client.query(`
      create temporary table users (id integer);
      create function pg_temp.welcome() returns trigger language plpgsql as $$
        begin perform ${at.prefix}.push('q', to_jsonb(new)); return new; end $$;
      create trigger welcome after insert on users for each row execute function pg_temp.welcome();
      insert into users values (7);
      select ${at.prefix}.push('q', '"\\u0000"', "group" => 'g', priority => 5, cost => 2.5);
      select ${at.prefix}.push('q', json_build_array(1), delay => ${HOUR});
      select ${at.prefix}.push('later', '1');
      commit`)
    expect((await take(driver)).records).toMatchObject([
      { body: '"\\u0000"', group: 'g', priority: 5, cost: 2.5 },
      { body: '{"id": 7}', group: undefined },
    ])
    expect(await driver.counts()).toMatchObject({ waiting: 0, delayed: 1 })
    const later = await open(undefined, { ...at, type: 'postgres', name: 'later' })
    expect(await later.size()).toBe(1)
  })

  test('is not dropped for a twin that runs before the commit, but is for one of its own', async () => {
    const { at, queue, client, items } = await setUp({ unique: true })
    await queue.pushMany([7, 8])
    await queue.within(client).push(7)
    await expect(queue.within(client).push(7)).rejects.toThrow(AlreadyInQueueError)
    const { rows } = await client.query(
      `select ${at.prefix}.push('q', '8') as first, ${at.prefix}.push('q', '8') as second`,
    )
    expect(rows).toEqual([{ first: true, second: false }])
    expect(await items()).toEqual([7, 8])
    await client.query('commit')
    expect(await items()).toEqual([7, 8])
  })

  test.each(['repeatable read', 'serializable'])(
    'commits under %s whatever the queue does meanwhile',
    async (level) => {
      const at = place()
      const options = encodeURIComponent('-c default_transaction_isolation=serializable')
      const url = `${at.url}?options=${options}`
      const queue = await open(() => {}, { ...at, url, type: 'postgres', unique: true })
      const [client, other] = [await connect(url), await connect(url)]
      await other.query(`create table ${at.prefix}.prices as select 1 as cents`)
      await client.query(`begin isolation level ${level}; select * from ${at.prefix}.prices`)
      await other.query(`update ${at.prefix}.prices set cents = 2`)
      for (const n of range(2)) {
        await queue.push(n)
        await queue.flush()
        await listQueues({ url, prefix: at.prefix })
        await queue.within(client).push(n)
      }
      expect((await client.query('commit')).command).toBe('COMMIT')
    },
  )

  test('has in SQL the key that it would have in a program', async () => {
    const { at, queue, client, items } = await setUp({ unique: true }, 'select')
    const push = (rest: string, value: string) =>
      client.query(`select ${at.prefix}.push('q', ${rest})`, [value])
    await queue.push({ a: [1, 'é\n"'], bb: { c: null }, B: true })
    await queue.push('number', { key: 42 })
    await queue.push('text', { key: 'x\\y' })
    await push('$1', '{ "bb": {"c": null}, "B": true, "a": [1.0, "é\\n\\""] }')
    await push('$1, key => 42', '0')
    await push(`'0', key => $1`, 'x\\y')
    await push(`'"new"', key => $1`, '42')
    for (const item of ['"\\u0000"', '"\\u0000"', '1e999999']) await push('$1', item)
    expect((await items()).slice(1)).toEqual(['number', 'text', 'new', '\0', Infinity])
  })

  test('in SQL is checked though the queue became unique only later', async () => {
    const { at, client } = await setUp({}, 'select')
    await client.query(`select ${at.prefix}.push('later', '1') from generate_series(1, 2)`)
    const later = await open(undefined, { ...at, type: 'postgres', name: 'later', unique: true })
    expect(await later.size()).toBe(1)
  })

  test('in SQL must give a key where the queue has that option', async () => {
    const { at, client, items } = await setUp({ unique: true, key: String }, 'select')
    await expect(client.query(`select ${at.prefix}.push('q', '1')`)).rejects.toThrow(
      /must give one/,
    )
    await client.query(`select ${at.prefix}.push('q', '2', key => 'k')`)
    expect(await items()).toEqual([2])
  })

  test('is refused on a job queue that has keys', async () => {
    const at = place()
    const driver = await openDriver(at, { jobs: true })
    await driver.control({ kind: 'options', options: { unique: 'key' } })
    const client = await connect(at.url)
    await expect(client.query(`select ${at.prefix}.push('q', '1', key => 'a')`)).rejects.toThrow(
      /SQL cannot add/,
    )
    await expect(
      driver.addWithin?.(client, [{ body: '1', keyedBy: 'key', job: { id: 'a' } }]),
    ).rejects.toThrow(UnsupportedError)
    expect((await driver.counts()).waiting).toBe(0)
  })

  test('adds a job only at the commit, and knows an id that is taken', async () => {
    const at = { ...place(), type: 'postgres' } as const
    const jobs = await openJobs(undefined, at)
    const client = await connect(at.url)
    const first = await jobs.add('first', { id: 'first' })
    await client.query('begin')
    const undone = await jobs.within(client).add('undone')
    await client.query('rollback; begin')
    const tx = jobs.within(client)
    const last = await tx.add('last', { id: 'last', after: [first] })
    const again = [await tx.add(0, { id: 'first' }), await tx.add(0, { id: 'last' })]
    expect([last, ...again].map(({ added }) => added)).toEqual([true, false, false])
    expect(await last.status()).toBeUndefined()
    await client.query('commit')
    expect(await last.status()).toMatchObject({ state: 'blocked', input: 'last' })
    await openJobs(async (input, ctx) => [input, ...(await ctx.dependencies()).values()], at)
    expect(await last.result()).toEqual(['last', ['first']])
    expect(await undone.status()).toBeUndefined()
  })

  test('of more jobs than a portion is seen whole, and cancelled whole', async () => {
    const at = { ...place(), type: 'postgres' } as const
    const jobs = await openJobs(undefined, at)
    const tx = jobs.within(await connect(at.url))
    expect(await (await tx.addMany(range(2100))).at(-1)?.status()).toMatchObject({ input: 2099 })
    const last = (await tx.addMany(range(2100))).at(-1)
    await jobs.clear()
    expect(await last?.status()).toMatchObject({ state: 'cancelled' })
    expect(await jobs.stats()).toEqual({ ...EMPTY, blocked: 0 })
  })

  test('adds a job in SQL, with its key as the id, even before the queue is opened', async () => {
    const { at, client } = await setUp({}, 'select')
    const push = async (rest: string) =>
      (await client.query(`select ${at.prefix}.push('later', ${rest})`)).rows[0].push
    expect([await push(`'1', key => 7`), await push(`'2'`)]).toEqual([true, true])
    const jobs = await openJobs((n) => n * 10, { ...at, type: 'postgres', name: 'later' })
    expect(await jobs.job('7').result()).toBe(10)
    expect(await push(`'3', key => '7'`)).toBe(false)
    await expect(push(`'4', key => ''`)).rejects.toThrow(/1 to 512 bytes/)
    await jobs.flush()
    expect((await jobs.jobs({ state: 'done' })).entries).toHaveLength(2)
  })

  test.each([
    [`'{'`, /invalid input syntax for type json/],
    ['null::text', /item must be JSON/],
    [`'1', "group" => repeat('x', 513)`, /group must have 1 to 512 bytes/],
    [`'1', priority => 1001`, /priority must be/],
    [`'1', cost => 'NaN'`, /cost must be/],
    [`'1', delay => 'infinity'`, /delay must be/],
  ])('is refused in SQL with %s', async (rest, message) => {
    const { at, client } = await setUp()
    await expect(client.query(`select ${at.prefix}.push('q', ${rest})`)).rejects.toThrow(message)
  })
})
