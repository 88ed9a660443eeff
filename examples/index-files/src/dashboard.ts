import { once } from 'node:events'
import { serveAdmin } from '@pool/admin'
import type { QueueManager } from '@pool/managed'

/** Shows the queue before, during and after `work`, which may be over in a second. */
export async function withDashboard(
  manager: QueueManager,
  signal: AbortSignal,
  work: () => Promise<void>,
): Promise<void> {
  const admin = await serveAdmin({ manager, port: 0 })
  try {
    console.log(`Dashboard: ${admin.url}`)
    if (process.stdin.isTTY) {
      console.log('Open it, then press Enter to start.')
      await once(process.stdin, 'data', { signal }).finally(() => process.stdin.pause())
    }
    await work()
    console.log('The dashboard stays up until Ctrl-C.')
    if (!signal.aborted) await once(signal, 'abort')
  } finally {
    await admin.close()
  }
}
