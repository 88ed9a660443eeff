import { hash } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'

/** Choices that are the same for the same seed. */
export class Random {
  readonly #seed: string
  #drawn = 0

  constructor(seed: string) {
    this.#seed = seed
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return hash('sha256', `${this.#seed}/${this.#drawn++}`, 'buffer').readUInt32BE() % limit
  }

  oneIn(chances: number): boolean {
    return this.below(chances) === 0
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T
  }

  shuffle<T>(values: readonly T[]): T[] {
    const left = [...values]
    return values.flatMap(() => left.splice(this.below(left.length), 1))
  }

  /** Sleeps for less than `limit` milliseconds. */
  pause(limit: number): Promise<void> {
    return sleep(this.below(limit))
  }
}
