import { parseArgs } from 'node:util'
import { checkCount } from '@pool/core/extend'
import { crawl } from './crawl.js'
import { webUrl } from './fetch-page.js'

const usage =
  'Usage: node examples/crawler URL... [--limit 16] [--per-host 2] [--max-pages 1000] [--timeout 10000]'

function startPage(text: string): URL {
  const url = webUrl(text)
  if (!url) throw new Error(`${text} is not an http:// or https:// address`)
  return url
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      limit: { type: 'string', default: '16' },
      'per-host': { type: 'string', default: '2' },
      'max-pages': { type: 'string', default: '1000' },
      timeout: { type: 'string', default: '10000' },
    },
  })
  if (positionals.length === 0) throw new Error(usage)
  const count = (name: keyof typeof values): number => checkCount(`--${name}`, Number(values[name]))

  const stop = new AbortController()
  process.once('SIGINT', () => stop.abort())

  await crawl(positionals.map(startPage), {
    limit: count('limit'),
    perHost: count('per-host'),
    maxPages: count('max-pages'),
    timeout: count('timeout'),
    signal: stop.signal,
    onPage(url, status) {
      console.log(status, url.href)
      if (status >= 400) process.exitCode = 1
    },
    onFailure(url, error) {
      console.error(`Cannot fetch ${url.href}: ${error.cause ?? error}`)
      process.exitCode = 1
    },
  })
  if (stop.signal.aborted) process.exitCode = 130
}

main().catch((error: Error) => {
  console.error(error.message)
  process.exitCode = 2
})
