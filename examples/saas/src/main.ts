import { once } from 'node:events'
import { mkdirSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { parseArgs } from 'node:util'
import { getRequestListener } from '@hono/node-server'
import { serveAdmin } from '@pool/admin'
import type { Hono } from 'hono'
import { openQueues } from './queues.js'
import { createReceiver } from './receiver.js'
import { openService } from './service.js'
import { createWeb } from './web.js'
import { startWorkers } from './workers.js'

const usage = 'Usage: node examples/saas [postgres://…] [--port 3000] [--dir .pool/saas]'

async function listen(app: Hono, port: number): Promise<{ server: Server; url: string }> {
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }))
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      port: { type: 'string', default: '3000' },
      dir: { type: 'string', default: '.pool/saas' },
    },
  })
  const [database, ...more] = positionals
  const wrongUrl = database !== undefined && !/^postgres(ql)?:\/\//.test(database)
  if (wrongUrl || more.length > 0 || !/^\d+$/.test(values.port)) throw new Error(usage)
  const signalled = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])

  mkdirSync(values.dir, { recursive: true })
  const receiver = await listen(createReceiver(values.dir), 0)
  const config = { directory: values.dir, database, receiver: receiver.url }
  const service = await openService(config)
  const queues = await openQueues(service.manager)
  const web = await listen(createWeb(service, queues), Number(values.port))
  const admin = await serveAdmin({ manager: service.manager })
  const stopWorkers = startWorkers(2, config)
  console.log(`Service: ${web.url}\nDashboard: ${admin.url}`)

  await signalled
  web.server.close().closeAllConnections()
  await admin.close()
  await Promise.all([stopWorkers(), service.close()])
  receiver.server.close().closeAllConnections()
}

main().catch((error: Error) => {
  console.error(error.message || error)
  process.exit(1)
})
