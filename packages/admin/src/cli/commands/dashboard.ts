import { setTimeout as delay } from 'node:timers/promises'
import { serve } from '../../http/serve.js'
import type { CommonFlags } from '../connect.js'
import { Failure } from '../failure.js'
import { onInterrupt } from '../interrupt.js'
import { Stores } from '../stores.js'
import { say, sayJson, warn } from '../terminal.js'

const RESCAN_INTERVAL = 3000

interface DashboardFlags extends CommonFlags {
  host: string
  port: number
  readOnly?: boolean
  origin?: string[]
}

export async function dashboard(flags: DashboardFlags): Promise<void> {
  if (flags.admin !== undefined) {
    throw new Failure(
      'usage',
      'The address that --admin names is a dashboard: open it in a browser.',
    )
  }
  const stores = await Stores.from(flags)
  stores.checkPrefixApplies()
  const { manager } = stores
  const interrupt = new AbortController()
  try {
    let failures = await stores.openAll()
    // A store that is down may come back, and an operator needs the page most just then.
    const mistake = failures.find(({ kind }) => kind !== 'unavailable')
    if (mistake && manager.queues.size === 0) throw mistake
    const { host, port, readOnly, origin: origins } = flags
    const token = flags.token === '' ? undefined : flags.token
    const faults = (): string[] => failures.map(({ message }) => message)
    const server = await serve({ manager, host, port, token, readOnly, origins }, faults).catch(
      explain,
    )
    onInterrupt(() => interrupt.abort())
    if (flags.json) sayJson({ url: server.url })
    else say(`The dashboard is at ${server.url}`)
    for (const { message } of failures) warn(message)
    // Applications make new queues, and a store that was down may come back.
    while (await delay(RESCAN_INTERVAL, true, interrupt).catch(() => false)) {
      failures = await stores.openAll().catch((error: unknown) => [Failure.from(error)])
    }
    await server.close()
  } finally {
    await manager.shutdown()
  }
}

function explain(error: NodeJS.ErrnoException): never {
  const advice = error.syscall
    ? 'Choose another --port or --host.'
    : 'Give a token in POOL_ADMIN_TOKEN, or with --token.'
  throw new Failure('usage', `Cannot serve the dashboard: ${error.message}.`, advice)
}
