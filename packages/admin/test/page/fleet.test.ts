// `pool dashboard --url` in a process of its own, beside workers in others.

import { once } from 'node:events'
import { createServer, request } from 'node:http'
import type { AddressInfo } from 'node:net'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { hasPostgres } from '../../../managed/test/support/postgres.js'
import { hasRedis } from '../../../managed/test/support/redis.js'
import { serveAdmin } from '../../dist/index.js'
import { executablePath, useBrowser } from '../support/browser.js'
import { startFleet, type TestFleet } from '../support/fleet.js'
import { actionsOf, badge, button, eventually, figure, link, region, row } from '../support/page.js'
import { newManager, queueWithDead, range } from '../support/queues.js'

const STORES = [
  ...(hasRedis() ? ['redis' as const] : []),
  ...(hasPostgres() ? ['postgres' as const] : []),
]
const PHONE = { viewport: { width: 375, height: 667 } }

describe.skipIf(!executablePath || !hasRedis())('the dashboard beside a fleet', () => {
  const open = useBrowser()
  const fleets = new Map<string, TestFleet & { dashboard: string }>()
  const on = (store = 'redis') => fleets.get(store) as TestFleet & { dashboard: string }
  let trickle: NodeJS.Timeout
  let trickled: Promise<unknown> | undefined

  beforeAll(async () => {
    const start = async (store: (typeof STORES)[number]) => {
      const fleet = await startFleet(store)
      fleets.set(store, { ...fleet, dashboard: '' })
      const work = {
        hooks: ['failing', [1]],
        mail: ['steady', range(50)],
        sms: ['failingTwice', []],
        index: ['quick', []],
        exports: ['quick', []],
      } as const
      const kinds = Object.entries(work).map(([name, [kind]]) => [name, kind])
      await fleet.startWorker(Object.fromEntries(kinds))
      for (const [name, [, items]] of Object.entries(work))
        await (await fleet.queue(name)).pushMany(items)
      on(store).dashboard = await fleet.startDashboard()
    }
    await Promise.all(STORES.map(start))
    const sms = await on().queue('sms')
    trickle = setInterval(() => {
      trickled = sms.push(1)
    }, 3000)
  }, 180_000)

  afterAll(async () => {
    clearInterval(trickle)
    await Promise.allSettled([trickled])
    await Promise.all(Array.from(fleets.values(), (fleet) => fleet.stop()))
  })

  /** A queue on Redis whose items have died in this process, and its dead list in the dashboard. */
  async function showDead(name: string, count: number, options = {}) {
    const manager = newManager(on().options)
    const queue = await manager.createSimpleQueue<number>(
      name,
      (items, ctx) => {
        for (const item of items) ctx.fail(item, new Error('mailbox is full'))
      },
      { autoStart: false, maxWorkers: 1, batchSize: 100 },
    )
    const kill = async (items: number[]) => {
      await queue.pushMany(items)
      await queue.flush()
    }
    await kill(range(count))
    const page = await open(`${on().dashboard}/#queue=${name}&tab=dead`, options)
    await page.getByText(`1–20 of ${count}`).waitFor()
    return { page, queue, kill, rows: region(page, 'Dead items').getByRole('listitem') }
  }

  test.each(STORES)('a pause holds for workers in other processes, on %s', async (store) => {
    const queue = await on(store).queue('index')
    const page = await open(`${on(store).dashboard}/#queue=index`)
    await button(page, 'Pause').click()
    await eventually(badge(page)).toBe('Paused')
    await queue.pushMany(range(3))
    await eventually(figure(page, 'Held by')).toBe('a pause')
    expect(await queue.fleet.status()).toMatchObject({
      paused: true,
      waiting: 3,
      outcomes: { done: 0 },
    })
    await button(page, 'Resume').click()
    await eventually(async () => (await queue.fleet.status()).outcomes.done).toBe(3)
  })

  test.each(STORES)('workers are set and reset for other processes, on %s', async (store) => {
    const page = await open(`${on(store).dashboard}/#queue=exports`)
    const form = page.getByRole('form', { name: 'Workers in each process' })
    await form.getByRole('textbox').fill('7')
    await button(form, 'Set').click()
    await region(page, 'Processes').getByText('0 of 7').waitFor()
    await button(form, 'Reset').click()
    await region(page, 'Processes').getByText('0 of 2').waitFor()
    await eventually(() => form.getByRole('textbox').inputValue()).toBe('2')
  })

  test("a field shows the true value once it is left, and the manager's limit is named where it binds", async () => {
    await on().startWorker({ shared: 'quick' }, 4)
    const page = await open(`${on().dashboard}/#queue=shared`)
    const form = page.getByRole('form', { name: 'Workers in each process' })
    const field = form.getByRole('textbox')
    await field.fill('20')
    await field.press('Enter')
    // The end of the action puts the true value back in the field.
    await page.getByText('“Workers in each process” is 20').waitFor()
    await form.getByText("A manager's limit of 4 workers binds first.").waitFor()
    await page.getByText("0 of 4, its manager's limit").waitFor()
    await field.fill('99')
    await page.waitForResponse(/history/)
    expect(await field.inputValue()).toBe('99')
    await page.getByRole('heading', { name: 'Processes' }).click()
    await eventually(() => field.inputValue()).toBe('20')
  })

  test('"Delete all" deletes the items that it asked about, and none that died since', async () => {
    const { page, queue, kill } = await showDead('bounces', 45)
    await kill(range(150).map((each) => each + 1000))
    await page.getByText('The list has 195 items by now').waitFor()
    await button(page, 'Delete all…').click()
    await page.getByText('Delete 45 dead items of bounces?').waitFor()
    await kill(range(150).map((each) => each + 2000))
    await button(page.getByRole('alertdialog'), 'Delete').click()
    await page.getByText('Deleted 45 items.').waitFor()
    const left = await queue.deadItems()
    expect([left.length, left[0]?.item]).toEqual([300, 1000])
  })

  test('a double click on Retry or Pause is one action, however slow its second click', async () => {
    const { page, queue, rows } = await showDead('doubles', 30)
    const actions = actionsOf(page)
    await button(rows.first(), 'Retry').dblclick()
    await rows.first().getByText('Put back in the queue.').waitFor()
    await button(page, 'Pause').hover()
    await page.mouse.down()
    await page.mouse.up()
    await page.getByText('Paused doubles for every process.').waitFor()
    await page.mouse.down({ clickCount: 2 })
    await page.mouse.up({ clickCount: 2 })
    await page.waitForResponse(/history/)
    expect(actions).toEqual(['/api/queue/dead/retry', '/api/queue/fleet/pause'])
    expect([(await queue.stats()).dead, (await queue.fleet.status()).paused]).toEqual([29, true])
  })

  test('on a phone a retried row tells so in view, and the newest of 461 is one step away', async () => {
    const { page, rows } = await showDead('phone', 461, PHONE)
    await button(rows.nth(10), 'Retry').click()
    const told = rows.nth(10).getByText('Put back in the queue.')
    await told.waitFor()
    const { y = -1 } = (await told.boundingBox()) ?? {}
    expect(y > 0 && y < PHONE.viewport.height).toBe(true)
    // Newest goes by this count, which is read after the row has told.
    await eventually(figure(page, 'Dead')).toBe('460')
    await button(page, 'Newest').click()
    await page.getByText('441–460 of 460').waitFor()
    expect(await rows.last().locator('pre').textContent()).toBe('460')
  })

  test('after a restart with the queues in another order, Next stays with the same queue', async () => {
    const start = async (names: string[], port = 0) => {
      const manager = newManager({ ...on().options, prefix: 'restarted' })
      for (const name of names) {
        if (port > 0) await manager.createSimpleQueue(name)
        else
          await queueWithDead(
            manager,
            name,
            range(25).map((each) => `${name} ${each}`),
          )
      }
      const server = await serveAdmin({ token: false, manager, port })
      onTestFinished(server.close)
      return server
    }
    const first = await start(['a', 'b'])
    const page = await open(`${first.url}/#queue=a&tab=dead`)
    await page.getByText('"a 0"').waitFor()
    await first.close()
    await start(['b', 'a'], Number(new URL(first.url).port))
    await button(page, 'Next').click()
    await page.getByText('21–25 of 25').waitFor()
    expect(await page.locator('pre').first().textContent()).toBe('"a 20"')
  })

  test('one of 61 queues is found by a search, in a list of a few screens on a phone', async () => {
    const manager = newManager()
    for (const index of range(61)) await manager.createSimpleQueue(`tenant-${index}`, () => {})
    await using server = await serveAdmin({ token: false, manager })
    const page = await open(server.url, PHONE)
    await page.getByText('61 queues, no trouble seen').waitFor()
    const height = await page.evaluate<number>('document.documentElement.scrollHeight')
    expect(height / PHONE.viewport.height).toBeLessThan(4)
    await page.keyboard.press('Tab')
    await page.keyboard.press('Tab')
    await page.keyboard.type('T-57')
    await eventually(() => page.locator('a.name').allTextContents()).toEqual(['tenant-57'])
    await page.keyboard.press('Enter')
    await page.getByRole('heading', { name: 'tenant-57' }).waitFor()
    await page.goBack()
    await eventually(() => page.getByLabel('Search').inputValue()).toBe('T-57')
  })

  test('behind a proxy that rewrites Host, the refusal names the origin, and allowing it works', async () => {
    const manager = newManager({ ...on().options, prefix: 'proxied' })
    const queue = await manager.createSimpleQueue('mail')
    let upstream = await serveAdmin({ token: false, manager })
    onTestFinished(() => upstream.close())
    // Over plain HTTP a browser sends Sec-Fetch-Site only to loopback, so this one drops it.
    const proxy = createServer((incoming, outgoing) => {
      const { host: _, 'sec-fetch-site': __, ...headers } = incoming.headers
      const onward = request(
        upstream.url + incoming.url,
        { method: incoming.method, headers },
        (answer) => answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers)),
      )
      incoming.pipe(onward.on('error', () => outgoing.destroy()))
    })
    await once(proxy.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void proxy.close().closeAllConnections())
    const origin = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`
    const page = await open(`${origin}/#queue=mail`)
    await button(page, 'Pause').click()
    await eventually(() => page.getByRole('status').textContent()).toMatch(
      new RegExp(`"${origin}".*origins.*--origin`),
    )
    expect((await queue.fleet.status()).paused).toBe(false)
    await upstream.close()
    upstream = await serveAdmin({ token: false, manager, origins: [origin] })
    await button(page, 'Pause').click()
    await eventually(async () => (await queue.fleet.status()).paused).toBe(true)
  })

  test('a clear on a frozen Redis shows progress, and then that its outcome is unknown', async () => {
    const fleet = await startFleet('redis')
    onTestFinished(fleet.stop)
    await (await fleet.queue('mail')).pushMany(range(3))
    const page = await open(`${await fleet.startDashboard()}/#queue=mail`)
    await button(page, 'Clear…').click()
    process.kill(fleet.server?.pid as number, 'SIGSTOP')
    try {
      await button(page.getByRole('alertdialog'), 'Clear').click()
      await page.getByText('Clearing mail…').waitFor()
      await eventually(() => page.getByRole('status').textContent()).toContain(
        'The outcome is unknown',
      )
      await eventually(badge(page)).toBe('Store down')
    } finally {
      process.kill(fleet.server?.pid as number, 'SIGCONT')
    }
    await eventually(badge(page)).not.toBe('Store down')
  })

  test('a queue in which each rare item dies is steadily failing, and its row keeps the focus', async () => {
    const sms = await on().queue('sms')
    // One or two dead items are not yet a queue that keeps failing.
    await eventually(async () => (await sms.stats()).dead).toBeGreaterThan(2)
    const page = await open(on().dashboard)
    await eventually(badge(row(page, 'sms'))).toBe('Failing')
    await link(page, 'sms').focus()
    const seen = new Set()
    for (const _ of range(7)) {
      await page.waitForResponse(/overview/)
      seen.add(await badge(row(page, 'sms'))())
    }
    expect([...seen]).toEqual(['Failing'])
    expect(await page.evaluate('document.activeElement.textContent')).toBe('sms')
  })

  test.each(STORES)(
    'a dashboard that started later shows the stored error with its cause, on %s',
    async (store) => {
      const manager = newManager(on(store).options)
      await manager.createSimpleQueue('hooks')
      await using server = await serveAdmin({ token: false, manager })
      const page = await open(`${server.url}/#queue=hooks`)
      expect(await region(page, 'Last error').innerText()).toContain(
        'TypeError: fetch failed\nCaused by Error: connect refused (ECONNREFUSED)',
      )
    },
  )

  test.each(STORES)(
    'batch workers that fail and that keep up are told apart, on %s',
    async (store) => {
      const page = await open(on(store).dashboard)
      await eventually(badge(row(page, 'hooks'))).toBe('Failing')
      await eventually(() => row(page, 'hooks').innerText()).toContain(
        'fetch failed, caused by Error: connect refused',
      )
      await eventually(badge(row(page, 'mail'))).toBe('Working')
      await eventually(() => row(page, 'mail').textContent()).toMatch(/[1-9][\d.]*\/s done/)
    },
  )
})
