import { fork } from 'node:child_process'
import { once } from 'node:events'
import { openJobQueue, openQueue } from '@pool/managed'
import { expect, onTestFinished, test, vi } from 'vitest'
import { hasPostgres, startPostgres } from '../../../packages/managed/test/support/postgres.js'
import { hasRedis, startRedis } from '../../../packages/managed/test/support/redis.js'
import { releasedUrl } from '../../../scripts/released.js'

/** The first use of a release builds it. */
vi.setConfig({ testTimeout: 300_000 })
const PATIENTLY = { timeout: 60_000 }

type Item = { n: number | string }
type Event = [kind: 'holding' | 'handled' | 'stored' | 'refused', n: number, error?: string]

/** Starts application.mjs on a release. It ends with the test. */
function startOld(version: string, opener: string, options: object) {
  const args = [releasedUrl('managed', version), JSON.stringify({ opener, options })]
  const child = fork(new URL('./application.mjs', import.meta.url), args, { execArgv: [] })
  const ended = once(child, 'close')
  const events: Event[] = []
  child.on('message', (event: Event) => events.push(event))
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await ended
  })
  const told = (kind: Event[0]): Event[] => events.filter((event) => event[0] === kind)
  return {
    told,
    numbers: (kind: Event[0]): number[] => told(kind).map(([, n]) => n),
    resume: () => child.send('resume'),
  }
}

test.for([
  { version: '0.1.0', type: 'redis', opener: 'openQueue' },
  { version: '0.2.0', type: 'redis', opener: 'openQueue' },
  { version: '0.2.0', type: 'redis', opener: 'openJobQueue' },
  { version: '0.2.0', type: 'postgres', opener: 'openQueue' },
  { version: '0.2.0', type: 'postgres', opener: 'openJobQueue' },
] as const)(
  'a process of $version that runs through the migration of its $opener on $type gets errors, and nothing is lost',
  async ({ version, type, opener }, { skip }) => {
    skip(!(type === 'redis' ? hasRedis() : hasPostgres()))
    const server = await (type === 'redis' ? startRedis() : startPostgres())
    onTestFinished(() => server.stop())
    const store = { type, url: server.url }
    const old = startOld(version, opener, store)
    await expect.poll(() => old.told('holding'), PATIENTLY).toHaveLength(1)
    await expect.poll(() => old.told('stored').length, PATIENTLY).toBeGreaterThan(300)
    expect(old.told('refused')).toEqual([])

    const handled: Item['n'][] = []
    const errors: unknown[] = []
    const options = { ...store, autoStart: false, onError: (error: unknown) => errors.push(error) }
    const queue = await (opener === 'openQueue'
      ? openQueue<Item>('mail', (items) => void handled.push(...items.map(({ n }) => n)), options)
      : openJobQueue<Item>('mail', ({ n }) => void handled.push(n), options))
    onTestFinished(async () => void (await queue.shutdown()))

    // The old process goes on pushing, claiming and renewing, and now acknowledges what it held.
    await expect.poll(() => old.told('refused').length, PATIENTLY).toBeGreaterThan(0)
    const stored = old.numbers('stored')
    old.resume()
    const refusals = old.told('refused').length
    await expect.poll(() => old.told('refused').length, PATIENTLY).toBeGreaterThan(refusals + 1)
    queue.start()
    await expect
      .poll(() => queue.stats(), PATIENTLY)
      .toMatchObject({ waiting: 0, delayed: 1, active: 0, dead: 0 })

    expect(old.numbers('stored')).toEqual(stored)
    expect(new Set(old.told('refused').map(([, , name]) => name))).toEqual(new Set(['StoreError']))
    // What the old process was handling at the migration comes again, and so may be in both.
    const everything = new Set([...old.numbers('handled'), ...handled])
    expect(everything).toEqual(new Set(['held', ...stored]))
    expect(handled).toHaveLength(new Set(handled).size)
    expect(handled).toContain(stored.at(-1))
    expect(errors).toEqual([])
  },
)
