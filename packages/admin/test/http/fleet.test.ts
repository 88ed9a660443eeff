import { memoryStore } from '@pool/managed'
import { expect, test } from 'vitest'
import { READS } from '../../src/http/reads.js'
import type { DeadPage, Overview } from '../../src/shared/wire.js'
import { apiOf } from '../support/api.js'
import { newManager, PATIENTLY, queueWithDead, range, unreliableStore } from '../support/queues.js'

async function setUp() {
  const manager = newManager()
  const queue = await manager.createSimpleQueue('mail')
  await queue.push(1, { group: 'acme' })
  await manager.createJobQueue('reports')
  return { api: apiOf(manager), manager, queue }
}

test('pause and max-workers mean the fleet where this process has no handler, and else itself', async () => {
  const store = memoryStore()
  const [beside, inside] = [newManager({ store }), newManager({ store })]
  await beside.createSimpleQueue('mail')
  const worker = await inside.createSimpleQueue('mail', () => {})
  for (const [manager, isForFleet] of [
    [inside, false],
    [beside, true],
  ] as const) {
    const api = apiOf(manager)
    expect((await api.post('/api/queues/1/pause')).body).toEqual({ paused: true })
    await api.post('/api/queues/1/max-workers', { maxWorkers: 3 })
    const { paused, limits } = await worker.fleet.status()
    expect([paused, limits]).toEqual([isForFleet, isForFleet ? { maxWorkersEach: 3 } : {}])
  }
  await worker.fleet.resume()
  expect(await apiOf(beside).get('/api/queues/1')).toMatchObject({ paused: false })
})

test.each([undefined, 'acme'])(
  'changes of limits by several dashboards at the same moment all hold, for the group %s',
  async (group) => {
    const store = memoryStore()
    const queue = await newManager({ store }).createSimpleQueue('mail')
    const rate = { limit: 5, interval: 1000 }
    const changes = [{ maxWorkers: 3 }, { rate: { limit: 5 } }, { rate }, { costRate: rate }]
    const answers = await Promise.all(
      changes.map(async (limits) => {
        const manager = newManager({ store })
        await manager.createSimpleQueue('mail')
        return apiOf(manager).post('/api/queues/1/fleet/limits', { group, limits })
      }),
    )
    expect(answers.map(({ status }) => status)).toEqual([200, 400, 200, 200])
    const { limits } = await (group ? queue.fleet.group(group) : queue.fleet).status()
    expect(limits).toEqual({ maxWorkers: 3, rate, costRate: rate })
  },
)

test('a pause that could hold no worker is refused', async () => {
  const manager = newManager()
  await manager.createSimpleQueue('own', undefined, { store: unreliableStore().store })
  await manager.createSimpleQueue('inline', () => {}, { type: 'immediate' })
  for (const path of ['1/pause', '1/fleet/pause', '2/fleet/pause']) {
    expect(await apiOf(manager).post(`/api/queues/${path}`)).toMatchObject({
      status: 409,
      body: { error: { code: 'ERR_UNSUPPORTED' } },
    })
  }
})

test.each([
  ['fleet/pause?group=acme', {}, 'in the body'],
  ['fleet/pause', { group: null }, 'group must be'],
  ['fleet/pause', { group: '' }, 'group must be'],
  ['fleet/clear-group', {}, 'group must be'],
  ['fleet/limits', {}, 'limits must be'],
  ['fleet/limits', { limits: { maxworkers: 1 } }, 'A limit must be one of'],
  ['fleet/limits', { limits: { share: 2 } }, 'A limit must be one of'],
  ['fleet/limits', { limits: { rate: { limit: 5 } } }, 'interval'],
  ['items', { items: [1], priority: 1001 }, 'priority must be'],
  ['dead/delete', { mark: null }, 'mark must be'],
])('%s refuses %j, and changes nothing', async (action, fields, reason) => {
  const { api, queue } = await setUp()
  const { status, body } = await api.post(`/api/queues/1/${action}`, fields)
  expect([status, body.error?.message]).toEqual([400, expect.stringContaining(reason)])
  const after = await queue.fleet.status()
  expect([after.paused, after.waiting, after.limits]).toEqual([false, 1, {}])
})

test.each([
  ['queue', 400],
  ['queue?queue=none', 404],
  ['queue/fleet/items?queue=mail&state=dead', 400],
  ['queue/fleet/items?queue=mail&state=waiting&limit=101', 400],
  ['queue/job?queue=mail&id=1', 409],
  ['queue/job?queue=reports&id=1', 404],
  ['queue/job?queue=reports&id=%00', 400],
  ['queue/jobs?queue=reports&state=gone', 400],
])('GET %s is a %i', async (path, status) => {
  expect((await (await setUp()).api.send(`/api/${path}`)).status).toBe(status)
})

test('no read and no action by name passes the guards', async () => {
  const { manager } = await setUp()
  const closed = apiOf(manager, { authorize: () => false })
  const byName = Array.from(READS.keys(), (read) => `queue/${read}?queue=reports`)
  for (const path of ['overview', 'jobs?id=1', 'queue?queue=mail', ...byName]) {
    expect((await closed.send(`/api/${path}`)).status, path).toBe(401)
  }
  const pause = '/api/queue/fleet/pause?queue=mail'
  expect((await apiOf(manager, { readOnly: true }).post(pause)).status).toBe(403)
  const proxied = apiOf(manager, { origins: ['HTTP://ops.example:80/'] })
  expect((await proxied.post(pause, {}, { origin: 'http://ops.example:81' })).status).toBe(403)
  expect((await proxied.post(pause, {}, { origin: 'http://ops.example' })).status).toBe(200)
})

test.each(['http://a.example', ['a.example'], ['*'], ['null'], ['http://a.example/path']])(
  'origins: %j is a TypeError',
  (origins) => {
    expect(() => apiOf(newManager(), { origins: origins as never })).toThrow('origins must be')
  },
)

test('a mark covers a long dead list, and is refused once its last item has gone', async () => {
  const manager = newManager()
  const { queue } = await queueWithDead(manager, 'mail', range(250))
  const api = apiOf(manager)
  const markOf = async () => (await api.get<DeadPage>('/api/queues/1/dead?limit=1&mark')).mark
  const stale = await markOf()
  await queue.clearDead((await queue.deadItems({ offset: 249 })).map(({ id }) => id))
  expect((await api.post('/api/queues/1/dead/delete', { mark: stale })).body.error?.code).toBe(
    'ERR_CHANGED',
  )
  expect((await api.post('/api/queues/1/dead/delete', { mark: await markOf() })).body).toEqual({
    deleted: 249,
  })
})

test('a mark does not cover a job that was retried and has died again', async () => {
  const manager = newManager()
  const queue = await manager.createJobQueue('reports', (_, ctx) => ctx.fail(new Error('no')))
  await queue.add(1, { id: 'first' })
  await queue.flush()
  const api = apiOf(manager)
  const { mark, items } = await api.get<DeadPage>('/api/queues/1/dead?mark')
  await expect.poll(Date.now, PATIENTLY).toBeGreaterThan(Date.parse(items[0]?.failedAt ?? '') + 5)
  await queue.retryDead()
  await queue.flush()
  expect((await api.post('/api/queues/1/dead/delete', { mark })).status).toBe(409)
})

test('the overview answers while a store hangs, and counts the queue that it has not read', async () => {
  const { store, outage } = unreliableStore()
  const manager = newManager()
  await manager.createSimpleQueue('billing', undefined, { store })
  await manager.createSimpleQueue('mail')
  outage.mode = 'hang'
  const { queues, unread } = await apiOf(manager).get<Overview>('/api/overview')
  expect([queues.map(({ name }) => name), unread]).toEqual([['mail'], 1])
  outage.release()
})
