import { defineJob, type JobContext } from '@pool/managed'
import type { Ledger } from './ledger/ledger.js'
import { isWorthRetrying, type Order, type Partners, type WarehouseNews } from './partners.js'

const DAY = 24 * 3_600_000

export type Outcome = { status: 'shipped' | 'declined' } | { status: 'refunded'; reason: string }

export const orders = defineJob<Order, Outcome>('orders')

/** The handler runs from its top after each wait or crash. A step that has ended does not run again. */
export function fulfilWith(partners: Partners, ledger: Ledger) {
  return async (order: Order, ctx: JobContext): Promise<Outcome> => {
    const { id, cents } = order

    // If the worker dies before the answer is stored, the next try has the same idempotency key.
    const charge = await ctx.step('charge', (step) => partners.charge(order, step))
    if (!charge.accepted) return { status: 'declined' }
    await ctx.step('record sale', (step) => ledger.record({ order: id, cents }, step))

    let reason: string
    try {
      await ctx.step('reserve', (step) => partners.reserve(order, step), {
        maxAttempts: 5,
        when: isWorthRetrying,
      })
      // No worker is held meanwhile. News that came before this line is kept for it.
      const news = await ctx.receive<WarehouseNews>('warehouse', { timeout: 3 * DAY })
      if (!news) reason = 'No news from the warehouse in three days'
      else if (news.data.shipped) return { status: 'shipped' }
      else reason = news.data.problem
    } catch (error) {
      reason = (error as Error).message
    }

    // Silence does not prove that the parcel is still there, so the warehouse has the last word.
    const { shipped } = await ctx.step('release', (step) => partners.release(order, step))
    if (shipped) return { status: 'shipped' }

    await ctx.step('refund', (step) => partners.refund(charge.id, step))
    await ctx.step('record refund', (step) => ledger.record({ order: id, cents: -cents }, step))
    return { status: 'refunded', reason }
  }
}
