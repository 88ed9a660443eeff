// A driver on a user's own `Store`. It has one lane and no controls, and refuses whatever needs more.

import { UnsupportedError } from '../base/errors.js'
import type { ControlChange } from '../drivers/contract/controls.js'
import type { Driver, QueueDriver } from '../drivers/contract/queue.js'
import { builtInDriver } from './from-driver.js'
import type { QueueStore, Store } from './store.js'
import { StoreLeases } from './store-leases.js'

/** The driver to run a store's queues on: its own if it is one of ours, and else an adapter. */
export function driverOf(store: Store): Driver {
  return (
    builtInDriver(store) ?? {
      type: store.type,
      async open(name, { unique = false }) {
        return queueDriverOf(await store.open(name, { unique }), store)
      },
      list: () => store.list(),
    }
  )
}

/** The error for something that the `Store` interface cannot carry. */
export function unsupportedByStore(feature: string): UnsupportedError {
  return new UnsupportedError(
    `${feature} needs a built-in store. A Store of your own, or a wrapper of one of ours, does not support it`,
  )
}

function queueDriverOf(queue: QueueStore, place: Store): QueueDriver {
  const leases = new StoreLeases(queue)
  const refuse = (feature: string): Promise<never> => Promise.reject(unsupportedByStore(feature))
  return {
    place,
    add(records, options) {
      if (records.some(({ group }) => group)) return refuse('group')
      if (records.some(({ priority }) => priority)) return refuse('priority')
      return queue.add(
        records.map(({ body, key, delay }) => ({ body, key, delay })),
        options,
      )
    },
    claim: (request) => leases.claim(request),
    renew: (token, leaseTime) => leases.renew(token, leaseTime),
    settle: (token, outcomes) => leases.settle(token, outcomes),
    has: (key) => queue.has(key),
    async counts() {
      const { waiting, delayed, active, dead } = await queue.counts()
      return { waiting, delayed, active, dead, nextDelayed: delayed > 0 ? 0 : undefined }
    },
    clear: (group) => (group === undefined ? queue.clear() : refuse("A group's clear")),
    scan: () => refuse('fleet.items'),
    listDead: ({ offset, limit, group }) =>
      group === undefined ? queue.listDead({ offset, limit }) : refuse("A group's dead items"),
    retryDead: (ids) => queue.retryDead(ids),
    clearDead: (ids) => queue.clearDead(ids),
    control(change) {
      const feature = featureOf(change)
      return feature ? refuse(feature) : Promise.resolve()
    },
    fleet: () => refuse('fleet.status'),
    groups: () => refuse('fleet.groups'),
    heartbeat: async () => {},
    heartbeats: async () => [],
    watch: (listener) => queue.watch(listener),
    close: () => queue.close(),
  }
}

/** What the user asked for, unless the change only removes options, of which there are none. */
function featureOf(change: ControlChange): string | undefined {
  if (change.kind === 'options') return Object.entries(change.options).find(([, set]) => set)?.[0]
  return `fleet.${change.kind === 'overrides' ? 'setLimits' : change.kind}`
}
