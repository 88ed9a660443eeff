import { expect, test } from 'vitest'
import { copyQueues, defineJob } from '../../src/index.js'
import { HOUR, until } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'
import { TYPES, withServers } from './support.js'

const place = withServers()
const child = defineJob<string, string>('children')
const pairs = TYPES.map((from, at) => [from, TYPES[(at + 1) % TYPES.length]])

/** Each parent pays, and then waits for two children, of which the first needs no message. */
async function openWorkers(at, paid: string[]) {
  const parents = await openJobs(async (input, ctx) => {
    const key = await ctx.step('pay', ({ idempotencyKey }) => {
      paid.push(idempotencyKey)
      return idempotencyKey
    })
    if (input === 'sleep') await ctx.sleep('nap', HOUR)
    const results = await ctx.map('parts', child, ['quick', 'slow'])
    const messages = [await ctx.receive('note'), await ctx.receive('note')]
    return [key, ...results, ...messages.map(({ data }) => data)]
  }, at)
  const children = await openJobs(
    async (input, ctx) => (input === 'quick' ? input : (await ctx.receive('go')).data),
    { ...at, name: child.name },
  )
  return { parents, children }
}

test.for(pairs)('from %s to %s, parked jobs go on where they were', async ([fromType, toType]) => {
  const [from, to] = [place(fromType), place(toType)]
  const paid: string[] = []
  const ids = ['whole', 'decided', 'cancelled', 'sleep']
  const before = await openWorkers(from, paid)
  for (const id of ids) await before.parents.add(id, { id })
  await until(async () => {
    expect(await before.parents.stats()).toMatchObject({ blocked: 3, delayed: 1, active: 0 })
    expect(await before.children.stats()).toMatchObject({ blocked: 3, waiting: 0, active: 0 })
  })
  const { entries } = await before.children.jobs({ state: 'blocked' })
  const slowOf = (id: string) => entries.find(({ parent }) => parent?.id === id)?.id as string
  for (const id of ids) await before.parents.job(id).send('note', 'before', { id: 'once' })
  await before.parents.shutdown()
  // Its end has yet to reach its parent.
  await before.children.job(slowOf('decided')).send('go', 'early')
  await before.children.job(slowOf('decided')).result()
  await before.children.shutdown()
  const stepsAt = async (at) => {
    const queue = await openJobs(undefined, at)
    return Promise.all(ids.map((id) => queue.job(id).steps())).finally(() => queue.shutdown())
  }

  for (const name of ['jobs', child.name]) {
    await expect(copyQueues({ from, to, queues: [name] })).rejects.toThrow('without the other')
  }
  await copyQueues({ from, to })
  expect(await stepsAt(to)).toEqual(await stepsAt(from))

  const { parents, children } = await openWorkers(to, paid)
  await children.job(slowOf('whole')).send('go', 'late')
  for (const [id, word] of Object.entries({ whole: 'late', decided: 'early' })) {
    expect(await parents.job(id).send('note', 'again', { id: 'once' })).toBe(false)
    await parents.job(id).send('note', 'after')
    const [key, ...rest] = await parents.job(id).result()
    expect([paid.includes(key), rest]).toEqual([true, ['quick', word, 'before', 'after']])
  }
  await parents.job('cancelled').cancel()
  await expect(children.job(slowOf('cancelled')).result()).rejects.toThrow('parent')
  expect(await parents.job('sleep').status()).toMatchObject({
    state: 'delayed',
    parkedOn: [{ name: 'nap' }],
  })
  expect([paid.length, (await children.jobs({ state: 'done' })).entries.length]).toEqual([4, 5])
})
