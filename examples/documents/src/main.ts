import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { CancelledError, QueueManager } from '@pool/managed'
import { documents, modelCalls } from './pipeline.js'
import { sampleDocument } from './stand-in/documents.js'
import { StandInModel } from './stand-in/model.js'
import { serveModel } from './stand-in/server.js'
import { Supervisor } from './supervisor.js'

/** The largest come first, and still do not hold up the smallest. */
const SAMPLES = [
  sampleDocument('initech', 3000),
  sampleDocument('acme', 600),
  sampleDocument('globex', 30),
]

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { crash: { type: 'boolean', default: false } } })

  const dataDir = mkdtempSync(join(tmpdir(), 'documents-'))
  process.on('exit', () => rmSync(dataDir, { recursive: true, force: true, maxRetries: 3 }))
  process.on('SIGINT', () => process.exit(130))

  const manager = new QueueManager({ settings: { queue: { dataDir } } })
  const queue = manager.queue(documents)
  const model = new StandInModel(() => performance.now())
  const calls = new Map<string, number>()
  const { server, url } = await serveModel(model, (tenant) => {
    const count = (calls.get(tenant) ?? 0) + 1
    calls.set(tenant, count)
    if (tenant === 'initech' && count === 10) queue.job(tenant).cancel().catch(console.error)
    if (tenant === 'acme' && count === 60 && values.crash) supervisor.crash()
  })
  const supervisor = new Supervisor({ dataDir, model: url })

  const jobs = await queue.addMany(SAMPLES, { id: ({ tenant }) => tenant })
  const reports = jobs.map(async (job) => {
    try {
      const { vectors, summary } = await job.result()
      console.log(`${job.id}: ${vectors.length} parts, "${summary}"`)
    } catch (error) {
      if (!(error instanceof CancelledError)) throw error
      console.log(`${job.id}: cancelled`)
    }
  })
  await Promise.all(reports)

  const { waiting } = await manager.queue(modelCalls).stats()
  const spent = SAMPLES.map(({ tenant }) => `${tenant} ${model.tokensSpentBy(tenant)}`)
  console.log(`Tokens: ${spent.join(', ')}.`)
  console.log(
    `Calls refused: ${model.refused}. Repeated: ${model.repeats}. Still waiting: ${waiting}.`,
  )

  await Promise.all([supervisor.stop(), manager.shutdown()])
  server.close().closeAllConnections()
}

main().catch((error: Error) => {
  console.error(error.message || error)
  process.exit(1)
})
