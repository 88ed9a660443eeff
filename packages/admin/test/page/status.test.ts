// What a dashboard says at its very first look, of troubles that began a minute before it started.
// The workers are other processes, and the time is real.

import type { Page } from 'playwright-core'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { executablePath, useBrowser } from '../support/browser.js'
import {
  kill,
  STORES,
  type StoreName,
  startFleet,
  type TestFleet,
  useFleets,
} from '../support/fleet.js'
import { badge, eventually, row } from '../support/page.js'
import { range } from '../support/queues.js'

/** A batch may hang once it has run for so long. */
const HANG_TIME = 60_000

type Dashboard = Awaited<ReturnType<typeof startDashboardOnceAged>>

const until = <R>(check: () => Promise<R>) =>
  vi.waitFor(check, { timeout: 2 * HANG_TIME, interval: 500 })

async function beginTroubles(fleet: TestFleet) {
  const add = async (name: string, inputs: unknown[]) => {
    const queue = await fleet.jobQueue(name)
    await queue.addMany(inputs)
    return queue
  }
  await fleet.jobQueue('unserved')
  const [doomed] = await Promise.all([
    fleet.startWorker({ killed: 'hangingJob' }),
    fleet.startWorker({
      ...{ failed: 'refusedJob', slow: 'slowJob', hung: 'obedientJob' },
      ...{ rated: 'ratedJob', fleetRated: 'fleetRatedJob' },
    }),
  ])
  const hung = await add('hung', ['succeed', 'die', 'hang', 'succeed'])
  for (const name of ['slow', 'rated', 'fleetRated']) await add(name, range(10))
  await add('failed', range(50))
  await until(async () => expect(await hung.stats()).toMatchObject({ dead: 1, active: 1 }))

  const killed = await add('killed', [0])
  await until(async () => expect((await killed.stats()).active).toBe(1))
  await kill(doomed)

  const leaving = await fleet.startWorker({ orphaned: 'refusedJob', crashed: 'obedientJob' })
  const orphaned = await add('orphaned', range(50))
  await until(async () => expect((await orphaned.stats()).delayed).toBe(50))
  const crashed = await add('crashed', ['crash'])
  await until(async () => expect(leaving.signalCode).toBe('SIGKILL'))
  // What this one knows of the failed jobs is only what the store says.
  await fleet.startWorker({ orphaned: 'refusedJob', crashed: 'obedientJob' })
  await until(async () =>
    expect((await crashed.fleet.status()).processes).toMatchObject([{ suspects: 1 }]),
  )
  return { add, hung, killed }
}

async function startDashboardOnceAged(
  fleet: TestFleet & Awaited<ReturnType<typeof beginTroubles>>,
) {
  const { add, hung, killed } = fleet
  // The dashboard goes by the heartbeats, so it is these that must have aged, and not our clock.
  await until(async () => {
    const [worker] = (await hung.fleet.status()).processes
    expect(worker?.longestBatchTime).toBeGreaterThan(HANG_TIME)
    expect(worker?.recent?.idleTime).toBeGreaterThan(HANG_TIME)
  })
  await until(async () => expect((await killed.fleet.status()).processes).toEqual([]))
  await add('killed', range(20))
  const url = await fleet.startDashboard()
  const names = [...fleet.manager.queues.values()].map(({ name }) => name)
  // Before any page has kept it watching. A store that is slow to answer has told it nothing yet.
  const first = await until(async () => {
    const queues = (await (await fetch(`${url}/api/queues`)).json()) as Record<string, string>[]
    expect(queues.map(({ status }) => status)).not.toContain('down')
    return queues
  })
  const statuses = Object.fromEntries(first.map((each) => [each.name, each.caveat ?? each.status]))
  return { url, names, statuses }
}

/** Each row's badge and text, as the page first drew it. */
async function firstLook(page: Page, names: string[]) {
  const look = async (name: string) =>
    [
      name,
      { badge: await badge(row(page, name))(), text: await row(page, name).innerText() },
    ] as const
  return Object.fromEntries(await Promise.all(names.map(look)))
}

describe.skipIf(!executablePath)('a dashboard that has just started', () => {
  const open = useBrowser()
  const troubled = useFleets(beginTroubles)

  // These have stores of their own, and come first so that the troubles age meanwhile.
  describe('while the store is down', () => {
    test.each(STORES)('shows "Store down", and then the queues, on %s', async (store) => {
      const fleet = await startFleet(store)
      onTestFinished(fleet.stop)
      // A directory is down while the process that holds it is stopped.
      const holder = await fleet.startWorker({ mail: 'echoJob' })
      if (fleet.server) await fleet.server.kill()
      else holder.kill('SIGSTOP')

      const page = await open(await fleet.startDashboard())
      await page.getByRole('heading', { name: 'Store down' }).waitFor()
      if (fleet.server) await fleet.server.start()
      else holder.kill('SIGCONT')
      await eventually(badge(row(page, 'mail'))).toBe('Idle')
    })
  })

  describe('a minute after the troubles began', () => {
    const dashboards = new Map<StoreName, Dashboard>()
    const on = (store: StoreName) => dashboards.get(store) as Dashboard
    beforeAll(async () => {
      const starts = STORES.map(async (store) => {
        dashboards.set(store, await startDashboardOnceAged(troubled(store)))
      })
      // A start that fails must not leave the others running after the suite.
      await Promise.allSettled(starts)
      await Promise.all(starts)
    }, 180_000)

    describe.each(STORES)('on %s', (store) => {
      let looked: ReturnType<typeof firstLook> | undefined
      const rowOf = async (name: string) => {
        looked ??= open(on(store).url).then((page) => firstLook(page, on(store).names))
        return { ...(await looked)[name], first: on(store).statuses[name] }
      }
      const shows = (first: string, label: string, text: RegExp = /./) => ({
        first,
        badge: label,
        text: expect.stringMatching(text),
      })

      test('the only worker was killed in a job, and adds went on: Stuck', async () => {
        expect(await rowOf('killed')).toEqual(
          shows('stuck', 'Stuck', /It has died|No worker is running/),
        )
      })

      test.each(['failed', 'orphaned'])(
        '50 jobs failed, with a retry in ten minutes: Failing, with the error (%s)',
        async (name) => {
          const text = /50 items wait for a retry.*mailbox is full/s
          expect(await rowOf(name)).toEqual(shows('failing', 'Failing', text))
        },
      )

      test.each(['slow', 'rated', 'fleetRated'])('slow by design: Working (%s)', async (name) => {
        expect(await rowOf(name)).toEqual(shows('working', 'Working'))
      })

      test('an empty queue with no worker says so', async () => {
        expect(await rowOf('unserved')).toEqual(shows('no-workers', 'No workers'))
      })

      test("a hang is not blamed on an old error, whose age the queue's page gives", async () => {
        const hung = await rowOf('hung')
        expect(hung).toEqual(shows('stuck', 'Stuck', /A batch of process \d+ on .* has run for/))
        expect(hung.text).not.toContain('an old error')
        const page = await open(`${on(store).url}/#queue=hung`)
        await eventually(() => page.locator('main').innerText()).toMatch(
          /an old error[\s\S]*(\d\d+ s|\d+ min) ago/,
        )
      })

      test('a job that is tried apart after a crash is named as the cause', async () => {
        expect(await rowOf('crashed')).toEqual(
          shows('suspect', 'After a crash', /running when a worker crashed/),
        )
      })
    })
  })
})
