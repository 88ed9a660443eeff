import type { Admission } from '../contract/queue.js'

const REMEMBERED = 1000

/** The answers to the latest adds, for a store that lives in its caller's process. */
export class Receipts {
  readonly #answers = new Map<string, readonly Admission[] | number>()

  find(token: string): Admission[] | undefined {
    const answer = this.#answers.get(token)
    if (typeof answer === 'number') return new Array<Admission>(answer).fill('added')
    return answer?.slice()
  }

  /** Keeps the answer if the add changed anything, and says whether it did. */
  keep(token: string, results: readonly Admission[]): boolean {
    if (!results.includes('added') && !results.includes('replaced')) return false
    // The usual answer is kept as its length, so that bulk pushes leave the heap flat.
    const allAdded = results.every((result) => result === 'added')
    this.#answers.set(token, allAdded ? results.length : results.slice())
    if (this.#answers.size > REMEMBERED) this.forget(this.#answers.keys().next().value as string)
    return true
  }

  forget(token: string): void {
    this.#answers.delete(token)
  }
}
