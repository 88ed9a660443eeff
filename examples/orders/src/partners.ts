export interface Order {
  id: string
  item: string
  card: string
  cents: number
}

/** What the warehouse's webhook says. */
export type WarehouseNews = { shipped: true } | { shipped: false; problem: string }

/** A step's context has both. */
export interface Call {
  readonly idempotencyKey: string
  readonly signal: AbortSignal
}

/** The payment provider and the warehouse. Each acts once for an idempotency key. */
export interface Partners {
  charge(order: Order, call: Call): Promise<{ accepted: true; id: string } | { accepted: false }>
  refund(charge: string, call: Call): Promise<void>
  reserve(order: Order, call: Call): Promise<void>
  /** Calls the order off, unless it has been shipped. */
  release(order: Order, call: Call): Promise<{ shipped: boolean }>
}

/** A partner has said no, and would say it again. */
export class Refusal extends Error {}

export const isWorthRetrying = (error: unknown): boolean => !(error instanceof Refusal)

/** The partners' HTTP API. */
export function partnersAt(url: string): Partners {
  async function post<R>(path: string, body: unknown, call: Call): Promise<R> {
    const response = await fetch(new URL(path, url), {
      method: 'POST',
      headers: { 'idempotency-key': call.idempotencyKey },
      body: JSON.stringify(body),
      signal: call.signal,
    })
    const text = await response.text()
    if (!response.ok) throw response.status === 409 ? new Refusal(text) : new Error(text)
    return text ? JSON.parse(text) : (undefined as R)
  }
  return {
    charge: (order, call) => post('charge', order, call),
    refund: (charge, call) => post('refund', charge, call),
    reserve: (order, call) => post('reserve', order, call),
    release: (order, call) => post('release', order, call),
  }
}
