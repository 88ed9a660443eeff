import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { getRequestListener } from '@hono/node-server'
import { serveAdmin } from '@pool/admin'
import type { Hono } from 'hono'
import { openQueues } from './queues.js'
import { createReceiver } from './receiver.js'
import { openService } from './service.js'
import { createWeb } from './web.js'
import { startWorkers } from './workers.js'

const usage =
  'Usage: node examples/saas [postgres://…] [--port 3000] [--dashboard-port 3001] [--dir .pool/saas]'

async function listen(app: Hono, port: number): Promise<{ server: Server; url: string }> {
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }))
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` }
}

/** Kept in a file that only this user can read, so that an open dashboard outlives a restart. */
function dashboardToken(directory: string): string {
  const path = join(directory, 'dashboard-token')
  if (!existsSync(path)) writeFileSync(path, randomUUID(), { mode: 0o600 })
  return readFileSync(path, 'utf8')
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      port: { type: 'string', default: '3000' },
      'dashboard-port': { type: 'string' },
      dir: { type: 'string', default: '.pool/saas' },
    },
  })
  const [database, ...more] = positionals
  const wrongUrl = database !== undefined && !/^postgres(ql)?:\/\//.test(database)
  const port = Number(values.port)
  // Beside the service, unless that takes any free port.
  const dashboardPort = values['dashboard-port'] ?? String(port && port + 1)
  const wrongPort = ![values.port, dashboardPort].every((text) => /^\d+$/.test(text))
  if (wrongUrl || wrongPort || more.length > 0) throw new Error(usage)
  const signalled = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])

  mkdirSync(values.dir, { recursive: true })
  const receiver = await listen(createReceiver(values.dir), 0)
  const config = { directory: values.dir, database, receiver: receiver.url }
  const service = await openService(config)
  const queues = await openQueues(service.manager)
  const web = await listen(createWeb(service, queues), port)
  const token = dashboardToken(values.dir)
  const admin = await serveAdmin({ manager: service.manager, port: Number(dashboardPort), token })
  const stopWorkers = startWorkers(2, config)
  console.log(`Service: ${web.url}\nDashboard: ${admin.url}/#token=${token}`)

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
