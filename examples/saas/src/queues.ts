import { defineJob, type JobDefinition, type QueueManager } from '@pool/managed'
import type { Summary } from './work/import.js'
import type { Webhook } from './work/webhooks.js'

export interface Mail {
  to: string
  subject: string
}

// The web process and the workers share these, so an add and its handler agree on the types.

// The rate is the mail service's, so it holds over all processes.
export const mail = defineJob<Mail, void>('mail', { fleet: { rate: { limit: 20, interval: 200 } } })

export const webhooks = defineJob<Webhook, void>('webhooks', {
  group: (hook) => hook.endpoint,
  perGroup: { ordered: true },
  timeout: 10_000,
  retryDelay: (attempt) => Math.min(60_000, 100 * 2 ** attempt),
})

export const csvExports = defineJob<null, { rows: number }>('exports', { fleet: { maxWorkers: 2 } })
export const parts = defineJob<string[], number>('import-parts')
export const summaries = defineJob<null, Summary>('import-summaries')
export const reports = defineJob<null, void>('reports')

// One user is never indexed twice at once, and an edit during a run leads to one run more.
export const reindex = defineJob<string, void>('reindex', { key: (email) => email })

/** Opens every queue with no handler, to add to it and to show it on the dashboard. */
export async function openQueues(manager: QueueManager) {
  const open = <T, R>(job: JobDefinition<T, R>) => manager.createJobQueue(job)
  return {
    mail: await open(mail),
    webhooks: await open(webhooks),
    exports: await open(csvExports),
    parts: await open(parts),
    summaries: await open(summaries),
    reports: await open(reports),
    reindex: await open(reindex),
  }
}

export type Queues = Awaited<ReturnType<typeof openQueues>>
