import { availableParallelism } from 'node:os'
import { parseArgs } from 'node:util'
import { compressDirectory } from './compress-directory.js'

const usage = 'Usage: node examples/compress-files SOURCE TARGET [--threads N]'

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { threads: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
  })
  if (values.help) return console.log(usage)
  const [source, target] = positionals
  if (!source || !target || positionals.length > 2) throw new Error(usage)
  const threads = Number(values.threads ?? availableParallelism())

  const start = performance.now()
  const totals = await compressDirectory(source, target, threads, (path, error) => {
    console.error(`Cannot compress ${path}: ${error.message}`)
    process.exitCode = 1
  })
  const seconds = ((performance.now() - start) / 1000).toFixed(1)
  const bytes = (count: number): string => count.toLocaleString('en-US')
  const sizes = `${bytes(totals.original)} bytes to ${bytes(totals.compressed)}`
  console.log(`Compressed ${totals.files} files, ${sizes}, in ${seconds} s (threads: ${threads})`)
}

main().catch((error: Error) => {
  console.error(error.message)
  process.exitCode = 2
})
