import type { Job } from '@pool/managed'
import type { Journal } from '../../journal.js'
import type { Plant } from '../../plants.js'
import type { StoreUnderTest } from '../../stores/store.js'
import { itemOf } from '../items.js'
import { Ledger } from './ledger.js'
import { planOf } from './plans.js'
import { PACKED, Shop } from './shop.js'

const PLANTERS: Partial<Record<Plant, (shop: Shop, journal: Journal) => Promise<void>>> = {
  /** An order that is made to forget all that it has done. */
  async restart(shop, journal) {
    const order = await addOrder('restart', shop, journal)
    await order.result()
    await order.restart()
    await order.result()
  },

  /** An order whose parcels' messages are dropped, since others have had their ids. */
  async parked(shop, journal) {
    const order = await addOrder('parked', shop, journal)
    for (const { name } of planOf(order.id).parcels) await order.send('other', name, { id: name })
  },

  /** A child that no order will ever cancel. */
  async orphan(shop) {
    const order = 'orders/planted/orphan'
    await (await shop.queues).parts.add({ name: `${order}#watcher`, order, role: 'watcher' })
  },

  /** Copies of a parcel's message, without its id. */
  async message(shop, journal) {
    const order = await addOrder('message', shop, journal)
    const { parcels } = planOf(order.id)
    for (const _ of parcels) await order.send(PACKED, parcels[0]?.name)
  },
}

/** It makes the ledger too, which must be there before the first consumer. */
export async function plant(
  plants: readonly Plant[],
  { settings }: StoreUnderTest,
  journal: Journal,
): Promise<void> {
  const ledger = Ledger.of(settings)
  await ledger?.create().finally(() => ledger.close())
  for (const kind of plants) {
    const planter = PLANTERS[kind]
    if (!planter) continue
    const role = kind === 'restart' ? 'both' : 'producer'
    const shop = new Shop({ role, seed: `planted/${kind}`, settings, journal })
    try {
      await planter(shop, journal)
    } finally {
      await Promise.all(Object.values(await shop.queues).map((queue) => queue.shutdown()))
      await shop.ledger?.close()
    }
  }
}

async function addOrder(name: string, shop: Shop, journal: Journal): Promise<Job<void>> {
  const id = `orders/planted/${name}@300@0`
  journal.note('offered', [id])
  const order = await (await shop.queues).orders.add(itemOf(id), { id })
  journal.note('stored', [id])
  return order
}
