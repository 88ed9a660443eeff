import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { parseArgs } from 'node:util'
import { checkCount } from '@pool/core/extend'
import { createService } from './service.js'

const usage =
  'Usage: node examples/http-service UPSTREAM_URL [--port 8080] [--workers 16] [--max-waiting 500] [--timeout 5000] [--grace 10000]'

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      port: { type: 'string', default: '8080' },
      workers: { type: 'string', default: '16' },
      'max-waiting': { type: 'string', default: '500' },
      timeout: { type: 'string', default: '5000' },
      grace: { type: 'string', default: '10000' },
    },
  })
  const [upstream = ''] = positionals
  if (positionals.length !== 1 || !/^https?:\/\//.test(upstream)) throw new Error(usage)
  const count = (name: keyof typeof values, min = 1): number =>
    checkCount(`--${name}`, Number(values[name]), min)
  const grace = count('grace', 0)

  const { server, stop } = createService({
    upstream: new URL(upstream),
    workers: count('workers'),
    maxWaiting: count('max-waiting'),
    timeout: count('timeout'),
  })
  await once(server.listen(count('port', 0), '127.0.0.1'), 'listening')
  const signalled = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')])
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`)

  await signalled
  const stopping = stop(grace)
  console.log('Stopping')
  await stopping
}

main().catch((error: Error) => {
  console.error(error.message)
  process.exitCode = 1
})
