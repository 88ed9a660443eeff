import type { Admission } from '../contract/queue.js'
import type { Storage } from './storage.js'

const REMEMBERED = 1000

/** The usual answer, that all were added, is kept as its length. */
export type Receipt = readonly [token: string, answer: readonly Admission[] | number]

/** An add that stored nothing needs no receipt, since its repeat can do no harm. */
export function storedAny(results: readonly Admission[]): boolean {
  return results.includes('added') || results.includes('replaced')
}

/** The answers to the latest adds. Each is stored with its records, in a ring of slots. */
export class Receipts {
  readonly #storage: Storage
  readonly #tokens: (string | undefined)[] = []
  readonly #answers = new Map<string, Receipt[1]>()

  constructor(storage: Storage) {
    this.#storage = storage
    for (let slot = 0; slot < Math.min(storage.state.receipts, REMEMBERED); slot++) {
      const receipt = storage.receipts.get(String(slot))
      if (receipt) this.#remember(slot, receipt)
    }
  }

  find(token: string): Admission[] | undefined {
    const answer = this.#answers.get(token)
    if (typeof answer === 'number') return new Array<Admission>(answer).fill('added')
    return answer?.slice()
  }

  /** Keeps the answer if the add changed anything, and says whether it did. */
  keep(token: string, results: readonly Admission[]): boolean {
    if (!storedAny(results)) return false
    const allAdded = results.every((result) => result === 'added')
    const receipt: Receipt = [token, allAdded ? results.length : results.slice()]
    const slot = this.#storage.state.receipts++ % REMEMBERED
    this.#storage.receipts.set(String(slot), receipt)
    this.#remember(slot, receipt)
    return true
  }

  #remember(slot: number, [token, answer]: Receipt): void {
    const replaced = this.#tokens[slot]
    if (replaced !== undefined) this.#answers.delete(replaced)
    this.#tokens[slot] = token
    this.#answers.set(token, answer)
  }
}
