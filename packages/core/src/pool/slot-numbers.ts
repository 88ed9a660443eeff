/** Hands out the numbers behind `workerIndex`: no two alike, each below the limit. */
export class SlotNumbers {
  #free: number[] = []
  /** Free, but not below the limit since it was lowered. */
  #retired: number[] = []
  #issued = 0

  /** With none free, every number issued below the limit is in use, so a new one is below it. */
  take(): number {
    return this.#free.pop() ?? this.#issued++
  }

  giveBack(index: number, limit: number): void {
    ;(index < limit ? this.#free : this.#retired).push(index)
  }

  resize(limit: number): void {
    const unused = this.#free.concat(this.#retired)
    this.#free = []
    this.#retired = []
    for (const index of unused) this.giveBack(index, limit)
  }
}
