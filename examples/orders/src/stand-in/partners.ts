import { type Call, type Order, type Partners, Refusal } from '../partners.js'

/** Stands in for the payment provider and the warehouse, and remembers what it was asked to do. */
export class StandInPartners implements Partners {
  readonly charges = new Map<string, Order>()
  readonly refunds: string[] = []
  /** The ids of the orders whose items are set aside, and of those that have left. */
  readonly reserved = new Set<string>()
  readonly shipped = new Set<string>()
  /** How many calls had an idempotency key that was used before. */
  repeats = 0
  readonly #answers = new Map<string, unknown>()

  async charge(order: Order, call: Call): ReturnType<Partners['charge']> {
    return this.#once(call, () => {
      if (order.card === 'expired') return { accepted: false } as const
      const id = `charge-${this.charges.size + 1}`
      this.charges.set(id, order)
      return { accepted: true, id } as const
    })
  }

  async refund(charge: string, call: Call): Promise<void> {
    this.#once(call, () => void this.refunds.push(charge))
  }

  async reserve(order: Order, call: Call): Promise<void> {
    if (order.item === 'piano') throw new Refusal('Out of stock')
    this.#once(call, () => void this.reserved.add(order.id))
  }

  async release({ id }: Order): Promise<{ shipped: boolean }> {
    this.reserved.delete(id)
    return { shipped: this.shipped.has(id) }
  }

  /** Sends a parcel off, unless its order was called off. */
  ship(id: string): boolean {
    if (this.reserved.delete(id)) this.shipped.add(id)
    return this.shipped.has(id)
  }

  #once<R>({ idempotencyKey }: Call, act: () => R): R {
    if (this.#answers.has(idempotencyKey)) this.repeats++
    else this.#answers.set(idempotencyKey, act())
    return this.#answers.get(idempotencyKey) as R
  }
}
