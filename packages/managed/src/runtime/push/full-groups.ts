/**
 * The groups that had no room at their latest offer.
 *
 * A hint of room does not say whose it is, so all are offered again, in a sweep. A sweep lasts while
 * its offers find more full groups. Only then may the next begin: hints can come faster than offers,
 * and the pushes at the head of the line would otherwise be the only ones ever offered.
 */
export class FullGroups {
  readonly names = new Set<string>()
  #hinted = false
  #sweeping = false

  /** The latest offer found this group full. */
  add(group: string): void {
    this.names.add(group)
    this.#sweeping = true
  }

  /** Some group may have room. */
  hint(): void {
    this.#hinted = true
  }

  /** Call it before each gathering. Returns whether a new sweep begins. */
  startSweepIfDue(): boolean {
    const isDue = this.#hinted && !this.#sweeping && this.names.size > 0
    if (isDue) this.names.clear()
    // A hint that came before an offer is made says nothing of the groups that it will find full.
    if (this.names.size === 0) this.#hinted = false
    this.#sweeping = false
    return isDue
  }

  /** No push waits any more, so no one listens for hints. */
  clear(): void {
    this.names.clear()
    this.#sweeping = false
  }
}
