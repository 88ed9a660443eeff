import { expect, test } from 'vitest'
import { gate, onEachStore, range } from '../support/harness.js'
import { JOB_STORES, openJobs } from '../support/jobs.js'

const summarise = async (_, ctx) => [...(await ctx.dependencies())].map((one) => one.unwrap())

onEachStore((place) => {
  test('10,000 parts make one summary, and one part frees 300', async () => {
    const options = place()
    const terms = { ...options, name: 'parts', autoStart: false, maxWorkers: 200 }
    const parts = await openJobs((n) => n * 2, terms)
    const sums = await openJobs(summarise, { ...options, name: 'sums' })
    const jobs = await parts.addMany(range(10_000))
    const sum = await sums.add(null, { after: jobs })
    const many = await Promise.all(range(300).map(() => sums.add(null, { after: [jobs[7]] })))
    parts.start()
    expect(await sum.result()).toEqual(range(10_000).map((n) => n * 2))
    expect(await Promise.all(many.map((job) => job.result()))).toEqual(range(300).map(() => [14]))
  })

  test('2,000 schedules that fall due together each add their job', async () => {
    const options = place()
    const producer = await openJobs(undefined, options)
    const timing = { cron: '* * * * * *', timeZone: 'Europe/Berlin' }
    await Promise.all(range(2000).map((n) => producer.schedule(`s${n}`, n, timing)))
    const [seen, all] = [new Set(), gate()]
    const worker = await openJobs((n) => void (seen.add(n).size === 2000 && all.open()), options)
    await all.opened
    expect(worker.errors).toEqual([])
  })
}, JOB_STORES)
