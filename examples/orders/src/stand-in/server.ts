import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import { type Order, type Partners, Refusal } from '../partners.js'

const ROUTES = ['charge', 'refund', 'reserve', 'release'] as const

/** Serves partners on this machine. `onActed` is called when one has acted, and not yet answered. */
export async function servePartners(
  partners: Partners,
  onActed: (route: keyof Partners, body: unknown) => void,
): Promise<{ server: Server; url: string }> {
  const server = createServer(async (request, response) => {
    const route = ROUTES.find((name) => request.url === `/${name}`)
    const idempotencyKey = request.headers['idempotency-key']
    if (!route || typeof idempotencyKey !== 'string') return response.writeHead(400).end()
    try {
      const body = (await json(request)) as Order & string
      const { signal } = new AbortController()
      const answer = await partners[route](body, { idempotencyKey, signal })
      onActed(route, body)
      return response.end(JSON.stringify(answer))
    } catch (error) {
      return response.writeHead(error instanceof Refusal ? 409 : 500).end((error as Error).message)
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` }
}
