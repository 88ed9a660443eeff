import type { Parking } from '../../runtime/policy/retries.js'
import type { StepHolder } from './holder.js'
import { type Entry, LOST, MAIL, NOT_IDLE, ownValue, PARKED } from './stored.js'

/** How many of the steps that a job is parked on its status shows. */
const MAX_SHOWN = 100

/** The terms on which a job parks on these entries. The rest is put with its outcome. */
export function describeParking(
  holder: StepHolder,
  open: readonly Entry[],
  until: number,
  needsArrival: boolean,
): Parking {
  const { id, log, values } = holder
  log.put(PARKED, JSON.stringify(open.slice(0, MAX_SHOWN)))
  // A wake finds an active job, and does nothing. So whoever wakes one also changes one of these.
  const expect = [ownValue(id, NOT_IDLE, values.get(NOT_IDLE))]
  if (needsArrival) expect.push(ownValue(id, MAIL, holder.mailbox.mail))
  if (open.some(({ children }) => children)) expect.push(ownValue(id, LOST, values.get(LOST)))
  // If a failover has lost a launch, nothing would wake the job. Its next run launches again.
  for (const [{ state }, listed] of holder.newLaunches) if (state === 'open') expect.push(listed)
  return {
    state: needsArrival ? 'blocked' : 'delayed',
    delay: until === Infinity ? undefined : Math.max(0, until - holder.now),
    expect,
    error: open.some(({ error }) => error) ? holder.lastError : undefined,
  }
}

/** The handler went on after its job had parked. The next run waits in its worker instead. */
export function wakeAsNotIdle({ id, log, parts, control }: StepHolder): void {
  control.report(
    new TypeError(
      `Job ${JSON.stringify(id)} of queue "${parts.queue}" had parked, but its handler was still at work, so it runs again. Beside an open wait, put other work in a step`,
    ),
  )
  const put = [ownValue(id, NOT_IDLE, log.position)]
  parts.jobs.write({ put, change: { id, kind: 'wake' } }).catch(parts.report)
}
