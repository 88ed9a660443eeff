import type { JobQueue } from '@pool/managed'
import { csvExports, mail, parts, reindex, reports, summaries, webhooks } from './queues.js'
import type { Service } from './service.js'
import { exportUsers } from './work/export.js'
import { importPart, summarize } from './work/import.js'
import { deliver, type Webhook } from './work/webhooks.js'

/** Makes this process a worker of every queue. */
export async function startHandlers(service: Service): Promise<void> {
  const { manager, users, outbox, files, index, receiver } = service

  // The job's id makes a repeat harmless.
  await manager.createJobQueue(mail, (letter, { id }) => outbox.put(id, JSON.stringify(letter)))

  // Its handler uses `hooks`, so it must not run before that is assigned.
  const hooks: JobQueue<Webhook, void> = await manager.createJobQueue(
    webhooks,
    (hook, ctx) => deliver(hook, ctx, receiver, hooks.fleet),
    { autoStart: false },
  )
  hooks.start()

  await manager.createJobQueue(csvExports, (_, ctx) => exportUsers(ctx, users, files))
  await manager.createJobQueue(parts, (emails, ctx) => importPart(emails, ctx, users))
  await manager.createJobQueue(summaries, (_, ctx) => summarize(ctx))
  await manager.createJobQueue(reindex, async (email) => {
    await index.put(email, JSON.stringify(await users.get(email)))
  })

  const nightly = await manager.createJobQueue(reports, async (_, { id }) => {
    const subject = `Nightly report: ${(await users.emails()).length} users`
    await manager.queue(mail).add({ to: 'team@example.com', subject }, { id: `report ${id}` })
  })
  // Every worker declares it, and each night still has one job.
  await nightly.schedule('nightly', null, { cron: '0 2 * * *', timeZone: 'Europe/Berlin' })
}
