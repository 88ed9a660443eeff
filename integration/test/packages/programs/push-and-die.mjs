import { writeSync } from 'node:fs'
import { openQueue } from 'pool/managed'

const queue = await openQueue('mail', undefined, { dataDir: '../queues' })
await queue.pushMany([{ to: 'a' }, { to: 'b' }])
writeSync(1, 'pushed')
process.kill(process.pid, 'SIGKILL')
