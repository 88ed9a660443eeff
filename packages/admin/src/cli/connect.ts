import { isToken } from '../http/guards.js'
import { createAdminHandler } from '../http/handler.js'
import type { FleetView, QueueView } from '../shared/wire.js'
import { Client } from './client.js'
import { Failure, noSuchQueue, quote } from './failure.js'
import { type StoreFlags, Stores } from './stores.js'
import { note } from './terminal.js'

/** The options that every command has. */
export interface CommonFlags extends StoreFlags {
  admin?: string
  /** False under `--no-token`. */
  token?: string | false
  json?: boolean
}

/** The options of a command that can be narrowed to one group. */
export interface GroupFlags extends CommonFlags {
  group?: string
}

/** A queue or its group, as a sentence names it. */
export function subjectOf(name: string, group: string | undefined): string {
  return group === undefined ? quote(name) : `the group ${quote(group)} of ${quote(name)}`
}

/** What the store knows of a queue's fleet, or the reason why it knows nothing. */
export function fleetOrFail({ name, status, reason, fleet }: QueueView): FleetView {
  if (fleet) return fleet
  if (status === 'down') throw new Failure('unavailable', reason)
  throw new Failure('refused', `The store of ${quote(name)} keeps no controls.`)
}

/** How a command that may create its queue would have it. */
export interface Creation {
  create?: boolean
  unique?: boolean
}

/** Runs `use` on every queue that can be reached, and gives it the failures of the other stores. */
export function withAllQueues(
  flags: CommonFlags,
  use: (queues: QueueView[], failures: Failure[]) => void,
): Promise<void> {
  return connect(flags, async (client, stores) => {
    stores?.checkPrefixApplies()
    const failures = (await stores?.openAll()) ?? []
    use(await client.queues(), failures)
  })
}

/** Runs `use` on the queue of that name. */
export function withQueue(
  name: string,
  flags: CommonFlags,
  use: (client: Client, queue: QueueView) => Promise<void>,
  creation?: Creation,
): Promise<void> {
  return connect(flags, async (client, stores) => {
    if (stores) await openNamed(stores, name, creation)
    const queue = await client.find(name)
    if (creation?.unique && !queue.unique) {
      throw new Failure(
        'usage',
        `${quote(name)} is a ${queue.jobs ? 'job' : 'simple'} queue, so --unique cannot apply.`,
      )
    }
    await use(client, queue)
  })
}

async function connect(
  flags: CommonFlags,
  use: (client: Client, stores?: Stores) => Promise<void>,
): Promise<void> {
  if (flags.admin !== undefined) {
    if (flags.capacity !== undefined) {
      throw new Failure('usage', "--capacity cannot change that of an application's queue.")
    }
    return use(remoteClient(flags.admin, flags.token || undefined))
  }
  const stores = await Stores.from(flags)
  try {
    const handler = createAdminHandler({ manager: stores.manager, authorize: () => true })
    await use(new Client('http://localhost', handler), stores)
  } finally {
    await stores.manager.shutdown()
  }
}

function remoteClient(address: string, given: string | undefined): Client {
  const text = address.includes('://') ? address : `http://${address}`
  const url = URL.canParse(text) ? new URL(text) : undefined
  // The address is not repeated, since a wrong one may be a store's URL with its password.
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new Failure('usage', '--admin must be an http or https URL with no password in it.')
  }
  // The address is that of this very dashboard, while the environment may hold another's token.
  const token = new URLSearchParams(url.hash.slice(1)).get('token') ?? given
  if (token !== undefined && !isToken(token)) {
    throw new Failure('usage', 'The token must be printable ASCII, with no space at either end.')
  }
  return new Client(url.origin + url.pathname.replace(/\/+$/, ''), fetch, token)
}

async function openNamed(stores: Stores, name: string, creation?: Creation): Promise<void> {
  stores.checkPrefixApplies(name)
  const known = await stores.beside(name)
  stores.checkReachable(name, { mayBeNew: creation !== undefined })
  const existing = known.find((queue) => queue.name === name)
  if (existing) return stores.open(existing)

  // Beside other queues, an unknown name is most likely a slip, and no one would read its items.
  const names = known.map((queue) => queue.name)
  if (!creation) throw noSuchQueue(name, names)
  if (!creation.create && names.length > 0)
    throw noSuchQueue(name, names, 'To make it, add --create.')
  await stores.open({ name, unique: creation.unique ?? false })
  note(`Created the ${creation.unique ? 'unique' : 'simple'} queue ${quote(name)}.`)
}
