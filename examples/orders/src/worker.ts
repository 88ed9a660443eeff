import { once } from 'node:events'
import { type Config, connect } from './config.js'
import { fulfilWith, orders } from './fulfil.js'
import { partnersAt } from './partners.js'

const config = JSON.parse(process.env.ORDERS_CONFIG as string) as Config
const { manager, ledger } = await connect(config)
await manager.createJobQueue(orders, fulfilWith(partnersAt(config.partners), ledger))

if (process.connected) await once(process, 'disconnect')
await manager.shutdown()
await ledger.close()
