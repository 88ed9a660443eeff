// A producer or a consumer. The audit forks this, and kills it.
import { Journal } from '../journal.js'
import { Random } from '../random.js'
import { WORKLOADS } from '../workloads/index.js'
import { setClock } from './clock.js'
import { combine } from './combine.js'
import { computing } from './computing.js'
import { createOwnClient } from './own-client.js'
import { Pace } from './pace.js'
import type { ChildConfig, Request, Requests } from './protocol.js'

const config = JSON.parse(process.argv[2] ?? '') as ChildConfig
const pace = new Pace()
const client = config.ownClient && createOwnClient(config.ownClient)
const seed = `${config.seed}/${config.name}`
const context = {
  role: config.role,
  seed,
  settings: { ...config.settings, ...client?.options },
  database: client && 'pgPool' in client.options ? client.options.pgPool : undefined,
  journal: new Journal(config.journal),
  pace,
}
const sessions = config.workloads.map((name) => WORKLOADS[name].start(context))
const session = combine(sessions, new Random(seed))

const requests: Requests = {
  ...session,
  ...computing(context.settings, context.journal),
  hello() {},
  burst: (duration) => pace.burst(duration),
  setClock,
  async shutdown() {
    await session.shutdown()
    await client?.close()
    // From here on, only something that the queues left behind could keep the process alive.
    process.channel?.unref()
  },
}

process.on('message', async ([request, argument]: [Request, never]) => {
  process.send?.([request, await requests[request](argument)])
})
process.on('disconnect', () => process.exit(1))
