import { spawnSync } from 'node:child_process'
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { executablePath, useBrowser } from '../../../packages/admin/test/support/browser.js'
import { fetchAdmin } from '../../../packages/admin/test/support/fetch-admin.js'
import {
  hasPostgres,
  type PostgresServer,
  startPostgres,
} from '../../../packages/managed/test/support/postgres.js'
import { Folder } from '../src/folder.js'
import { program, Running, soon } from './running.js'

vi.setConfig({ testTimeout: 120_000 })

const addresses = (prefix: string, length: number): string[] =>
  Array.from({ length }, (_, n) => `${prefix}${n}@example.com`)

const SIGNED_UP = addresses('new', 6)
const IMPORTED = addresses('old', 499)
const EVERYONE = [...SIGNED_UP, ...IMPORTED].sort()

// The tests of one store follow each other, as a day of the service would.
describe.each(hasPostgres() ? ['the embedded store', 'PostgreSQL'] : ['the embedded store'])(
  'on %s',
  (store) => {
    let postgres: PostgresServer | undefined
    let service: Running

    beforeAll(async () => {
      if (store === 'PostgreSQL') postgres = await startPostgres()
      service = new Running(postgres?.url)
      await service.start()
    })

    afterAll(async () => {
      const code = await service.stop()
      await postgres?.stop()
      expect(code).toBe(0)
    })

    test('no mail, webhook or part of an import is lost when the workers are killed', async () => {
      for (const [earlier, email] of SIGNED_UP.entries()) {
        // The fourth is first answered with 429. A kill just then would leave no trace of that.
        if (earlier === 4) await soon(() => expect(service.webhooksOf('crm')).toHaveLength(4))
        expect((await service.send('POST /users', { email, name: '=1+1' })).status).toBe(201)
      }
      expect((await service.send('POST /users', { email: SIGNED_UP[0] })).status).toBe(409)
      const emails = [...IMPORTED, 'no address']
      const id = await service.add('POST /imports', { emails })
      await service.killWorkers()

      expect(await service.add('POST /imports', { emails })).toBe(id)
      expect(await service.follow(`/imports/${id}`)).toEqual({
        state: 'done',
        result: { parts: 500, imported: 499, errors: ['Not an address: no address'] },
      })
      await soon(async () => expect(await service.recipientsOf('Welcome')).toEqual(SIGNED_UP))
      for (const endpoint of ['crm', 'billing']) {
        await soon(() => expect(service.webhooksOf(endpoint)).toEqual(SIGNED_UP))
      }
    })

    test("a webhook's history keeps the attempts that did not succeed", async () => {
      const historyOf = async (email: string) =>
        (await (await fetch(`${service.url}webhooks/${email}`)).json()) as Record<
          string,
          string[]
        >[]
      await soon(async () => {
        const all = (await Promise.all(SIGNED_UP.map(historyOf))).flat()
        expect(all.map(({ outcomes }) => outcomes?.at(-1))).toEqual(Array(12).fill('done'))
        expect(all.flatMap(({ outcomes }) => outcomes)).toContain('retried')
        expect(all.flatMap(({ log }) => log)).toContainEqual(
          expect.stringContaining('answered 429'),
        )
      })
    })

    test('an export that is killed midway starts again, and its names stay text', async () => {
      const id = await service.add('POST /exports')
      const midway = await service.follow(
        `/exports/${id}`,
        ({ progress }) => progress !== undefined,
      )
      expect(midway.state).toBe('active')
      await service.killWorkers()
      expect(await service.follow(`/exports/${id}`)).toMatchObject({ result: { rows: 505 } })
      const csv = await (await fetch(`${service.url}exports/${id}/users.csv`)).text()
      expect(csv.split('\n')).toHaveLength(507)
      expect(csv).toContain("new0@example.com,'=1+1\n")
    })

    test('a password reset overtakes a newsletter, which reaches everyone once', async () => {
      // The rate stretches the newsletter over five seconds.
      await service.send('POST /newsletters', { subject: 'News' })
      await service.send('POST /password-resets', { email: SIGNED_UP[0] })
      await service.send('POST /newsletters', { subject: 'News' })
      const outbox = join(service.directory, 'outbox')
      const sent = () => readdirSync(outbox).filter((name) => name.endsWith('.txt'))
      await soon(() => expect(sent()).toHaveLength(EVERYONE.length + SIGNED_UP.length + 1))
      const timeOf = (name: string): number => statSync(join(outbox, name)).mtimeMs
      expect(
        sent()
          .sort((a, b) => timeOf(a) - timeOf(b))
          .at(-1),
      ).toMatch(/^news/)
      expect(await service.recipientsOf('News')).toEqual(EVERYONE)
    })

    test('the index gets the last of several edits', async () => {
      const email = SIGNED_UP[1] as string
      for (const name of ['A', 'Ad', 'Ada']) await service.send('PUT /users', { email, name })
      const index = new Folder(service.directory, 'index')
      await soon(async () => expect(await index.get(email)).toContain('"Ada"'))
    })

    test('the report has one schedule, however many processes declared it', async () => {
      const schedules = await (await fetch(`${service.url}reports`)).json()
      expect(schedules).toMatchObject([{ name: 'nightly', cron: '0 2 * * *' }])
      await service.send('POST /reports')
      await soon(async () =>
        expect(await service.recipientsOf('Nightly report: 505 users')).toHaveLength(1),
      )
    })

    test('a reminder can be moved while it waits, even after a crash of the web process', async () => {
      await service.crash()
      const change = { email: SIGNED_UP[2], at: new Date() }
      expect(await service.recipientsOf('Your trial')).toEqual([])
      expect((await service.send('PUT /reminders', change)).status).toBe(200)
      await soon(async () =>
        expect(await service.recipientsOf('Your trial')).toEqual([change.email]),
      )
      expect((await service.send('PUT /reminders', change)).status).toBe(404)
    })

    test("a request's id reaches the log of its job, and of the job that this adds", async () => {
      const requestId = (await service.send('POST /reports')).headers.get('x-request-id')
      await soon(() => {
        const runs = service.linesOf('jobs.jsonl').filter((run) => run.requestId === requestId)
        const told = runs.map(({ queue, outcome }) => `${queue} ${outcome}`)
        expect(told.sort()).toEqual(['mail done', 'reports done'])
      })
    })

    test('a password reset that no worker took in time is not sent', async () => {
      await service.restart({ SAAS_RESET_MS: '100' })
      await service.control('mail', 'pause')
      const id = await service.add('POST /password-resets', { email: SIGNED_UP[3] })
      await sleep(150)
      await service.control('mail', 'resume')
      expect(await service.follow(`/password-resets/${id}`)).toMatchObject({ state: 'cancelled' })
      expect(await service.recipientsOf('Reset')).not.toContain(SIGNED_UP[3])
    })

    test('the dashboard lists the queues', async () => {
      const overview = await (await fetchAdmin(service.dashboard, 'api/queues')).text()
      for (const name of ['mail', 'webhooks', 'reindex']) expect(overview).toContain(`"${name}"`)
    })

    test('bad input is refused', async () => {
      const answers = await Promise.all([
        service.send('POST /users', { email: '../a@example.com' }),
        service.send('POST /users', { email: 'a@example.com', name: 'a\0' }),
        service.send('POST /imports', null),
        service.send('PUT /reminders', { email: SIGNED_UP[0], at: 'soon' }),
        service.send('PUT /users', { email: 'nobody@example.com' }),
        fetch(`${service.url}exports/unknown`),
      ])
      expect(answers.map(({ status }) => status)).toEqual([400, 400, 400, 400, 404, 404])
    })

    describe.skipIf(!executablePath)('in a browser', () => {
      const open = useBrowser()

      test("the page shows an export's progress, and cancels it", async () => {
        // So that the export cannot end before the click.
        await service.restart({ SAAS_PAGE_MS: '1000000' })
        const page = await open(service.url)
        await page.getByRole('button', { name: 'Export the users' }).click()
        await page.getByText(/\d+ of 505 users/).waitFor()
        await page.getByRole('button', { name: 'Cancel' }).click()
        await page.getByText('Cancelled').waitFor()
        expect(await new Folder(service.directory, 'exports').names()).toHaveLength(1)
      })

      test('an export outlives a reload, and a cancel while the service is down says so', async () => {
        const { dashboard } = service
        const page = await open(service.url)
        await page.getByRole('button', { name: 'Export the users' }).click()
        await page.getByText(/\d+ of 505 users/).waitFor()
        await page.reload()
        await page.getByText(/\d+ of 505 users/).waitFor()
        const cancelInVain = async () => {
          await page.getByRole('button', { name: 'Cancel' }).click()
          await page.getByText('Could not cancel: The service cannot be reached').waitFor()
        }
        // Or the one with the export would keep it for all of its shutdown's timeout.
        await service.killWorkers()
        await service.crash(cancelInVain, { SAAS_PAGE_MS: '0' })
        await page.getByText('Exported 505 users').waitFor({ timeout: 100_000 })
        await page.reload()
        await page.getByRole('link', { name: 'Download' }).waitFor()

        expect(service.dashboard).toBe(dashboard)
        await (await open(dashboard)).getByRole('link', { name: 'exports' }).waitFor()
      })
    })

    test.runIf(store === 'PostgreSQL')('a sign-up whose commit fails sends nothing', async () => {
      await postgres?.query(`
      create function refuse() returns trigger language plpgsql as
        $$ begin if new.email like 'doomed%' then raise 'no'; end if; return null; end $$;
      create constraint trigger refuse after insert on saas_users initially deferred
        for each row execute function refuse()`)
      expect((await service.send('POST /users', { email: 'doomed@example.com' })).status).toBe(500)
      await service.send('POST /users', { email: 'next@example.com' })
      const expected = [...SIGNED_UP, 'next@example.com']
      await soon(() => expect(service.webhooksOf('crm')).toEqual(expected))
      await soon(async () => expect(await service.recipientsOf('Welcome')).toEqual(expected))
    })
  },
)

test('an address that is not of PostgreSQL gets the usage', () => {
  const { status, stderr } = spawnSync(process.execPath, [program, 'redis://localhost'])
  expect([status, String(stderr)]).toEqual([1, expect.stringContaining('Usage')])
})
