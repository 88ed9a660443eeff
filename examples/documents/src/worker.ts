import { once } from 'node:events'
import { QueueManager } from '@pool/managed'
import type { Config } from './config.js'
import { modelAt } from './model.js'
import { startWorkers } from './pipeline.js'

const { dataDir, model } = JSON.parse(process.env.DOCUMENTS_CONFIG as string) as Config
const manager = new QueueManager({ settings: { queue: { dataDir } } })
await startWorkers(manager, modelAt(model))

if (process.connected) await once(process, 'disconnect')
await manager.shutdown()
