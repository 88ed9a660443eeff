import { once } from 'node:events'
import { type OutgoingHttpHeaders, request } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { isLoopback } from '../../src/http/guards.js'
import { createAdminHandler, serveAdmin } from '../../src/index.js'
import { newManager, PATIENTLY } from '../support/queues.js'

async function serve(options = {}) {
  const manager = newManager()
  const queue = await manager.createSimpleQueue('mail', undefined, {
    capacity: 1,
    pushTimeout: 1e6,
  })
  const server = await serveAdmin({ manager, token: false, ...options })
  onTestFinished(server.close)
  return { ...server, manager, queue }
}

/** fetch will not send a Host of our choosing. */
async function statusWith(url: string, headers: OutgoingHttpHeaders) {
  const [response] = await once(request(`${url}/api/queues`, { headers }).end(), 'response')
  response.resume()
  return response.statusCode
}

test('it listens on loopback, and close frees the port and leaves the queues', async () => {
  const { url, close, manager, queue } = await serve()
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/)
  expect(await (await fetch(`${url}/api/queues`)).json()).toMatchObject([{ name: 'mail' }])
  const port = Number(new URL(url).port)
  await expect(serveAdmin({ manager, port })).rejects.toMatchObject({ code: 'EADDRINUSE' })
  await Promise.all([close(), close()])
  await using again = await serveAdmin({ manager, port, token: false })
  expect(again.url).toBe(url)
  expect(queue.closed).toBe(false)
})

test.each(['0.0.0.0', '::', ''])(
  'on the host "%s" it will not start without a token',
  async (host) => {
    for (const token of [undefined, false]) {
      await expect(serve({ host, token })).rejects.toThrow(/not loopback, so it needs a token/)
    }
  },
)

test('only names that must mean this machine count as loopback', () => {
  const ours = ['localhost', 'LOCALHOST', '127.0.0.1', '127.8.9.1', '::1', '[::1]']
  const others = ['127.0.0.1.example', 'localhost.example', '128.0.0.1', '0.0.0.0', '::', '']
  expect([...ours, ...others].filter(isLoopback)).toEqual(ours)
})

test.each(['', ' a', 'sécret', 5, null])('the token %j is refused', async (token) => {
  await expect(serve({ token })).rejects.toThrow(/^token must be/)
})

test('with a token it starts on any host, and answers only those who bear it', async () => {
  const { url } = await serve({ host: '0.0.0.0', token: 'open sesame' })
  expect(url).toContain('127.0.0.1')
  const statusOf = (authorization: string) =>
    statusWith(url, { authorization, host: 'queues.example' })
  const given = [
    '',
    'Bearer open',
    'Bearer open sesame!',
    'Basic open sesame',
    'bearer open sesame',
  ]
  expect(await Promise.all(given.map(statusOf))).toEqual([401, 401, 401, 401, 200])
  expect((await fetch(`${url}/metrics?token=open%20sesame`)).status).toBe(401)
})

test.each([
  ['elsewhere.example', 403],
  ['127.0.0.1.elsewhere.example', 403],
  ['elsewhere.example@localhost', 400],
  ['localhost/elsewhere', 400],
  ['localhost:9000', 200],
  ['[::1]', 200],
])('without a token the Host %s gets a %i', async (host, status) => {
  expect(await statusWith((await serve()).url, { host })).toBe(status)
})

test.each([
  ['says its length', (bytes: Buffer) => bytes],
  ['does not', (bytes: Buffer) => new Blob([bytes]).stream()],
])('the sender of a body that is too large, and %s, is told so', async (_, wrap) => {
  const { url } = await serve()
  const init: RequestInit = {
    method: 'POST',
    body: wrap(Buffer.alloc(8 * 2 ** 20)),
    duplex: 'half',
  }
  expect((await fetch(`${url}/api/queues/1/clear`, init)).status).toBe(413)
  expect((await fetch(`${url}/api/queues`)).status).toBe(200)
})

test('a push that waits for room is given up when its sender leaves', async () => {
  const { url, queue } = await serve()
  const pushMany = queue.pushMany.bind(queue)
  let outcome: Promise<number> | undefined
  queue.pushMany = (items, options) => {
    outcome = pushMany(items, options)
    return outcome
  }
  const sender = request(`${url}/api/queues/1/items`, { method: 'POST' }).end('{"items":[1,2]}')
  sender.on('error', () => {})
  await expect.poll(() => queue.size(), PATIENTLY).toBe(1)
  sender.destroy()
  await expect(outcome).rejects.toMatchObject({ name: 'AbortError' })
})

test('by default no local program gets past the metrics without the token in its address', async () => {
  const { url, token, queue } = await serve({ token: undefined })
  const { origin, hash } = new URL(url)
  expect(hash).toMatch(/^#token=[\w-]{32}$/)
  expect(hash).toBe(`#token=${token}`)
  expect((await serve({ token: undefined })).token).not.toBe(token)
  await queue.push(1)
  expect(await statusWith(origin, {})).toBe(401)
  expect((await fetch(`${origin}/api/queues/1/clear`, { method: 'POST' })).status).toBe(401)
  expect(await queue.size()).toBe(1)
  expect(await statusWith(origin, { authorization: `Bearer ${token}` })).toBe(200)
  expect((await fetch(`${origin}/metrics`)).status).toBe(200)
  const foreign = request(`${origin}/metrics`, { headers: { host: 'elsewhere.example' } })
  const [response] = await once(foreign.end(), 'response')
  expect(response.resume().statusCode).toBe(403)
})

test('an unknown option is an error that names the nearest', async () => {
  await expect(serve({ readonly: true })).rejects.toThrow(
    new TypeError('serveAdmin has no option "readonly". Did you mean readOnly?'),
  )
  const options = { manager: newManager(), authorize: () => true, token: 'sesame' }
  expect(() => createAdminHandler(options)).toThrow(/^createAdminHandler has no option "token"/)
})
