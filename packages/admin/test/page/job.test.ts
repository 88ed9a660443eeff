// A job's page in Chromium, on `pool dashboard` beside workers in other processes.
import type { Page } from 'playwright-core'
import { describe, expect, test } from 'vitest'
import { executablePath, useBrowser } from '../support/browser.js'
import { STORES, useFleets } from '../support/fleet.js'
import { actionsOf, badge, button, eventually, figure, link, region } from '../support/page.js'
import { AWKWARD } from '../support/queues.js'

const HOUR = 3_600_000

const steps = (page: Page) => page.locator('[data-kind=step]')
const stepNames = (page: Page) => () => steps(page).locator('b').allTextContents()
const accept = (page: Page, verb: string) => button(page.getByRole('alertdialog'), verb).click()

describe.skipIf(!executablePath)("a job's page", () => {
  const open = useBrowser()
  const on = useFleets(async (fleet) => ({
    worker: await fleet.startWorker({ orders: 'orderJob', labels: 'echoJob', imports: 'longJob' }),
    url: await fleet.startDashboard(),
  }))

  describe.each(STORES)('on %s', (store) => {
    async function showNew(queue: string, id: string, input: unknown, options = {}) {
      const job = await (await on(store).jobQueue(queue)).add(input, { id, ...options })
      const url = `${on(store).url}/#queue=${queue}&job=${id}`
      return { job, page: await open(url, { timezoneId: 'Asia/Tokyo' }) }
    }

    test('follows the steps of a job, which is sent a message, restarted from a step, and removed', async () => {
      const { job, page } = await showNew('orders', 'a', {})
      await eventually(() => region(page, 'Parked on').innerText()).toMatch(
        /packed#1 waits for a message until .*\(in 3 days\)/,
      )
      await eventually(badge(page)).toBe('Parked')
      await eventually(() => steps(page).locator('> div').allInnerTexts()).toEqual([
        expect.stringMatching(/^charge done in.*Date\("1970-01-01T00:00:00.000Z"\),"cents":1200n/s),
        expect.stringMatching(/^notify failed after.*Error: no signal/s),
        expect.stringMatching(/^settle slept for/),
        expect.stringMatching(/^print ran its children.*\["first","second"\]/s),
        expect.stringMatching(/^packed#1 waits for a message/),
      ])
      await page.getByText('{"receipt":Buffer("aGk=", "base64")}').first().waitFor()

      await link(page, 'child 2').click()
      await region(page, 'Result').getByText('"second"').waitFor()
      await link(region(page, 'Status'), 'a').click()

      await button(page, 'Send…').click()
      const form = page.getByRole('dialog')
      expect(await form.getByLabel('Topic').inputValue()).toBe('packed')
      for (const [data, refusal] of [
        ['ada', 'not JSON'],
        ['9007199254740993', 'would be stored as'],
      ] as const) {
        await form.getByLabel('Data').fill(data)
        await button(form, 'Send').click()
        await form.getByText(refusal).waitFor()
      }
      await form.getByLabel('Data').fill('{ "by": "ada" }')
      await button(form, 'Send').click()
      await region(page, 'Result').getByText('{"by":"ada"}').waitFor()

      const began = async () => (await job.steps()).entries.map((step) => step.startedAt.getTime())
      const before = await began()
      await button(steps(page).filter({ hasText: 'ship' }), 'Restart from here…').click()
      await accept(page, 'Restart')
      // Until then the page may still show the job's first end, and offer to remove it.
      await page.getByText('Restarted the job').waitFor()
      await eventually(async () =>
        (await began()).map((at, index) => at === before[index]),
      ).toEqual([true, true, true, true, true, false])
      await job.result()
      await page.locator('button[aria-disabled=false]', { hasText: 'Remove…' }).click()
      expect(await job.status()).toBeDefined()
      await accept(page, 'Remove')
      await page.getByText('has no job "a"').waitFor()
    })

    test("changes a delayed job's time and priority, and runs it now", async () => {
      const { job, page } = await showNew('labels', 'b', 'late', { delay: HOUR })
      const actions = actionsOf(page)
      const form = page.getByRole('dialog')
      await button(page, 'Change…').click()
      await form.getByLabel('New time, in Asia/Tokyo').fill('2100-01-01T09:00')
      await button(form, 'Change').click()
      await eventually(figure(page, 'Due')).toContain('2100')
      await button(page, 'Change…').click()
      await form.getByLabel('Priority').fill('7')
      await button(form, 'Change').click()
      await eventually(figure(page, 'Priority')).toBe('7')
      const due = Number((await job.status())?.readyAt)
      expect(Math.abs(due - Date.UTC(2100, 0, 1))).toBeLessThan(60_000)

      await button(page, 'Run now…').click()
      await page.getByText('Run the job b now?').waitFor()
      expect(actions).toHaveLength(2)
      await accept(page, 'Run it now')
      await region(page, 'Result').getByText('"late"').waitFor()
    })

    test("keeps a step's name, a line of the log, a message and meta as text", async () => {
      const options = { meta: { [AWKWARD]: AWKWARD } }
      const { job, page } = await showNew('orders', 'c', { note: AWKWARD }, options)
      await job.send('packed', AWKWARD)
      await eventually(stepNames(page)).toContain('ship')
      const places = ['[data-kind=step] b', '[data-kind=log]', '[aria-label=Meta] dd']
      for (const place of [...places.map((each) => page.locator(each)), steps(page).nth(4)]) {
        expect(await place.first().innerText()).toContain('<img src=x onerror=')
      }
      expect(await page.locator('img[src=x]').count()).toBe(0)
    })

    test('draws 50 of 10,000 steps at a time, and follows the last', async () => {
      const { page } = await showNew('imports', 'd', 9999)
      await eventually(() => steps(page).last().innerText()).toContain('gate is running')
      expect(await steps(page).count()).toBe(50)
      on(store).worker.kill('SIGUSR2')
      await steps(page).last().getByText('"opened"').waitFor()
      await button(page, 'Steps').click()
      await page.getByText('9,951–10,000 of 10,000').waitFor()
      await button(page, 'First').press('Enter')
      await page.getByText('1–50 of 10,000').waitFor()
      await button(page, 'Later').press('Enter')
      await page.getByText('51–100 of 10,000').waitFor()
      expect((await stepNames(page)())[0]).toBe('row 50')
      expect(await page.evaluate('document.activeElement.textContent')).toBe('Later')
    })
  })
})
