import { once } from 'node:events'
import { startHandlers } from './handlers.js'
import { type Config, openService } from './service.js'

// Ctrl-C reaches every process. This one stops when the web process lets it go, or dies.
process.on('SIGINT', () => {})

const service = await openService(JSON.parse(process.env.SAAS_CONFIG as string) as Config)
await startHandlers(service)
console.log(`Worker ${process.pid} is ready`)
if (process.connected) await once(process, 'disconnect')
await service.close()
