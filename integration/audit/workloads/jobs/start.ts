import { ClosedError, type JobStatus } from '@pool/managed'
import { steadyNow } from '../../processes/clock.js'
import type { Session } from '../../processes/protocol.js'
import type { Random } from '../../random.js'
import { itemOf } from '../items.js'
import { asTarget, list, untilAtRest } from '../job-queues.js'
import { isOutage, throughOutages } from '../outages.js'
import { type Load, sessionOf } from '../session.js'
import type { SessionContext } from '../workload.js'
import { flowOf } from './flows.js'
import { CANCELLED, outcomeOf } from './observations.js'
import { type Jobs, SCHEDULE, Service } from './service.js'

export function start(context: SessionContext): Session {
  const service = new Service(context)
  let flows = 0

  /** Adds a flow with no root, and cancels one of its parts as that waits, runs or ends. */
  async function addAndCancel(random: Random): Promise<void> {
    try {
      const part = random.pick(await service.addFlow(flowOf(`${context.seed}/direct-${flows++}`)))
      await random.pause(30)
      service.observe({ kind: 'cancelling', id: part.id, at: steadyNow() })
      if (await part.cancel()) service.observe({ kind: 'ended', id: part.id, outcome: CANCELLED })
    } catch (error) {
      if (!(error instanceof ClosedError || isOutage(error))) throw error
    }
  }

  const opened = service.queues.then(
    async ({ roots, parts, summaries, ticks }): Promise<Load[]> => {
      await throughOutages(() => ticks.schedule('second', itemOf('tick@200@0'), SCHEDULE))
      const idle = { loops: 0, push: async () => {} }
      return [
        {
          queue: asTarget(roots),
          loops: 1,
          push: (producer, random) =>
            producer.pushOrTransact([300], random.oneIn(5) ? random.below(300) : 0, random),
        },
        { queue: asTarget(parts), loops: 1, push: (_, random) => addAndCancel(random) },
        { queue: asTarget(summaries), ...idle },
        { queue: asTarget(ticks), ...idle },
      ]
    },
  )
  const session = sessionOf(context, service.rootConsumer, opened)
  const everyQueue = async (): Promise<Jobs[]> => Object.values(await service.queues)

  return {
    ...session,
    // A summary may deserve the dead list, so the checks judge each dead job by its cause.
    stats: async () => (await session.stats()).map((stats) => ({ ...stats, dead: 0 })),
    async leftovers() {
      const { ticks } = await service.queues
      await throughOutages(() => ticks.unschedule('second'))
      await untilAtRest(await everyQueue())
      const blocked: string[] = []
      for (const queue of await everyQueue()) {
        for (const state of ['done', 'cancelled', 'dead', 'blocked'] as const) {
          for await (const job of list(queue, state)) {
            if (state === 'blocked') blocked.push(job.id)
            else service.observe({ kind: 'ended', id: job.id, outcome: storedOutcome(job) })
          }
        }
      }
      return { 'left blocked': blocked }
    },
  }
}

function storedOutcome(job: JobStatus<string>): string {
  if (job.state === 'done') return job.result
  return job.state === 'dead' ? outcomeOf(job.error) : CANCELLED
}
