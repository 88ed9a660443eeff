import { describe, expect, test, vi } from 'vitest'
import { ACTIONS } from '../../src/http/actions.js'
import { READS } from '../../src/http/reads.js'
import { type AdminHandlerOptions, createAdminHandler } from '../../src/index.js'
import { type Api, apiOf } from '../support/api.js'
import { newManager, queueWithDead, range } from '../support/queues.js'

async function setUp(options: Partial<AdminHandlerOptions> = {}) {
  const manager = newManager()
  const { queue, handled } = await queueWithDead(manager, 'mail', ['x', 'y', 'z'])
  await queue.pushMany([1, 2])
  return { api: apiOf(manager, options), manager, queue, handled }
}

const UNTOUCHED = { waiting: 2, delayed: 0, active: 0, dead: 3 }

describe('reading', () => {
  test('the list has each queue with its counts and workers, later ones included', async () => {
    const { api, manager } = await setUp()
    await manager.createUniqueQueue('index')
    expect(await api.get('/api/queues')).toMatchObject([
      { id: 1, name: 'mail', type: 'memory', itemType: 'Email', maxWorkers: 1, ...UNTOUCHED },
      { id: 2, name: 'index', unique: true, hasHandler: false, waiting: 0 },
    ])
  })

  test('dead items come in pages, with their errors', async () => {
    const { api } = await setUp()
    expect(await api.get('/api/queues/1/dead?offset=1&limit=1')).toMatchObject({
      total: 3,
      items: [
        { item: 'y', attempts: 1, error: { name: 'RangeError', message: 'mailbox is full' } },
      ],
    })
  })

  test.each([
    ['GET', '/api/queues/9', 404],
    ['GET', '/api/queues/1/constructor', 404],
    ['GET', '/api/queues/1/dead?limit=101', 400],
    ['GET', '/api/queues/1/dead?offset=-1', 400],
    ['GET', '/api/queues/1/clear', 405],
    ['POST', '/metrics', 405],
    ['GET', '/assets/page/none.js', 404],
    ['GET', '/assets/page/..%2Findex.js', 404],
  ])('%s %s is a %i, and changes nothing', async (method, path, status) => {
    const { api, queue } = await setUp()
    expect((await api.send(path, { method })).status).toBe(status)
    expect(await queue.stats()).toEqual(UNTOUCHED)
  })

  test('HEAD is GET without the body', async () => {
    const response = await (await setUp()).api.send('/', { method: 'HEAD' })
    expect([response.status, await response.text()]).toEqual([200, ''])
    expect(response.headers.get('content-security-policy')).toContain("frame-ancestors 'none'")
  })

  test.each(['/ops/é q', '/ops/é q/', 'ops/é q'])(
    'basePath %s covers that path alone',
    async (basePath) => {
      const { api } = await setUp({ basePath })
      const paths = ['/ops/é q', '/ops/é q/api/queues', '/ops/é qx/api/queues', '/api/queues']
      const statuses = await Promise.all(paths.map(async (path) => (await api.send(path)).status))
      expect(statuses).toEqual([200, 200, 404, 404])
    },
  )
})

describe('acting', () => {
  test('resume, pause, max-workers and clear reach the queue', async () => {
    const { api, queue } = await setUp()
    await api.post('/api/queues/1/clear')
    expect(await queue.stats()).toEqual({ ...UNTOUCHED, waiting: 0 })
    await api.post('/api/queues/1/resume')
    expect(queue.paused).toBe(false)
    await api.post('/api/queues/1/pause')
    expect(queue.paused).toBe(true)
    await api.post('/api/queues/1/max-workers', { maxWorkers: 7 })
    expect(queue.maxWorkers).toBe(7)
  })

  test('dead items are retried and deleted by id, and no ids at all means all', async () => {
    const { api, queue, handled } = await setUp()
    const id = (await queue.deadItems())[1]?.id
    const act = async (action: string, body?: object) =>
      (await api.post(`/api/queues/1/dead/${action}`, body)).body
    expect(await act('delete', { ids: [] })).toEqual({ deleted: 0 })
    expect(await act('retry', { ids: [id] })).toEqual({ retried: 1 })
    expect(await act('delete')).toEqual({ deleted: 2 })
    await queue.flush()
    expect(handled).toEqual([1, 2, 'y'])
  })

  test('a push that stops at a bad item says how far it got', async () => {
    const { api, queue } = await setUp()
    const items = ['a', 'x'.repeat(2 ** 20), 'b']
    expect(await api.post('/api/queues/1/items', { items })).toMatchObject({
      status: 422,
      body: { error: { code: 'ERR_INVALID_ITEM', added: 1, index: 1 } },
    })
    expect(await queue.size()).toBe(3)
  })

  test.each([
    ['max-workers', '{"maxWorkers":0}', 'maxWorkers must be'],
    ['max-workers', '{"maxWorkers":"3"}', 'maxWorkers must be'],
    ['dead/delete', '{"id":"1"}', 'the field "id"'],
    ['dead/delete', '{"ids":null}', 'ids must be'],
    ['dead/delete', '["1"]', 'a JSON object'],
    ['dead/delete', 'ids=1', 'is not JSON'],
    ['items', '{"items":"abc"}', 'items must be'],
    ['items', '{"items":[9007199254740993]}', 'would be stored as'],
  ])('%s refuses %s, and changes nothing', async (action, text, reason) => {
    const { api, queue } = await setUp()
    const { status, body } = await api.post(`/api/queues/1/${action}`, text)
    expect([status, body.error?.message]).toEqual([400, expect.stringContaining(reason)])
    expect([await queue.stats(), queue.maxWorkers]).toEqual([UNTOUCHED, 1])
  })

  test('the deepest item is taken, and a body of brackets is refused', async () => {
    const { api } = await setUp()
    const push = (depth: number) =>
      api.post('/api/queues/1/items', `{"items":[${'['.repeat(depth)}${']'.repeat(depth)}]}`)
    expect(await push(128)).toEqual({ status: 200, body: { added: 1 } })
    expect((await push(129)).body.error).toMatchObject({ code: 'ERR_INVALID_ITEM', index: 0 })
    expect((await push(4e6)).body.error?.message).toBe('The body nests deeper than 1000 levels.')
  })

  test('an action that names another queue than its id is refused', async () => {
    const { api, queue } = await setUp()
    expect((await api.post('/api/queues/1/clear', { name: 'index' })).status).toBe(404)
    expect(await queue.stats()).toEqual(UNTOUCHED)
  })
})

describe('guards', () => {
  const everyAction = (api: Api, headers?: Record<string, string>) =>
    Promise.all(
      Array.from(ACTIONS.keys(), async (action) => {
        const { status, body } = await api.post(`/api/queues/1/${action}`, {}, headers)
        return `${status} ${body.error?.code}`
      }),
    ).then((answers) => [...new Set(answers)])

  test.each([false, undefined, 'yes'])(
    'authorize giving %s lets nothing out or in',
    async (verdict) => {
      const { api, queue } = await setUp({ authorize: async () => verdict as boolean })
      const reads = Array.from(READS.keys(), (read) => `/api/queues/1/${read}`)
      const others = ['/api/queues', '/api/queues/9', '/api/overview', '/api/jobs?id=1', '/metrics']
      for (const path of ['/', ...others, ...reads]) {
        const response = await api.send(path)
        expect([response.status, response.headers.get('www-authenticate')]).toEqual([401, 'Bearer'])
        expect(await response.text()).not.toContain('mail')
      }
      expect(await everyAction(api)).toEqual(['401 ERR_UNAUTHORIZED'])
      expect(await queue.stats()).toEqual(UNTOUCHED)
    },
  )

  test('a throw in authorize refuses the request, and only the log learns why', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const secret = new Error('password hunter2')
    const { api } = await setUp({ authorize: () => Promise.reject(secret) })
    const response = await api.send('/api/queues')
    expect(response.status).toBe(500)
    expect(await response.text()).not.toContain('hunter2')
    expect(log.mock.calls[0]).toContain(secret)
    log.mockRestore()
  })

  test('readOnly refuses every action', async () => {
    const { api, queue } = await setUp({ readOnly: true })
    expect(await everyAction(api)).toEqual(['403 ERR_READ_ONLY'])
    expect(await api.get('/api/queues')).toMatchObject([{ readOnly: true, ...UNTOUCHED }])
    expect(queue.paused).toBe(true)
  })

  test.each<Record<string, string>>([
    { origin: 'https://elsewhere.example' },
    { origin: 'http://localhost:8080' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site', origin: 'http://localhost' },
  ])('every action is refused with %o', async (headers) => {
    const { api, queue } = await setUp()
    expect(await everyAction(api, headers)).toEqual(['403 ERR_FOREIGN_ORIGIN'])
    expect(await queue.stats()).toEqual(UNTOUCHED)
  })

  test.each<Record<string, string>>([
    { origin: 'https://localhost' },
    { 'sec-fetch-site': 'same-origin', origin: 'https://public.example' },
  ])('an action from our own page passes behind a proxy, with %o', async (headers) => {
    const { api } = await setUp()
    expect((await api.post('/api/queues/1/pause', {}, headers)).status).toBe(200)
  })

  test.each([
    ['clear', 1],
    ['items', 16],
  ])('an endless body for %s is refused after %i MiB', async (action, limit) => {
    const { api } = await setUp()
    let sent = 0
    const pull = (stream: ReadableStreamDefaultController) => {
      sent += 2 ** 16
      stream.enqueue(new Uint8Array(2 ** 16))
    }
    const init: RequestInit = { method: 'POST', body: new ReadableStream({ pull }), duplex: 'half' }
    const response = await api.send(`/api/queues/1/${action}`, init)
    expect(response.status).toBe(413)
    expect(await response.text()).toContain(`${limit} MiB`)
    expect(sent / 2 ** 20).toBeLessThan(limit + 1)
  })

  test('a body just under the limit is taken', async () => {
    const { api } = await setUp()
    const items = range(15).map(() => 'x'.repeat(1_040_000))
    expect((await api.post('/api/queues/1/items', { items })).body).toEqual({ added: 15 })
  })

  test.each([
    [{ authorize: undefined }, 'authorize'],
    [{ manager: undefined }, 'manager'],
    [{ readOnly: 'true' }, 'readOnly'],
    [{ basePath: 'http://host/queues' }, 'basePath'],
  ])('%o is a TypeError that names it', (wrong: object, name) => {
    const make = () =>
      createAdminHandler({ manager: newManager(), authorize: () => true, ...wrong })
    expect(make).toThrow(TypeError)
    expect(make).toThrow(name)
  })
})

test('a field in the query is refused, since without it an action would reach further', async () => {
  const { api, queue } = await setUp()
  for (const action of [
    'dead/delete?ids=1',
    'dead/retry?ids[]=1',
    'dead/delete?id=1',
    'clear?name=other',
  ]) {
    expect(await api.post(`/api/queues/1/${action}`)).toMatchObject({
      status: 400,
      body: { error: { message: expect.stringContaining('in the body') } },
    })
  }
  expect(await queue.stats()).toEqual(UNTOUCHED)
  expect((await api.post('/api/queues/1/pause?key=for-authorize')).status).toBe(200)
})
