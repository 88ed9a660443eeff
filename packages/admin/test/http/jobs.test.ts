import type { JobHandler } from '@pool/managed'
import { describe, expect, test } from 'vitest'
import type {
  DeadItemView,
  HistoryView,
  JobView,
  Listed,
  StepView,
  Timeline,
} from '../../src/shared/wire.js'
import { apiOf } from '../support/api.js'
import { newManager, range } from '../support/queues.js'

const HOUR = 3_600_000

async function setUp(handler?: JobHandler<unknown, unknown>, options = {}) {
  const manager = newManager()
  const queue = await manager.createJobQueue('orders', handler, { retryDelay: 0, ...options })
  const api = apiOf(manager)
  return {
    queue,
    api,
    read: <Body>(path: string, query = 'id=a') => api.get<Body>(`/api/queues/1/${path}?${query}`),
    act: (action: string, fields = {}) =>
      api.post(`/api/queues/1/job/${action}`, { id: 'a', ...fields }),
  }
}

const summaryOf = ({ entries }: Timeline) =>
  entries.map((entry) => {
    if ('step' in entry) return entry.step.name
    return 'log' in entry ? entry.log.message : `${entry.number} ${entry.attempt.outcome}`
  })

describe('reading a job', () => {
  test('its history has each attempt and each line, with the types of what was logged', async () => {
    const { queue, read } = await setUp((_, ctx) => {
      ctx.log('began', { at: new Date(0) })
      if (ctx.attempt === 1) throw new RangeError('too far')
    })
    await (await queue.add(1, { id: 'a' })).result()
    const { attempts, logs } = await read<HistoryView>('job/history')
    expect(attempts).toMatchObject([
      { outcome: 'failed', error: { message: 'too far' } },
      { outcome: 'done' },
    ])
    expect(logs[1]).toMatchObject({ attempt: 2, types: { data: { at: 'Date' } } })
  })

  test('its timeline gives the latest entries, or those at an offset, of one kind or all', async () => {
    const { queue, read } = await setUp((_, ctx) => {
      if (ctx.attempt === 1) throw new Error('not yet')
      for (const index of range(5)) ctx.log(`line ${index}`)
    })
    await (await queue.add(1, { id: 'a' })).result()
    const timeline = (query: string) => read<Timeline>('job/timeline', `id=a&${query}`)
    expect(await timeline('limit=2')).toMatchObject({ total: 7, offset: 5 })
    expect(summaryOf(await timeline('limit=1'))).toEqual(['2 done'])
    expect(summaryOf(await timeline('show=log&offset=1&limit=2'))).toEqual(['line 1', 'line 2'])
    expect(summaryOf(await timeline('show=log&offset=9&limit=1'))).toEqual(['line 4'])
    expect(summaryOf(await timeline('show=failures'))).toEqual(['1 failed'])
  })

  test("an attempt's number is its ctx.attempt, which the tries of a step do not raise", async () => {
    const { queue, read } = await setUp(async (_, ctx) => {
      await ctx.step('charge', ({ attempt }) => {
        if (attempt < 3) throw new Error('declined')
      })
      if (ctx.attempt === 1) throw new Error('not yet')
      return ctx.attempt
    })
    expect(await (await queue.add(1, { id: 'a' })).result()).toBe(2)
    expect(summaryOf(await read('job/timeline', 'id=a&show=attempts'))).toEqual([
      'undefined failed',
      'undefined failed',
      '1 failed',
      '2 done',
    ])
  })

  test.each([
    ['some were dropped', 103, 1],
    ['a retry has counted them afresh', 2, 2],
  ])('no attempt has a number once %s', async (_, maxAttempts, deaths) => {
    const { queue, read } = await setUp(() => Promise.reject(new Error('no')), { maxAttempts })
    const job = await queue.add(1, { id: 'a' })
    for (const death of range(deaths)) {
      if (death > 0) await job.retry()
      await queue.flush()
    }
    expect(new Set(summaryOf(await read('job/timeline')))).toEqual(new Set(['undefined failed']))
  })

  test.each(['job', 'job/history', 'job/steps', 'job/timeline'])(
    '%s of an unknown job is a 404',
    async (path) => {
      const { read } = await setUp()
      expect(await read(path)).toMatchObject({ error: { code: 'ERR_NOT_FOUND' } })
    },
  )
})

describe('acting on a job', () => {
  test('update moves its time and its priority, until it has ended', async () => {
    const { queue, act, read } = await setUp()
    await queue.add(1, { id: 'a', delay: HOUR })
    expect((await act('update', { at: '2100-01-01T09:00+01:00', priority: 3 })).body).toEqual({
      updated: true,
    })
    const { readyAt = '', priority } = await read<JobView>('job')
    expect(Math.abs(Date.parse(readyAt) - Date.UTC(2100, 0, 1, 8))).toBeLessThan(60_000)
    expect(priority).toBe(3)
    await act('update', { delay: 0 })
    expect(await read('job')).toMatchObject({ state: 'waiting' })
    await act('cancel')
    expect((await act('update', { delay: 0 })).body).toEqual({ updated: false })
  })

  test('send delivers a message once, and restart forgets the steps from the one that it names', async () => {
    const ran: string[] = []
    const { queue, act, read } = await setUp(async (_, ctx) => {
      await ctx.step('first', () => ran.push('first'))
      const message = await ctx.receive('go')
      await ctx.step('last', () => ran.push('last'))
      return message?.data
    })
    const job = await queue.add(1, { id: 'a' })
    await queue.fleet.pause()
    const send = async () => (await act('send', { topic: 'go', data: null, messageId: 'm' })).body
    expect([await send(), await send()]).toEqual([{ sent: true }, { sent: false }])
    await queue.fleet.resume()
    expect(await job.result()).toBeNull()
    const page = await read<Listed<StepView>>('job/steps', 'id=a&limit=2')
    const cursor = encodeURIComponent(page.cursor ?? '')
    const rest = await read<Listed<StepView>>('job/steps', `id=a&cursor=${cursor}`)
    expect([page, rest].map(({ entries }) => entries.map(({ name }) => name))).toEqual([
      ['first', 'go#1'],
      ['last'],
    ])
    expect((await act('restart', { from: 'lats' })).status).toBe(400)
    expect((await act('restart', { from: 'last' })).body).toEqual({ restarted: true })
    await job.result()
    expect(ran).toEqual(['first', 'last', 'last'])
  })

  test('retry revives only a dead job, and remove deletes only one that has ended', async () => {
    const { queue, act } = await setUp((_, ctx) => ctx.fail(new Error('no')), { autoStart: false })
    const job = await queue.add(1, { id: 'a' })
    expect([(await act('retry')).body, (await act('remove')).body]).toEqual([
      { retried: false },
      { removed: false },
    ])
    await queue.flush()
    expect((await act('retry')).body).toEqual({ retried: true })
    await queue.flush()
    expect((await act('remove')).body).toEqual({ removed: true })
    expect(await job.status()).toBeUndefined()
  })

  test.each([
    ['update', {}, 'delay, at or priority'],
    ['update', { at: '2100-01-01T09:00' }, 'with its zone'],
    ['update', { at: '2100-02-30T09:00Z' }, 'with its zone'],
    ['update', { at: '2100-13-01T09:00Z' }, 'with its zone'],
    ['update', { delay: 1, at: '2100-01-01T09:00Z' }, 'delay'],
    ['update', { priority: 'high' }, 'priority'],
    ['send', { data: 1 }, 'topic must be'],
    ['restart', { from: null }, 'from must be'],
    ['restart?from=charge', {}, 'in the body'],
  ])('%s refuses %j, and changes nothing', async (action, fields, reason) => {
    const { queue, act } = await setUp()
    const job = await queue.add(1, { id: 'a', delay: HOUR })
    const before = await job.status()
    const { status, body } = await act(action, fields)
    expect([status, body.error?.message]).toEqual([400, expect.stringContaining(reason)])
    expect(await job.status()).toEqual(before)
  })

  test.each([
    ['cancel', {}],
    ['retry', {}],
    ['remove', {}],
    ['update', { delay: 0 }],
    ['restart', {}],
    ['send', { topic: 'go' }],
  ])('%s of an unknown job is a 404', async (action, fields) => {
    expect((await (await setUp()).act(action, fields)).status).toBe(404)
  })
})

describe('a group', () => {
  test('is counted in every state, and is known while it has any job', async () => {
    const { queue, read } = await setUp(() => {})
    await (await queue.add(1, { group: 'past' })).result()
    const later = await queue.add(1, { group: 'acme', delay: HOUR })
    await queue.add(2, { group: 'acme', after: [later] })
    expect(await read('fleet/group', 'group=acme')).toMatchObject({ delayed: 1, blocked: 1 })
    expect(await read('fleet/group', 'group=past')).toMatchObject({ known: true })
    expect(await read('fleet/group', 'group=acne')).toMatchObject({ known: false })
    expect(await read('jobs/count', 'state=done&group=past')).toEqual({ count: 1, complete: true })
    expect(await read('jobs/count', 'state=done&group=acme')).toEqual({ count: 0, complete: true })
  })

  test.each(['jobs', 'items'])('has its dead %s listed and retried alone', async (kind) => {
    const manager = newManager()
    const options = { autoStart: false, maxAttempts: 1 }
    const fail = () => Promise.reject(new Error('no'))
    const queue = await (kind === 'jobs'
      ? manager.createJobQueue<number>('mail', fail, options)
      : manager.createSimpleQueue<number>('mail', fail, { ...options, batchSize: 1 }))
    await queue.pushMany(range(5), { group: 'acme' })
    await queue.pushMany([10, 11], { group: 'globex' })
    await queue.flush()
    const api = apiOf(manager)
    const path = '/api/queues/1/fleet/group-dead?group=acme&limit=3'
    const first = await api.get<Listed<DeadItemView>>(path)
    const rest = await api.get<Listed<DeadItemView>>(
      `${path}&cursor=${encodeURIComponent(first.cursor ?? '')}`,
    )
    expect([...first.entries, ...rest.entries].map(({ item }) => item).sort()).toEqual(range(5))
    expect([first.entries.length, rest.cursor]).toEqual([3, undefined])
    expect((await api.post('/api/queues/1/fleet/retry-group', {})).status).toBe(400)
    const { body } = await api.post('/api/queues/1/fleet/retry-group', { group: 'acme' })
    expect([body, (await queue.stats()).dead]).toEqual([{ retried: 5 }, 2])
  })
})
