import pg from 'pg'
import { expect, onTestFinished, test, vi } from 'vitest'
import type { QueueDriver } from '../../../src/drivers/contract/queue.js'
import { until } from '../../support/harness.js'
import { startStandby } from '../../support/postgres.js'
import { startProxy } from '../../support/proxy.js'
import { connect, onPostgres, openDriver, push, started, take } from './setup.js'

const LIMITED = { fleet: { maxWorkers: 1 } }

onPostgres('data that PostgreSQL has lost', (shared) => {
  async function setUp(at = shared.place()) {
    const errors: string[] = []
    const hints: string[] = []
    const queue = await openDriver(at, {
      jobs: true,
      onError: ({ message }) => errors.push(message),
    })
    const watch = () => queue.watch((hint) => hints.push(hint))
    const empty = async () => {
      const tables = await shared.server.query(
        'select tablename from pg_tables where schemaname = $1',
        [at.prefix],
      )
      await shared.server.query(
        `truncate ${tables.map(({ tablename }) => `${at.prefix}.${tablename}`)}`,
      )
    }
    return { at, queue, errors, hints, watch, empty }
  }
  const addJobs = (queue: QueueDriver, ...ids: string[]) =>
    push(
      queue,
      ids.map((id) => ({ body: id, job: { id } })),
    )

  test.each(['emptied', 'dropped'])(
    'a handle whose tables were %s declares its options before its next call',
    async (how) => {
      const { at, queue, errors, empty } = await setUp()
      await queue.control({ kind: 'options', options: LIMITED })
      await addJobs(queue, 'old')
      const old = await take(queue)
      if (how === 'emptied') await empty()
      else await shared.server.query(`drop schema ${at.prefix} cascade`)
      const [, lease] = await Promise.all([addJobs(queue, 'a', 'b'), take(queue)])
      expect(lease.bodies).toEqual(['a'])
      expect(await old.finish()).toEqual({ stale: ['old'] })
      expect(errors).toEqual([expect.stringMatching(/has lost data of queue "q"/)])
    },
  )

  test('an idle handle notices by itself, though another made the queue anew first', async () => {
    const { at, queue, errors, hints, watch, empty } = await setUp()
    await queue.control({ kind: 'options', options: LIMITED })
    await queue.control({ kind: 'options', options: { unique: 'item' }, ifAbsent: true })
    await empty()
    const other = await openDriver(
      { ...at, url: `${at.url}?application_name=other` },
      { jobs: true },
    )
    await other.control({ kind: 'options', options: { unique: 'key' } })
    watch()
    await until(() => expect(hints).toContain('reset'))
    expect((await other.fleet()).options).toEqual({ ...LIMITED, unique: 'key' })
    expect(errors).toHaveLength(1)
  })

  test('a watcher of ends is told that any job may have gone, and then of later ends', async () => {
    const { queue, empty } = await setUp()
    const heard: unknown[] = []
    await queue.jobs?.watchEnds((ends) => heard.push(ends?.map(({ id }) => id))).ready
    await empty()
    await until(() => expect(heard).toEqual([undefined]))
    await addJobs(queue, 'a')
    await (await take(queue)).finish()
    await until(() => expect(heard).toEqual([undefined, ['a']]))
  })

  test('a channel does not follow from names, and a watcher moves to that of the new queue', async () => {
    const query = vi.spyOn(pg.Client.prototype, 'query')
    onTestFinished(() => query.mockRestore())
    const listens = () =>
      query.mock.calls.flatMap(([text]) => `${text}`.match(/\blisten "[^"]+"/g) ?? [])
    const { at, queue, empty } = await setUp()
    await queue.jobs?.watchEnds(() => {}).ready
    await until(() => expect(listens()).toHaveLength(2))
    await empty()
    await queue.counts()
    await until(() => expect(new Set(listens()).size).toBe(4))

    const client = await connect(at.url)
    const payloads: unknown[] = []
    client.on('notification', ({ payload = '' }) => payloads.push(JSON.parse(payload)))
    await client.query(listens().slice(2).join(';'))
    await addJobs(queue, 'a')
    await (await take(queue)).finish()
    await until(() => {
      expect(payloads[0]).toHaveProperty('versions.work')
      expect(payloads.at(-1)).toHaveProperty('news.lists', [[['a', 'done', null]]])
    })
  })

  test('a standby that takes over gives reset, and the options that it lacks are declared again', async () => {
    const at = shared.place()
    await openDriver(at, { jobs: true })
    const standby = await started(startStandby(shared.server))
    await standby.promote()
    const proxy = await started(startProxy(shared.server.port))
    const through = { ...at, url: at.url.replace(/:\d+\//, `:${proxy.port}/`) }
    const [declarer, bystander] = [await setUp(through), await setUp(through)]
    await declarer.queue.control({ kind: 'options', options: LIMITED })
    for (const { watch } of [declarer, bystander]) watch()
    proxy.redirect(standby.port)
    proxy.cut()
    await until(() =>
      expect([declarer, bystander].map(({ hints }) => hints.includes('reset'))).toEqual([
        true,
        true,
      ]),
    )
    expect((await bystander.queue.fleet()).options).toEqual(LIMITED)
    expect([declarer.errors.length, bystander.errors.length]).toEqual([1, 0])
  })
})
