import type { DriverHint } from '../contract/queue.js'

/** Whether a hint may mean that a space of this kind has changed. */
export function hintsAt(hint: DriverHint, kind: string): boolean {
  return hint === 'values' || hint === 'reset' || hint === `values:${kind}`
}

/** The listeners to one queue's hints. */
export class Watchers {
  readonly #listeners = new Set<(hint: DriverHint) => void>()

  get size(): number {
    return this.#listeners.size
  }

  add(listener: (hint: DriverHint) => void): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  /** Tells them in a microtask, so that a listener never runs inside a half-made change. */
  tell(...hints: DriverHint[]): void {
    if (this.#listeners.size === 0) return
    queueMicrotask(() => {
      for (const hint of hints) for (const listener of this.#listeners) listener(hint)
    })
  }

  /** For when a change may have gone unnoticed. */
  tellAll(): void {
    this.tell('work', 'room', 'idle')
  }
}
