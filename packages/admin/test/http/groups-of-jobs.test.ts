import { expect, test } from 'vitest'
import { apiOf } from '../support/api.js'
import { newManager } from '../support/queues.js'

async function withJobs() {
  const manager = newManager()
  const jobs = await manager.createJobQueue<string>('exports')
  const first = await jobs.add('a', { group: 'acme' })
  await jobs.add('b', { group: 'globex' })
  await jobs.add('c', { after: [first] })
  await manager.createSimpleQueue('mail')
  return apiOf(manager)
}

test('the route jobs lists only the group that it is asked for', async () => {
  const api = await withJobs()
  const inputsOf = async (group: string) => {
    const path = `/api/queue/jobs?queue=exports&state=waiting&group=${group}`
    return (await api.get<{ entries: { input: string }[] }>(path)).entries.map(({ input }) => input)
  }
  expect(await inputsOf('acme')).toEqual(['a'])
  expect(await inputsOf('unknown')).toEqual([])
})

test('a route that has no groups refuses one', async () => {
  const api = await withJobs()
  expect((await api.send('/api/queue/dead?queue=exports&group=acme')).status).toBe(400)
})

test('the metrics count the blocked jobs of a job queue', async () => {
  const text = await (await (await withJobs()).send('/metrics')).text()
  expect(text.match(/^pool_queue_items.*blocked.*/gm)).toEqual([
    'pool_queue_items{queue="exports",state="blocked"} 1',
  ])
})
