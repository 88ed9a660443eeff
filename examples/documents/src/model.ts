import { retryAfter } from '@pool/core'

/** The tokens that the service takes in any interval, from all tenants and for all tasks. */
export const BUDGET = { limit: 4000, interval: 1000 }

export const tokensOf = (text: string): number => Math.ceil(text.length / 4)

export interface Prompt {
  task: 'embed' | 'summarise'
  text: string
}

export type Model = (
  prompt: Prompt,
  tenant: string,
  signal: AbortSignal,
) => Promise<number[] | string>

/** The service has refused a call, and asks for a pause of `retryAfter` milliseconds. */
export class OverBudget extends Error {
  readonly retryAfter: number

  constructor(retryAfter: number) {
    super('The token budget is used up')
    this.retryAfter = retryAfter
  }
}

/** The service's HTTP API. */
export function modelAt(url: string): Model {
  return async (prompt, tenant, signal) => {
    const body = JSON.stringify({ prompt, tenant })
    const response = await fetch(url, { method: 'POST', body, signal })
    const text = await response.text()
    if (response.status === 429) throw new OverBudget(retryAfter(response) ?? BUDGET.interval)
    if (!response.ok) throw new Error(`The model answered ${response.status}: ${text}`)
    return JSON.parse(text)
  }
}
