import { createHash, randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { type Context, Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { csrf } from 'hono/csrf'
import { HTTPException } from 'hono/http-exception'
import { streamSSE } from 'hono/streaming'
import type { Queues } from './queues.js'
import { currentRequest } from './request-context.js'
import type { Service } from './service.js'
import { isEmail, type User } from './users/users.js'
import { partsOf } from './work/import.js'

const ENDPOINTS = ['crm', 'billing']
const URGENT = 10
const BULK = -10
const DAY = 86_400_000
/** A reset that could not be sent in this time is no longer wanted. */
const RESET_MS = Number(process.env.SAAS_RESET_MS ?? 15 * 60_000)

const page = readFileSync(new URL('../public/index.html', import.meta.url), 'utf8')

/** The routes. Each stores its work and answers, and none waits for a worker. */
export function createWeb({ users, files }: Service, queues: Queues): Hono {
  const { mail, webhooks, exports, parts, summaries, reports, reindex } = queues
  const app = new Hono().use(csrf(), bodyLimit({ maxSize: 2 ** 20 }))

  app.use((c, next) => {
    const requestId = randomUUID()
    c.header('x-request-id', requestId)
    return currentRequest.run(requestId, next)
  })

  app.get('/', (c) => c.html(page))

  app.post('/users', async (c) => {
    const user = await userIn(c)
    const { email } = user
    // On PostgreSQL the user, the mails and the webhooks commit together, or not at all.
    const added = await users.add(user, async (tx) => {
      const letters = tx ? mail.within(tx) : mail
      await letters.add({ to: email, subject: 'Welcome' })
      const reminder = { to: email, subject: 'Your trial ends soon' }
      await letters.add(reminder, { id: reminderId(email), delay: 12 * DAY })
      const event = { type: 'user.created', email }
      const hooks = ENDPOINTS.map((endpoint) => ({ endpoint, event }))
      await (tx ? webhooks.within(tx) : webhooks).addMany(hooks, {
        id: ({ endpoint }) => hookId(endpoint, email),
      })
    })
    return added ? c.json(user, 201) : c.text('That address is taken', 409)
  })

  app.put('/users', async (c) => {
    const user = await userIn(c)
    if (!(await users.update(user))) return c.notFound()
    // The edits of one second cost one write to the index.
    await reindex.add(user.email, { delay: 1000 })
    return c.json(user)
  })

  app.put('/reminders', async (c) => {
    const { email } = await userIn(c)
    const at = new Date(textOf((await bodyOf(c)).at, 'at'))
    if (Number.isNaN(at.getTime())) refuse('at must be a date')
    const moved = await mail.job(reminderId(email)).update({ at })
    return moved ? c.json({ at }) : c.text('No reminder waits for that address', 404)
  })

  // For support: each attempt to tell each endpoint of this user, and what it answered.
  app.get('/webhooks/:email', async (c) => {
    const email = c.req.param('email')
    if (!isEmail(email) || !(await users.get(email))) return c.notFound()
    const historyAt = async (endpoint: string) => {
      const history = await webhooks.job(hookId(endpoint, email)).history()
      const outcomes = history?.attempts.map(({ outcome }) => outcome)
      return { endpoint, outcomes, log: history?.logs.map(({ message }) => message) }
    }
    return c.json(await Promise.all(ENDPOINTS.map(historyAt)))
  })

  app.post('/password-resets', async (c) => {
    const { email } = await userIn(c)
    if (!(await users.get(email))) return c.notFound()
    const { id } = await mail.add(
      { to: email, subject: 'Reset your password' },
      { priority: URGENT, expiresIn: RESET_MS },
    )
    return c.json({ id }, 202)
  })

  app.post('/newsletters', async (c) => {
    const subject = textOf((await bodyOf(c)).subject, 'subject')
    const letters = (await users.emails()).map((to) => ({ to, subject }))
    // With these ids, a request that is sent twice mails no one twice.
    const id = ({ to }: { to: string }): string => `news ${digestOf(subject)} ${to}`
    return c.json({ recipients: (await mail.addMany(letters, { priority: BULK, id })).length }, 202)
  })

  app.post('/imports', async (c) => {
    const { emails } = await bodyOf(c)
    if (!Array.isArray(emails)) return c.text('emails must be an array', 400)
    const id = digestOf(JSON.stringify(emails))
    const after = await parts.addMany(partsOf(emails.map(String)), { id: (_, n) => `${id} ${n}` })
    await summaries.add(null, { id, after, mode: 'tolerant' })
    return c.json({ id }, 202)
  })

  app.post('/exports', async (c) => c.json({ id: (await exports.add(null)).id }, 202))
  app.delete('/exports/:id{[\\w-]{1,64}}', async (c) =>
    c.json({ cancelled: await exports.job(c.req.param('id')).cancel('The user cancelled it') }),
  )
  app.get('/exports/:id{[\\w-]{1,64}}/users.csv', async (c) => {
    const csv = await files.get(c.req.param('id'))
    return csv ? c.body(csv, 200, { 'content-type': 'text/csv; charset=utf-8' }) : c.notFound()
  })

  const watched = { exports, imports: summaries, 'password-resets': mail }
  // Server-sent events: the job's status now, at each change, and at its end.
  app.get('/:kind{exports|imports|password-resets}/:id{[\\w-]{1,64}}', async (c) => {
    const job = watched[c.req.param('kind') as keyof typeof watched].job(c.req.param('id'))
    if (!(await job.status())) return c.notFound()
    return streamSSE(c, async (stream) => {
      const { signal } = c.req.raw
      try {
        for await (const { state, progress, result, error } of job.watch({ signal })) {
          await stream.writeSSE({
            data: JSON.stringify({ state, progress, result, error: error?.message }),
          })
        }
      } catch (error) {
        if (!signal.aborted) throw error
      }
    })
  })

  app.get('/reports', async (c) => c.json(await reports.schedules()))
  app.post('/reports', async (c) => c.json({ id: (await reports.add(null)).id }, 202))

  return app
}

function reminderId(email: string): string {
  return `reminder ${email}`
}

function hookId(endpoint: string, email: string): string {
  return `${endpoint} ${email}`
}

function refuse(message: string): never {
  throw new HTTPException(400, { message })
}

async function bodyOf(c: Context): Promise<Record<string, unknown>> {
  return (await c.req.json().catch(() => undefined)) ?? refuse('The body must be a JSON object')
}

function textOf(value: unknown, name: string): string {
  const valid = typeof value === 'string' && /^\P{Cc}{0,200}$/u.test(value)
  return valid ? value : refuse(`${name} must be one line of at most 200 characters`)
}

async function userIn(c: Context): Promise<User> {
  const { email, name = '' } = await bodyOf(c)
  if (!isEmail(email)) refuse('email must be an address of at most 60 characters')
  return { email, name: textOf(name, 'name') }
}

function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 20)
}
