import type { ControlChange, StoredOptions } from '../contract/controls.js'

/** A change to a queue's stored options. */
export type OptionsChange = Extract<ControlChange, { kind: 'options' }>

/** The options that were set through one handle, which it stores again if the server loses the queue. */
export class DeclaredOptions {
  readonly #latest = new Map<string, OptionsChange>()

  /** Call it once the server has stored the change. */
  remember({ kind, options, ifAbsent }: OptionsChange): void {
    for (const [name, option] of Object.entries(options)) {
      const earlier = this.#latest.get(name)?.options[name as keyof StoredOptions]
      if (option === undefined || (ifAbsent && earlier)) continue
      this.#latest.set(name, { kind, options: { [name]: option }, ifAbsent })
    }
  }

  /** The changes that store them again, one for each option. */
  changes(): OptionsChange[] {
    return [...this.#latest.values()]
  }
}
