// What an operator tries, in Chromium, on `pool dashboard` beside workers in other processes.
import { once } from 'node:events'
import type { BrowserContextOptions, Page } from 'playwright-core'
import { describe, expect, onTestFinished, test } from 'vitest'
import { executablePath, useBrowser } from '../support/browser.js'
import { kill, STORES, useFleets } from '../support/fleet.js'
import { actionsOf, badge, button, eventually, figure, link, region } from '../support/page.js'
import { range } from '../support/queues.js'

const HOUR = 3_600_000
const EACH_SECOND = { cron: '* * * * * *', timeZone: 'Europe/Berlin' }
const PHONE = { viewport: { width: 375, height: 667 } }
const LONG_NAME = 'customer-notifications-of-the-european-region-by-email'

const items = (page: Page) => () => page.locator('.entries pre').allTextContents()
const focused = (page: Page) => page.evaluate<string>('document.activeElement.textContent')

describe.skipIf(!executablePath)('an operator', () => {
  const open = useBrowser()
  const on = useFleets(async (fleet) => {
    // On LevelDB the first to open the directory serves the others.
    const worker = await fleet.startWorker({
      costly: 'quick',
      nightly: 'dyingJob',
      endless: 'hangingJob',
      held: 'echoJob',
      tenants: 'dyingJob',
      slow: 'gatedJob',
    })
    for (const name of ['flaky', 'unserved', 'backlog']) await fleet.jobQueue(name)
    for (const name of [`${LONG_NAME}-eu1`, `${LONG_NAME}-eu2`]) await fleet.queue(name)
    await fleet.manager.createSimpleQueue<string>('many', undefined, { group: (item) => item })
    return { worker, dashboard: await fleet.runDashboard() }
  })

  describe.each(STORES)('on %s', (store) => {
    const hashOf = (place: Record<string, string>) => `#${new URLSearchParams(place)}`
    const show = (place: Record<string, string>, options?: BrowserContextOptions) =>
      open(`${on(store).dashboard.url}/${hashOf(place)}`, options)
    const go = (page: Page, place: Record<string, string>) =>
      page.evaluate(`location.hash = ${JSON.stringify(hashOf(place))}`)

    test('is told what a cost rate would kill, and can take the same pace without the loss', async () => {
      const queue = await on(store).queue('costly')
      await queue.fleet.pause()
      await queue.pushMany(range(10))
      const page = await show({ queue: 'costly' })
      const [actions, question] = [actionsOf(page), page.getByRole('alertdialog')]
      const field = page.getByRole('textbox', { name: 'Cost rate' })
      await field.fill('0.5/s')
      await field.press('Enter')
      expect(await question.innerText()).toMatch(
        /costs more than 0.5 will go to the dead list.*all of them.*30\/m is the same pace/,
      )
      await button(question, 'Back').click()
      await page.getByText('It was not set').waitFor()
      expect([await field.inputValue(), actions]).toEqual(['0.5/s', []])

      await field.fill('30/m')
      await field.press('Enter')
      await button(question, 'Set it').click()
      await page.getByText('Set by an operator').waitFor()
      await queue.fleet.resume()
      await eventually(() => queue.fleet.status()).toMatchObject({
        limits: { costRate: { limit: 30, interval: 60_000 } },
        outcomes: { done: 10, dead: 0 },
      })
    })

    test('sees each attempt of a job that failed three ways, and then succeeded', async () => {
      const fleet = on(store)
      const doomed = await fleet.startWorker({ flaky: 'threeWaysJob' })
      const death = once(doomed, 'exit')
      await (await fleet.jobQueue('flaky')).add(1, { id: 'a' })
      const page = await show({ queue: 'flaky', job: 'a' })
      await death
      const successor = await fleet.startWorker({ flaky: 'threeWaysJob' })
      onTestFinished(() => kill(successor))
      await eventually(() => page.locator('[data-kind=attempt] > div').allInnerTexts()).toEqual([
        expect.stringMatching(/^Attempt 1 failed.*TypeError: fetch failed\nCaused by.*no route/s),
        expect.stringMatching(/^Attempt 2 failed.*TimeoutError/s),
        expect.stringMatching(/^Attempt 3 crashed/),
        expect.stringMatching(new RegExp(`^Attempt 4 succeeded.*pid ${successor.pid}`)),
      ])
      // The page reads the status and the history apart, so one may be a round behind.
      await eventually(badge(page)).toBe('Done')
    })

    test("reads a schedule in the schedule's zone, with what became of each run", async () => {
      const names = ['nightly', 'endless', 'held', 'unserved']
      const queues = await Promise.all(names.map(on(store).jobQueue))
      await queues[2]?.fleet.pause()
      await queues[0]?.schedule('digest', 1, { ...EACH_SECOND, cron: '0 9 * * *' })
      for (const queue of queues) {
        await queue.schedule('tick', 'no paper', EACH_SECOND)
        onTestFinished(async () => void (await queue.unschedule('tick')))
      }
      const at = (queue: string) => ({ queue, tab: 'schedules' })
      const page = await show(at('nightly'), { timezoneId: 'America/New_York' })
      expect(await region(page, 'Schedule digest').innerText()).toMatch(/ 09:00:00 GMT\+[12]/)
      const tick = region(page, 'Schedule tick')
      await tick.getByRole('listitem').filter({ hasText: 'dead' }).getByRole('link').first().click()
      await region(page, 'Error').getByText('no paper').waitFor()
      await go(page, at('endless'))
      await tick.getByText('skipped: the run before had not ended').first().waitFor()
      await go(page, at('held'))
      await tick.getByText('missed under a pause').first().waitFor()
      await go(page, at('unserved'))
      await eventually(() => tick.innerText()).toMatch(/Overdue.*Was due/s)
    })

    test("finds the tenant with 300 dead jobs, and retries that tenant's alone", async () => {
      const queue = await on(store).jobQueue('tenants')
      for (const index of range(25)) await queue.add(1, { group: `busy ${index}`, delay: HOUR })
      await queue.add('rare', { group: 'acme' })
      await queue.pushMany(Array(300).fill('no credit'), { group: 'zenith' })
      await (await queue.add(1, { group: 'zenith', delay: HOUR })).cancel()
      await eventually(async () => (await queue.stats()).dead).toBe(301)
      const page = await show({ queue: 'tenants', tab: 'dead' })
      await page.getByText('1–20 of 301').waitFor()
      await button(page, 'Newest').click()
      await page.getByText('282–301 of 301').waitFor()
      await link(page, 'Groups').click()
      await page.goBack()
      await page.getByText('282–301 of 301').waitFor()
      await page.goForward()
      for (const title of ['Groups with dead items', 'Largest groups']) {
        const top = region(page, title).getByRole('row').nth(1)
        expect(await top.innerText()).toMatch(/^zenith\s+0\s+0\s+0\s+0\s+300/)
      }
      await link(region(page, 'Groups with dead items'), 'zenith').click()
      await eventually(items(page)).toEqual(Array(20).fill('"no credit"'))
      expect(await figure(page, 'Dead')()).toBe('300')
      await eventually(figure(page, 'Cancelled')).toBe('1')
      await queue.fleet.group('zenith').pause()
      await button(page, 'Retry dead jobs').click()
      await page.getByText('Put 300 jobs of the group zenith back').waitFor()
      await page.getByText('There are none').waitFor()
      expect(await queue.stats()).toMatchObject({ waiting: 300, dead: 1 })
    })

    test('finds the largest of 10,500 tenants', async () => {
      const queue = await on(store).queue('many')
      onTestFinished(() => queue.clear())
      await queue.pushMany([...range(10_499).map((each) => `t${each}`), 'zenith', 'zenith'])
      const page = await show({ queue: 'many', tab: 'groups' })
      const largest = region(page, 'Largest groups')
      await eventually(() => largest.getByRole('link').first().textContent()).toBe('zenith')
      expect(await largest.innerText()).toContain('of 10,500 groups')
    })

    test('sees until when a group is paused, and makes that pause last', async () => {
      const group = (await on(store).jobQueue('tenants')).fleet.group('acme')
      await (await on(store).jobQueue('tenants')).add(1, { group: 'acme', delay: HOUR })
      await group.pauseFor(HOUR)
      const page = await show({ queue: 'tenants', group: 'acme' })
      expect(await figure(page, 'Paused until')()).toMatch(/\(in (59|60) min\)/)
      await button(page, 'Pause until resumed').click()
      await page.getByText('Paused until').waitFor({ state: 'hidden' })
      const { paused, pausedUntil } = await group.status()
      expect([paused, pausedUntil]).toEqual([true, undefined])
    })

    test('is told that a mistyped group is unknown, before pausing it', async () => {
      const page = await show({ queue: 'tenants', tab: 'groups' })
      const actions = actionsOf(page)
      await page.getByLabel('Group', { exact: true }).fill('acne')
      await page.keyboard.press('Enter')
      await page.getByText('no job of this group, in any state').waitFor()
      await button(page, 'Pause').click()
      await page.getByText('Pause the unknown group acne?').waitFor()
      await page.keyboard.press('Escape')
      expect([await badge(page)(), actions]).toEqual(['Unknown', []])
    })

    test("is asked about every job that a group's Clear cancels", async () => {
      const queue = await on(store).jobQueue('unserved')
      const first = await queue.add(0, { group: 'other' })
      await queue.pushMany(range(5), { group: 'acme' })
      await queue.pushMany(range(3), { group: 'acme', delay: HOUR })
      for (const each of range(4)) await queue.add(each, { group: 'acme', after: [first] })
      const page = await show({ queue: 'unserved', group: 'acme', tab: 'blocked' })
      await eventually(items(page)).toHaveLength(4)
      await button(page, 'Clear…').click()
      expect(await page.getByRole('alertdialog').innerText()).toContain('12 jobs now')
      await button(page.getByRole('alertdialog'), 'Clear').click()
      await page.getByText('Cleared 12 jobs').waitFor()
      await page.getByText('There are none').waitFor()
    })

    test('pastes an id, cancels that slow job, and after a reload sees that it is being cancelled', async () => {
      await (await on(store).jobQueue('slow')).add(1, { id: 'export/7' })
      const page = await show({})
      await page.getByLabel('Search').fill('export/7')
      await link(page, 'Job export/7 of slow').waitFor()
      await page.keyboard.press('Enter')
      await page.getByText('waiting at the gate').waitFor()
      await button(page, 'Cancel…').click()
      await button(page.getByRole('alertdialog'), 'Cancel the job').click()
      await page.getByText('Cancelled the job').waitFor()
      await page.reload()
      await page.getByText('It is being cancelled').waitFor()
      expect(await badge(page)()).toBe('Cancelling')
      on(store).worker.kill('SIGUSR2')
      await eventually(badge(page)).toBe('Cancelled')
    })

    test('goes Back to the same spot of page 15, and sees a Clear from anywhere', async () => {
      const queue = await on(store).jobQueue('backlog')
      await queue.pushMany(range(310))
      const page = await show({ queue: 'backlog', tab: 'waiting' })
      for (const turn of range(14)) {
        await page
          .getByText(String(turn * 20), { exact: true })
          .last()
          .waitFor()
        await page.locator('button[aria-disabled=false]', { hasText: 'Next' }).click()
      }
      await eventually(async () => (await items(page)()).at(-1)).toBe('299')
      const last = page.locator('.entries a').last()
      await last.scrollIntoViewIfNeeded()
      const scroll = await page.evaluate<number>('scrollY')
      await last.click()
      await region(page, 'Timeline').waitFor()
      await page.goBack()
      await page.getByText('Page 15').waitFor()
      await eventually(async () => (await items(page)()).at(-1)).toBe('299')
      expect([scroll > 0, await page.evaluate('scrollY')]).toEqual([true, scroll])

      await queue.clear()
      await page.getByText('There are none.').waitFor()
    })

    test('types a rate in words, and keeps a wrong one to mend', async () => {
      const queue = await on(store).jobQueue('backlog')
      const page = await show({ queue: 'backlog' })
      const field = page.getByRole('textbox', { name: 'Rate', exact: true })
      await field.fill('100/mn')
      await field.press('Enter')
      await page.getByRole('alert').getByText('It must be like 100/s').waitFor()
      await page.getByRole('heading', { name: 'Limits' }).click()
      await page.waitForResponse(/history/)
      expect(await field.inputValue()).toBe('100/mn')
      await field.fill('100/min')
      await field.press('Enter')
      await eventually(() => field.inputValue()).toBe('100/m')
      expect((await queue.fleet.status()).limits).toEqual({
        rate: { limit: 100, interval: 60_000 },
      })
    })

    test('sees the ends of long names on a phone', async () => {
      const page = await show({ search: 'customer' }, PHONE)
      const names = page.locator('a.name')
      await eventually(() => names.allTextContents()).toEqual([
        `${LONG_NAME}-eu1`,
        `${LONG_NAME}-eu2`,
      ])
      expect(await names.first().evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0)
      expect(await page.locator('html').evaluate((box) => box.scrollWidth)).toBe(375)
    })

    test('keeps a list and a job open through an outage, and they read again', async () => {
      const fleet = on(store)
      const { server, worker } = fleet
      await (await fleet.jobQueue('backlog')).add('kept', { id: 'kept', delay: HOUR })
      const page = await show({ queue: 'backlog', tab: 'delayed' })
      await eventually(items(page)).toEqual(['"kept"'])
      if (server && 'call' in server) await server.call('SAVE')
      await (server ? server.kill('SIGINT') : worker.kill('SIGSTOP'))
      try {
        await button(page, 'Refresh').click()
        await region(page, 'delayed items').locator('.error-text').waitFor()
      } finally {
        await (server ? server.start() : worker.kill('SIGCONT'))
      }
      await eventually(items(page)).toEqual(['"kept"'])

      await kill(fleet.dashboard.child)
      await link(page, 'Job kept').click()
      await page.getByRole('alert').waitFor()
      fleet.dashboard = await fleet.runDashboard(new URL(fleet.dashboard.url).port)
      await button(page, 'Run now…').waitFor()
      await region(page, 'Timeline').getByText('Added').waitFor()
    })

    // Last, and it ends the dashboard, which would otherwise go on reading these 52 queues.
    test('goes on by keyboard from the first row that "Show more" added', async () => {
      await Promise.all(range(52).map((index) => on(store).queue(`shard-${index}`)))
      const page = await show({ search: 'shard' })
      await page.getByText('The first 50 of 52').waitFor()
      await button(page, 'Show more').press('Enter')
      await eventually(() => page.locator('a.name').count()).toBe(52)
      expect(await focused(page)).toBe(await page.locator('a.name').nth(50).textContent())
      await kill(on(store).dashboard.child)
    })
  })
})
