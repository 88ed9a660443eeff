// The public `Store` of a built-in driver. Our own queues go past it to the driver, so it serves
// those who call a store themselves, or wrap it.
import type { Admission, Driver, QueueDriver, Settlement } from '../drivers/contract/queue.js'
import type { AddResult, Claim, ClaimOptions, Outcome, QueueStore, Store } from './store.js'

// Not a symbol on the store: that would survive `{ ...store, open }`, and bypass the wrapper.
const builtIn = new WeakMap<Store, { readonly driver: Driver; readonly open: Store['open'] }>()

const ADD_RESULTS: Record<Admission, AddResult> = {
  added: 'added',
  replaced: 'added',
  duplicate: 'duplicate',
  full: 'full',
  groupFull: 'full',
  // Only a record with a priority is told this, and a `Store` has none.
  unordered: 'full',
  // Nor this, since the records of a `Store` pass under either keying.
  keyless: 'full',
}

/** Makes the public face of a driver. */
export function storeFromDriver(driver: Driver): Store {
  const store: Store = {
    type: driver.type,
    open: async (name, { unique }) => queueStoreOf(await driver.open(name, { unique })),
    list: () => driver.list(),
  }
  builtIn.set(store, { driver, open: store.open })
  return store
}

/** The driver behind a store of ours, unless someone has wrapped the store or replaced its `open`. */
export function builtInDriver(store: Store): Driver | undefined {
  const found = builtIn.get(store)
  return found && found.open === store.open ? found.driver : undefined
}

function queueStoreOf(queue: QueueDriver): QueueStore {
  let ordered = false

  async function claim({ max, leaseTime, token }: ClaimOptions): Promise<Claim> {
    // A caller that knows nothing of order may hand back one record of a batch, and finish the next.
    const batchSize = ordered ? 1 : max
    const reply = await queue.claim({ token, leaseTime, batches: 1, batchSize, max })
    ordered = reply.ordered
    const [batch] = reply.batches
    const leased = batch?.records ?? []
    const records = batch?.tooCostly ? [] : ordered ? leased.slice(0, 1) : leased
    const refused = leased.slice(records.length).map((record): Settlement => {
      const { history } = record
      if (!batch?.tooCostly) return { kind: 'release', record, history, refund: true }
      const message = `The item costs ${record.cost}, more than a costRate of its queue ever allows`
      return { kind: 'dead', record, history, error: { name: 'RangeError', message } }
    })
    if (refused.length > 0) await queue.settle(token, refused)
    // To a `Store`'s caller, what waits may start. Held records would have it claim without end.
    const waiting = reply.startable > 0 || refused.length > 0 ? Math.max(1, reply.waiting) : 0
    return { records, waiting, nextDue: reply.nextDue }
  }

  function settlementOf(outcome: Outcome): Settlement {
    if (outcome.kind !== 'retry') return outcome
    return { ...outcome, kind: ordered ? 'release' : 'retry', counted: 'retried' }
  }

  return {
    async add(records, options) {
      const plain = records.map(({ body, key, delay }) => ({
        body,
        key,
        delay,
        keyedBy: 'key' as const,
      }))
      return (await queue.add(plain, options)).map((admission) => ADD_RESULTS[admission])
    },
    claim,
    renew: async (token, leaseTime) => (await queue.renew(token, leaseTime)).held,
    settle: async (token, outcomes) => void (await queue.settle(token, outcomes.map(settlementOf))),
    has: (key) => queue.has(key),
    async counts() {
      const { waiting, delayed, active, dead } = await queue.counts()
      return { waiting, delayed, active, dead }
    },
    clear: () => queue.clear(),
    async listDead(page) {
      const entries = await queue.listDead(page)
      return entries.map(({ id, body, error, attempts, failedAt }) => {
        return { id, body, error, attempts, failedAt }
      })
    },
    retryDead: (ids) => queue.retryDead(ids),
    clearDead: (ids) => queue.clearDead(ids),
    watch: (listener) =>
      queue.watch((hint) => {
        if (hint === 'work' || hint === 'room' || hint === 'idle') listener(hint)
      }),
    close: () => queue.close(),
  }
}
