import { NO_GROUP, type QueueDriver } from '../../drivers/contract/queue.js'
import { binds } from '../../settings/limits.js'
import type { Leases } from './leases.js'
import type { Outage } from './outage.js'
import type { Outbox, Outgoing } from './outbox.js'

/** The longest delay that `setTimeout` takes. */
const LONGEST_TIMER = 2 ** 31 - 1

/** A batch that a shutdown has stopped waiting for. */
export interface Abandoned extends Outgoing {
  /** Resolves once its handler has really settled. */
  readonly handled: Promise<void>
}

/**
 * Gives the batches of a shutdown's timeout back to the store. Their handlers may still run, so one
 * that holds a place under a limit or in an order keeps it, until its handler or its lease ends.
 */
export class Handover {
  readonly #driver: QueueDriver
  readonly #leases: Leases
  readonly #outbox: Outbox
  readonly #outage: Outage
  readonly #deciding: Promise<void>[] = []
  readonly #kept = new Set<Promise<void>>()

  constructor(driver: QueueDriver, leases: Leases, outbox: Outbox, outage: Outage) {
    this.#driver = driver
    this.#leases = leases
    this.#outbox = outbox
    this.#outage = outage
  }

  /** Resolves once no batch keeps its place any more. Undefined if none does now. */
  get placesFreed(): Promise<unknown> | undefined {
    return this.#kept.size > 0 ? Promise.all(this.#kept) : undefined
  }

  /** Each goes to the front of its lane, so give the last one first. */
  begin(batches: readonly Abandoned[]): void {
    if (batches.length > 0) this.#deciding.push(this.#decide(batches))
  }

  /** Resolves once each batch is on its way back, or the store knows that it keeps its place. */
  async decided(): Promise<void> {
    await Promise.all(this.#deciding)
  }

  async #decide(batches: readonly Abandoned[]): Promise<void> {
    const running = new Set(batches)
    for (const batch of batches) void batch.handled.then(() => running.delete(batch))
    const groups = new Set(batches.map(groupOf))
    // Only the store knows the limits: another process, or the operator, may have set them.
    const limited = await limitedAmong(this.#driver, groups).catch((error) => {
      this.#outage.report(error)
      return groups
    })
    const keeping = new Set([...running].filter((batch) => limited.has(groupOf(batch))))
    for (const batch of batches) {
      if (keeping.has(batch)) this.#keep(batch)
      else this.#outbox.send(batch)
    }
    const leases = new Set([...keeping].map(({ lease }) => lease))
    await Promise.all([...leases].map((lease) => this.#leases.excuse(lease)))
  }

  #keep(batch: Abandoned): void {
    const kept = new Promise<void>((resolve) => {
      // A handler that is still at work keeps the process alive by itself.
      const leaseEnd = setTimeout(resolve, Math.min(batch.lease.time, LONGEST_TIMER)).unref()
      void batch.handled.then(() => {
        clearTimeout(leaseEnd)
        if (this.#kept.has(kept)) this.#outbox.send(batch)
        resolve()
      })
    }).then(() => void this.#kept.delete(kept))
    this.#kept.add(kept)
  }
}

function groupOf({ outcomes }: Outgoing): string {
  return outcomes[0]?.record.group ?? NO_GROUP
}

/** Those of `groups` whose running batches count toward a `maxWorkers`, or hold up an order. */
async function limitedAmong(driver: QueueDriver, groups: Set<string>): Promise<Set<string>> {
  const [{ options, overrides }, ...pages] = await Promise.all([
    driver.fleet(),
    ...[...groups].map((only) => driver.groups({ limit: 1, only })),
  ])
  const { fleet, perGroup } = options
  if (perGroup?.ordered || binds(overrides?.maxWorkers ?? fleet?.maxWorkers)) return groups
  const limited = pages
    .flatMap(({ entries }) => entries)
    .filter((state) => binds(state.overrides?.maxWorkers ?? perGroup?.maxWorkers))
  return new Set(limited.map(({ group }) => group))
}
