import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import { OverBudget, type Prompt } from '../model.js'
import type { StandInModel } from './model.js'

/** Serves a model on this machine. `onServed` is called when a call is paid for, and not yet answered. */
export async function serveModel(
  model: StandInModel,
  onServed: (tenant: string) => void,
): Promise<{ server: Server; url: string }> {
  const server = createServer(async (request, response) => {
    try {
      const { prompt, tenant } = (await json(request)) as { prompt: Prompt; tenant: string }
      const answer = await model.answer(prompt, tenant)
      onServed(tenant)
      response.end(JSON.stringify(answer))
    } catch (error) {
      if (error instanceof OverBudget) {
        response.writeHead(429, { 'retry-after': String(Math.ceil(error.retryAfter / 1000)) })
      } else {
        response.writeHead(400)
      }
      response.end((error as Error).message)
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` }
}
