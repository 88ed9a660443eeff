import { BUDGET, OverBudget, type Prompt, tokensOf } from '../model.js'

const SUMMARY_LENGTH = 40

export interface Served {
  readonly at: number
  readonly tenant: string
  readonly prompt: Prompt
}

/** Stands in for a language model. It enforces the budget, and remembers each call that it served. */
export class StandInModel {
  readonly served: Served[] = []
  refused = 0
  readonly #now: () => number

  constructor(now: () => number) {
    this.#now = now
  }

  /** A vector counts the vowels of the text, and a summary is its beginning. */
  readonly answer = async (prompt: Prompt, tenant: string): Promise<number[] | string> => {
    const at = this.#now()
    const recent = this.served.filter((call) => call.at > at - BUDGET.interval)
    if (tokensIn(recent) + tokensOf(prompt.text) > BUDGET.limit) {
      this.refused++
      throw new OverBudget(BUDGET.interval)
    }
    this.served.push({ at, tenant, prompt })
    const { task, text } = prompt
    if (task === 'summarise') return text.slice(0, SUMMARY_LENGTH)
    return [...'aeiou'].map((vowel) => text.split(vowel).length - 1)
  }

  /** How many calls were served though the same had been served before. */
  get repeats(): number {
    const distinct = new Set(
      this.served.map(({ tenant, prompt }) => JSON.stringify([tenant, prompt])),
    )
    return this.served.length - distinct.size
  }

  tokensSpentBy(tenant: string): number {
    return tokensIn(this.served.filter((call) => call.tenant === tenant))
  }
}

function tokensIn(calls: readonly Served[]): number {
  return calls.reduce((sum, { prompt }) => sum + tokensOf(prompt.text), 0)
}
