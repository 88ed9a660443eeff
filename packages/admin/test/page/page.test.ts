import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { QueueManager } from '@pool/managed'
import axe, { type AxeResults } from 'axe-core'
import type { Page } from 'playwright-core'
import { describe, expect, onTestFinished, test } from 'vitest'
import { hasRedis, startRedis } from '../../../managed/test/support/redis.js'
// The page's script exists only once it is built.
import { type ServeAdminOptions, serveAdmin } from '../../dist/index.js'
import { executablePath, useBrowser } from '../support/browser.js'
import { pool, startPool } from '../support/command.js'
import { actionsOf, badge, button, eventually, figure, link, region, row } from '../support/page.js'
import {
  AWKWARD,
  newManager,
  queueWithDead,
  range,
  scratchDirectory,
  unreliableStore,
} from '../support/queues.js'

type Options = Partial<ServeAdminOptions>

const names = (page: Page) => () => page.locator('a.name').allTextContents()
const hashOf = (place: Record<string, string>) => `/#${new URLSearchParams(place)}`

describe.skipIf(!executablePath)('the page', () => {
  const open = useBrowser()

  async function show(manager: QueueManager, place = {}, options: Options = {}) {
    const server = await serveAdmin({ token: false, manager, ...options })
    onTestFinished(server.close)
    const page = await open(server.url + hashOf(place))
    return { page, server, question: page.getByRole('alertdialog') }
  }

  async function showMail({
    dead = ['x', 'y', 'z'],
    ...options
  }: Options & { dead?: unknown[] } = {}) {
    const manager = newManager()
    const { queue, handled } = await queueWithDead(manager, 'mail', dead)
    await queue.pushMany([1, 2])
    return { ...(await show(manager, { queue: 'mail' }, options)), manager, queue, handled }
  }

  test('the overview and pool list count the jobs that are parked on a message', async () => {
    const manager = newManager()
    const queue = await manager.createJobQueue('orders', (_, ctx) => ctx.receive('packed'))
    const { page, server } = await show(manager)
    await queue.addMany(range(3))
    await eventually(() => row(page, 'orders').textContent()).toMatch(/3 blocked.*3 jobs parked/)
    const { stdout } = await pool(['list', '--admin', server.url])
    expect(stdout).toMatch(/DELAYED +BLOCKED +ACTIVE.*\norders +memory +jobs +0 +0 +3 +0/)
  })

  test('follows queues as they open, fill and shut down, and charts them', async () => {
    const manager = newManager()
    const { page } = await show(manager)
    await page.getByText('No queues yet').waitFor()
    const queue = await manager.createUniqueQueue('index', () => {}, {
      itemType: 'Path',
      autoStart: false,
    })
    await queue.pushMany(range(1200))
    await link(page, 'index').click()
    await eventually(figure(page, 'Waiting')).toBe('1,200')
    await page.getByText('memory store · items: Path · unique').waitFor()
    await page.getByText('peak 1,200').waitFor()
    await queue.flush()
    await eventually(() => page.locator('.throughput .line').getAttribute('d')).toMatch(/,0[Lh]/)
    await queue.shutdown()
    await page.getByText('No queue is named "index"').waitFor()
  })

  test.each(['..', 'a/b?c=d#e&f+%20', '\ud800', '7'])(
    'a queue named %j has a URL that survives a reload',
    async (name) => {
      const manager = newManager()
      await (await manager.createSimpleQueue(name)).pushMany(range(4))
      const { page } = await show(manager)
      await page.locator('a.name').click()
      await page.reload()
      await eventually(figure(page, 'Waiting')).toBe('4')
    },
  )

  test("gives no all-clear for a store of the user's own, and offers only this process's controls", async () => {
    const manager = newManager()
    const queue = await manager.createSimpleQueue('own', () => {}, {
      store: unreliableStore().store,
    })
    const { page } = await show(manager)
    await page.getByText('The health of 1 of 1 queue is unknown').waitFor()
    expect(await row(page, 'own').innerText()).toContain('tells nothing of other processes')
    await link(page, 'own').click()
    await page.getByRole('textbox').fill('25')
    await button(page, 'Set').click()
    await eventually(() => queue.maxWorkers).toBe(25)
    expect(await page.getByRole('button').allTextContents()).toEqual([
      'Pause this process',
      'Clear…',
      'Set',
    ])
  })

  test('gives no all-clear while pool dashboard cannot open one of its stores', async () => {
    const cwd = scratchDirectory()
    await pool(['push', 'billing', '--data', 'damaged'], { cwd })
    writeFileSync(join(cwd, 'damaged', 'CURRENT'), 'not the name of a manifest')
    await pool(['push', 'mail'], { cwd })
    writeFileSync(join(cwd, 'app.ini'), '[queue.billing]\nDATADIR = damaged\n')
    const { output } = startPool(['dashboard', '--config', 'app.ini', '--port', '0', '--json'], {
      cwd,
    })
    await eventually(() => output.stdout).toContain('\n')
    const page = await open(JSON.parse(output.stdout).url)
    await link(page, 'mail').waitFor()
    await eventually(() => page.getByRole('main').innerText()).toMatch(
      /^Some queues may be missing[\s\S]*damaged/,
    )
  })

  test('clears only after a yes', async () => {
    const { page, queue, question } = await showMail()
    const actions = actionsOf(page)
    await button(page, 'Clear…').click()
    expect(await question.textContent()).toContain('2 items now')
    await button(question, 'Back').click()
    await button(page, 'Clear…').click()
    await button(question, 'Clear').click()
    await page.getByText('Cleared mail.').waitFor()
    await button(page, 'Clear…').click()
    await question.waitFor()
    await page.keyboard.press('Escape')
    await queue.push(3)
    await eventually(figure(page, 'Waiting')).toBe('1')
    expect(actions).toHaveLength(1)
  })

  test("a group's Clear does not ask about the parked jobs, which it leaves", async () => {
    const manager = newManager()
    const queue = await manager.createJobQueue<string>('orders', (wait, ctx) =>
      wait === 'sleep' ? ctx.sleep('an hour', 3_600_000) : ctx.receive('packed'),
    )
    await queue.addMany(['sleep', 'receive', 'receive'], { group: 'acme' })
    await queue.add('receive', { group: 'other' })
    await queue.addMany(['a', 'b'], { group: 'acme', delay: 3_600_000 })
    await eventually(async () => (await queue.fleet.status()).parked).toBe(4)
    const { page, question } = await show(manager, { queue: 'orders', group: 'acme' })
    await button(page, 'Clear…').click()
    expect(await question.innerText()).toMatch(/cancelled: 2 jobs now.*parked between steps stay/)
    await button(question, 'Clear').click()
    await page.getByText('Cleared 2 jobs').waitFor()
  })

  test('pages through waiting items, and lists the delayed ones', async () => {
    const { page, queue } = await showMail()
    await queue.pushMany(range(20).map((each) => `item ${each}`))
    await queue.push('later', { delay: 3_600_000, priority: 5 })
    // A list starts over if it has more rows than the count, which is read apart from it.
    await eventually(figure(page, 'Delayed')).toBe('1')
    await link(page, 'Waiting').click()
    await page.getByText('"item 17"').waitFor()
    await button(page, 'Next').click()
    await eventually(() => page.locator('pre').allTextContents()).toEqual([
      '"item 18"',
      '"item 19"',
    ])
    await link(page, 'Delayed').click()
    await eventually(() => page.getByRole('listitem').innerText()).toMatch(
      /priority 5[\s\S]*"later"/,
    )
  })

  test('finds the largest and the held groups, and pauses, limits and clears one alone', async () => {
    const manager = newManager()
    const queue = await manager.createSimpleQueue('mail')
    for (const size of range(25)) await queue.pushMany(range(size + 1), { group: `tenant ${size}` })
    const { page, question } = await show(manager, { queue: 'mail', tab: 'groups' })
    await region(page, 'Largest groups').getByRole('link').first().click()
    await page.getByRole('heading', { name: 'Group tenant 24' }).waitFor()
    await button(page, 'Pause').click()
    await eventually(figure(page, 'Held by')).toBe('a pause')
    const rate = page.getByRole('textbox', { name: 'Rate', exact: true })
    await rate.fill('5 a minute')
    await rate.press('Enter')
    await page.getByText('It must be like 100/s').waitFor()
    await rate.fill('5/10m')
    await rate.press('Enter')
    await page.getByText('Set by an operator').waitFor()
    await button(page, 'Clear…').click()
    await button(question, 'Clear').click()
    await page.getByText('Cleared 25 items').waitFor()
    expect(await queue.fleet.group('tenant 24').status()).toMatchObject({
      paused: true,
      limits: { rate: { limit: 5, interval: 600_000 } },
    })
    expect(await queue.fleet.status()).toMatchObject({ paused: false, waiting: 300 })
    await page.goBack()
    await link(region(page, 'Held groups'), 'tenant 24').waitFor()
  })

  test('reads dead items with their errors, and retries or deletes one or all', async () => {
    const { page, queue, handled, question } = await showMail({ dead: range(23).map(String) })
    await link(page, 'Dead').click()
    const rows = page.getByRole('listitem')
    await page.getByText('1–20 of 23').waitFor()
    expect(await rows.first().innerText()).toContain('RangeError: mailbox is full')
    await rows.first().getByText('Whole error').click()
    await rows.first().getByText('queues.ts').waitFor()
    await button(rows.filter({ hasText: '"3"' }), 'Retry').click()
    await rows.getByText('Put back').waitFor()
    await button(page, 'Next').click()
    await page.getByText('20–22 of 22').waitFor()
    await button(rows.filter({ hasText: '"20"' }), 'Delete…').click()
    await button(question, 'Delete').click()
    await rows.getByText('Deleted.').waitFor()
    await button(page, 'Retry all').click()
    await page.getByText('Put 21 items back').waitFor()
    await queue.flush()
    expect(handled).toEqual([
      1,
      2,
      '3',
      ...range(23)
        .map(String)
        .filter((item) => !['3', '20'].includes(item)),
    ])
  })

  test('follows a job from a pasted id: what it waits for, its progress, error and result', async () => {
    const manager = newManager()
    const gate = { open() {}, isBroken: true }
    const queue = await manager.createJobQueue<string>('reports', async (input, ctx) => {
      if (gate.isBroken) ctx.fail(new Error('fetch failed', { cause: new Error('no route') }))
      ctx.progress({ pages: 3 })
      await new Promise<void>((resolve) => Object.assign(gate, { open: resolve }))
      return `${input} is ready`
    })
    await queue.fleet.pause()
    const part = await queue.add('part', { id: 'part/1' })
    const whole = await queue.add('whole', { id: 'whole', after: [part] })
    const { page, question } = await show(manager)
    await page.getByLabel('Search').fill('whole')
    await link(page, 'Job whole of reports').click()
    await eventually(badge(page)).toBe('Blocked')
    await button(page, 'Cancel…').click()
    await button(question, 'Cancel the job').click()
    await eventually(badge(page)).toBe('Cancelled')
    expect((await whole.status())?.state).toBe('cancelled')

    await queue.add('again', { id: 'again', after: [part] })
    await link(page, 'reports').click()
    await page.getByLabel('Job id').fill(' again ')
    await page.keyboard.press('Enter')
    await link(region(page, 'Waits for 1 job'), 'part/1').click()
    await eventually(figure(page, 'Held by')).toBe('a pause')
    await queue.fleet.resume()
    await eventually(badge(page)).toBe('Dead')
    expect(await region(page, 'Error').innerText()).toContain('Caused by Error: no route')
    gate.isBroken = false
    await button(page, 'Retry').click()
    await region(page, 'Progress').getByText('{"pages":3}').waitFor()
    gate.open()
    await region(page, 'Result').getByText('"part is ready"').waitFor()
  })

  test('shows schedules, and leads from the last run to its job', async () => {
    const manager = newManager()
    const queue = await manager.createJobQueue('reports', () => 'sent')
    await queue.schedule('digest', 1, { cron: '0 7 * * *', timeZone: 'Europe/Paris' })
    await queue.schedule('ping', 2, { every: 1000 })
    const { page } = await show(manager, { queue: 'reports', tab: 'schedules' })
    await page.getByText('Europe/Paris').waitFor()
    await region(page, 'Schedule ping').getByRole('link').first().click()
    await region(page, 'Result').getByText('"sent"').waitFor()
  })

  test('does every action by keyboard alone', async () => {
    const { page, queue, question } = await showMail({ dead: range(4) })
    const { keyboard } = page
    const focused = () =>
      page.evaluate<string>(
        '(document.activeElement.labels?.[0] ?? document.activeElement).textContent',
      )
    const reach = async (label: string, key = 'Tab') => {
      for (let presses = 0; (await focused()) !== label; presses++) {
        expect(presses).toBeLessThan(30)
        await keyboard.press(key)
      }
    }
    const choose = (label: string, key?: string) =>
      reach(label, key).then(() => keyboard.press('Enter'))
    await region(page, 'Limits').waitFor()
    await reach('Workers in each process')
    await keyboard.type('6\n')
    await eventually(async () => (await queue.fleet.status()).limits).toEqual({ maxWorkersEach: 6 })

    await choose('Clear…', 'Shift+Tab')
    await eventually(focused).toBe('Back')
    await choose('Clear')
    await eventually(figure(page, 'Waiting')).toBe('0')

    await choose('Dead')
    await page.getByText('1–4 of 4').waitFor()
    await choose('Retry')
    await page.getByRole('listitem').getByText('Put back').waitFor()
    await eventually(figure(page, 'Dead')).toBe('3')
    expect(await focused()).toBe('Retry')
    await choose('Delete all…', 'Shift+Tab')
    await question.getByText('Delete 3 dead items').waitFor()
    await choose('Delete')
    await page.getByText('There are none').waitFor()
    expect(await queue.stats()).toMatchObject({ waiting: 1, dead: 0 })

    await choose('Resume this process', 'Shift+Tab')
    await page.getByText('Resumed mail in this process').waitFor()
    await keyboard.press('Space')
    await eventually(() => queue.paused).toBe(true)
  })

  test('asks for the token, refuses a wrong one, and keeps the right one out of the URL', async () => {
    const { page, server, queue } = await showMail({ token: 'sesame' })
    const signIn = async (token: string) => {
      const field = await page.getByLabel('Token').elementHandle()
      await field?.fill(token)
      await page.keyboard.press('Enter')
      await field?.waitForElementState('hidden')
    }
    for (const wrong of ['wrong', 'sésame…']) {
      await signIn(wrong)
      await page.getByText('That token was refused').waitFor()
    }
    await signIn('sesame')
    await region(page, 'Status').waitFor()
    await page.reload()
    await button(page, 'Resume this process').click()
    await eventually(() => queue.paused).toBe(false)
    expect(page.url()).toBe(`${server.url}/#queue=mail`)
  })

  test('takes the token from the address that the server gives, and from that of its next start', async () => {
    const manager = newManager()
    await manager.createSimpleQueue('mail')
    const first = await serveAdmin({ manager })
    onTestFinished(first.close)
    const page = await open(first.url)
    await link(page, 'mail').waitFor()
    expect(page.url()).not.toContain(first.token)
    await page.reload()
    await link(page, 'mail').waitFor()

    await first.close()
    await using second = await serveAdmin({ manager, port: Number(new URL(first.url).port) })
    await page.getByLabel('Token').waitFor()
    await page.goto(second.url)
    await link(page, 'mail').waitFor()
    expect(page.url()).not.toContain(second.token)
  })

  test('offers no action when it is read-only', async () => {
    const { page } = await showMail({ readOnly: true })
    await page.getByText('Read-only').waitFor()
    expect(await page.getByRole('button').count()).toBe(0)
    await link(page, 'Dead').click()
    await page.getByText('1–3 of 3').waitFor()
    const turns = ['Oldest', 'Previous', 'Next', 'Newest', 'Refresh']
    expect(await page.getByRole('button').allTextContents()).toEqual(turns)
  })

  test('says so when the application is gone, and recovers', async () => {
    const { page, server, manager } = await showMail()
    await region(page, 'Status').waitFor()
    await server.close()
    await page.getByRole('alert').getByText('What you see is from').waitFor()
    await eventually(() => page.title()).toBe('Not connected · Queues')
    await button(page, 'Pause').click()
    await page.getByText('The outcome is unknown').waitFor()
    await using _again = await serveAdmin({
      token: false,
      manager,
      port: Number(new URL(server.url).port),
    })
    await page.getByText('Live', { exact: true }).waitFor()
    expect(await page.getByRole('alert').count()).toBe(0)
  })

  test('puts the worst queue first, but moves none under the pointer', async () => {
    const manager = newManager()
    await manager.createSimpleQueue('first', () => {})
    const second = await manager.createSimpleQueue('second', () => {})
    const { page } = await show(manager)
    await link(page, 'first').hover()
    second.pause()
    await page.getByText('1 of 2 queues needs attention').waitFor()
    await eventually(() => page.title()).toBe('(1) second: Paused · Queues')
    expect(await names(page)()).toEqual(['first', 'second'])
    await page.mouse.move(0, 0)
    await eventually(names(page)).toEqual(['second', 'first'])
  })

  test.skipIf(!hasRedis())('shows a Redis that is down as down, beside the others', async () => {
    const redis = await startRedis()
    onTestFinished(() => redis.stop())
    const manager = newManager()
    const mail = await manager.createSimpleQueue('mail')
    await manager.createSimpleQueue('billing', undefined, { type: 'redis', url: redis.url })
    const { page } = await show(manager)
    await redis.kill()
    await eventually(badge(row(page, 'billing'))).toBe('Store down')
    await mail.push(1)
    await eventually(() => row(page, 'mail').textContent()).toContain('1 waiting')
    expect(await row(page, 'billing').textContent()).toContain('– waiting')
    await redis.start()
    await eventually(badge(row(page, 'billing'))).toBe('No workers')
  })

  test.each([
    ['light', 1280],
    ['dark', 320],
  ] as const)(
    'each page keeps awkward data as text, fits, and passes axe: %s, %i wide',
    async (colorScheme, width) => {
      const manager = newManager()
      const text = AWKWARD + 'w'.repeat(400)
      const queue = await manager.createJobQueue(text, (input, ctx) => {
        ctx.progress(text)
        ctx.log(text, text)
        return input === 'fine' ? text : ctx.fail(new Error(text, { cause: text }))
      })
      await queue.add({ text }, { id: text, group: text, meta: { [text]: text } })
      await queue.add('fine', { id: 'fine' })
      await queue.flush()
      await queue.fleet.group(text).pause()
      await queue.add({ text }, { group: text })
      await queue.schedule(text, text, { every: 3_600_000 })
      await using server = await serveAdmin({ token: false, manager })
      const page = await open(server.url, { colorScheme, viewport: { width, height: 700 } })
      await page.evaluate(axe.source)
      const places: [Record<string, string>, string][] = [
        [{}, '.why'],
        [{ queue: text }, '.limit'],
        [{ queue: text, tab: 'groups' }, 'td a'],
        [{ queue: text, tab: 'dead' }, '.row-outcome'],
        [{ queue: text, tab: 'schedules' }, '.occurrences'],
        [{ queue: text, group: text, tab: 'waiting' }, 'li pre'],
        [{ queue: text, job: text }, '[data-kind=log]'],
        [{ queue: text, job: 'fine' }, '[aria-label=Result]'],
      ]
      for (const [place, landmark] of places) {
        await page.goto(server.url + hashOf(place))
        await page.locator(landmark).first().waitFor({ state: 'attached' })
        const html = page.locator('html')
        expect(await html.innerText()).toContain('<img src=x onerror="document.title=1">\\u001b')
        expect(await page.locator('img[src=x]').count()).toBe(0)
        expect(await html.evaluate((box) => box.scrollWidth - box.clientWidth), landmark).toBe(0)
        const { violations } = await page.evaluate<AxeResults>('axe.run({ preload: false })')
        expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([])
      }
      const background = await page.evaluate<string>(
        'getComputedStyle(document.documentElement).backgroundColor',
      )
      expect(Number(background.match(/\d+/)?.[0]) > 128).toBe(colorScheme === 'light')
    },
  )
})
