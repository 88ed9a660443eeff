import type { TestClock } from '../../base/test-clock.js'
import { storeFromDriver } from '../../custom-store/from-driver.js'
import type { Store } from '../../custom-store/store.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { QueueDriver } from '../../drivers/contract/queue.js'
import { memoryDriver } from '../../drivers/local/memory.js'
import type { Activity } from './activity.js'

/** A store in memory whose time is that of `clock`, and whose every call counts as activity. */
export function testStore(clock: TestClock, activity: Activity): Store {
  const memory = memoryDriver()
  return storeFromDriver({
    ...memory,
    async open(name, options) {
      const queue = await memory.open(name, { ...options, clock: () => clock.now() })
      const jobs = queue.jobs && renewingPatience(queue.jobs, activity)
      return {
        ...observed(neverExpiring(queue), activity),
        jobs: jobs && { ...observed(jobs, activity), testClock: clock },
        testClock: clock,
      }
    },
  })
}

/** Workers renew in real time, so days on the test's clock would otherwise pass for their death. */
function neverExpiring(queue: QueueDriver): QueueDriver {
  return {
    ...queue,
    claim: (request) => queue.claim({ ...request, leaseTime: Infinity }),
    renew: (token, time, isLast) => queue.renew(token, isLast ? time : Infinity, isLast),
    heartbeat: (process, report) => queue.heartbeat(process, report, Infinity),
  }
}

/** A handler that stores a step is not stuck. */
function renewingPatience(jobs: JobDriver, activity: Activity): JobDriver {
  return {
    ...jobs,
    write(write) {
      if (write.lease) activity.renewPatience(write.lease.token)
      return jobs.write(write)
    },
  }
}

function observed<D extends object>(driver: D, activity: Activity): D {
  const entries = Object.entries(driver).map(([name, member]) => {
    if (typeof member !== 'function') return [name, member]
    const call = (...args: unknown[]): unknown => {
      const answer: unknown = member(...args)
      if (answer instanceof Promise) activity.waitFor(answer)
      return answer
    }
    return [name, call]
  })
  return Object.fromEntries(entries) as D
}
