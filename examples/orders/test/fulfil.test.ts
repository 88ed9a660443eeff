import { TestManager } from '@pool/managed/testing'
import { expect, onTestFinished, test, vi } from 'vitest'
import { fulfilWith, orders } from '../src/fulfil.js'
import type { Ledger } from '../src/ledger/ledger.js'
import type { Order } from '../src/partners.js'
import { StandInPartners } from '../src/stand-in/partners.js'

const DAY = 24 * 3_600_000

async function place(change: Partial<Order> = {}, partners = new StandInPartners()) {
  const manager = new TestManager({ onError: () => {} })
  onTestFinished(() => manager.shutdown())
  const amounts: number[] = []
  const ledger: Ledger = {
    record: async ({ cents }) => void amounts.push(cents),
    amountsOf: async () => amounts,
    close: async () => {},
  }
  const queue = await manager.createJobQueue(orders, fulfilWith(partners, ledger))
  const job = await queue.add({ id: 'o1', item: 'book', card: 'valid', cents: 1200, ...change })
  await manager.advance(0)
  return { manager, queue, job, partners, amounts }
}

test('an order waits with no worker, and is done when the warehouse has shipped it', async () => {
  const { manager, queue, job, partners, amounts } = await place()
  await manager.advance(3 * DAY - 1)
  expect(await job.status()).toMatchObject({
    state: 'blocked',
    parkedOn: [{ name: 'warehouse#1' }],
  })
  expect(queue.activeWorkers).toBe(0)

  await job.send('warehouse', { shipped: partners.ship('o1') })
  expect(await job.result()).toEqual({ status: 'shipped' })
  expect(amounts).toEqual([1200])
  expect([partners.charges.size, partners.refunds, partners.repeats]).toEqual([1, [], 0])
})

test('three days of silence lead to a refund, and the parcel can no longer leave', async () => {
  const { manager, job, partners, amounts } = await place()
  await manager.advance(3 * DAY)

  expect((await job.status())?.result).toEqual({
    status: 'refunded',
    reason: 'No news from the warehouse in three days',
  })
  expect([partners.refunds, amounts]).toEqual([['charge-1'], [1200, -1200]])
  expect(partners.ship('o1')).toBe(false)
  expect(await job.send('warehouse', { shipped: true })).toBe(false)
})

test('a parcel whose webhook was lost is not refunded', async () => {
  const { manager, job, partners, amounts } = await place()
  partners.ship('o1')
  await manager.advance(3 * DAY)
  expect(await job.result()).toEqual({ status: 'shipped' })
  expect([partners.refunds, amounts]).toEqual([[], [1200]])
})

test('an item that is out of stock is refunded at once', async () => {
  const { job, amounts } = await place({ item: 'piano' })
  expect((await job.status())?.result).toEqual({ status: 'refunded', reason: 'Out of stock' })
  expect(amounts).toEqual([1200, -1200])
})

test('a declined card ends the order', async () => {
  const { job, partners, amounts } = await place({ card: 'expired' })
  expect(await job.result()).toEqual({ status: 'declined' })
  expect([partners.reserved.size, amounts]).toEqual([0, []])
})

test('a refund that outlasts its tries goes on after a retry, and no shipment follows', async () => {
  const partners = new StandInPartners()
  const reserve = vi.spyOn(partners, 'reserve').mockRejectedValue(new Error('Warehouse down'))
  const refund = vi.spyOn(partners, 'refund').mockRejectedValue(new Error('Provider down'))
  const { manager, job, amounts } = await place({}, partners)
  await manager.advance(DAY)
  expect(await job.status()).toMatchObject({ state: 'dead', error: { message: 'Provider down' } })
  expect(reserve).toHaveBeenCalledTimes(5)

  reserve.mockRestore()
  refund.mockRestore()
  await job.retry()
  expect(await job.result()).toEqual({ status: 'refunded', reason: 'Warehouse down' })
  expect([partners.charges.size, partners.reserved.size]).toEqual([1, 0])
  expect([partners.refunds, amounts]).toEqual([['charge-1'], [1200, -1200]])
})
