import { checkFunction, describeValue } from '@pool/core/extend'

type Listener = (event: never) => unknown

/** Typed events. A listener's failure is passed to `onFailure`, and never reaches the emitter. */
export class Emitter<Events> {
  readonly #listeners = new Map<keyof Events, readonly Listener[]>()
  readonly #onFailure: (error: unknown, event: keyof Events) => void

  constructor(
    names: readonly (keyof Events)[],
    onFailure: (error: unknown, event: keyof Events) => void,
  ) {
    for (const name of names) this.#listeners.set(name, [])
    this.#onFailure = onFailure
  }

  on<E extends keyof Events>(name: E, listener: (event: Events[E]) => void): () => void {
    if (!this.#listeners.has(name)) {
      const names = [...this.#listeners.keys()].join(', ')
      throw new TypeError(`event must be one of ${names}, got ${describeValue(name)}`)
    }
    checkFunction('listener', listener)
    // Its own function, so that one listener may be added twice and removed once.
    const entry = (event: Events[E]): unknown => listener(event)
    this.#listeners.set(name, [...this.#of(name), entry])
    return () => {
      this.#listeners.set(
        name,
        this.#of(name).filter((other) => other !== entry),
      )
    }
  }

  /** Whether anyone listens. Ask before building an event that costs something. */
  wants(name: keyof Events): boolean {
    return this.#of(name).length > 0
  }

  emit<E extends keyof Events>(name: E, event: Events[E]): void {
    for (const listener of this.#of(name)) {
      callSafely(listener, event as never, (error) => this.#onFailure(error, name))
    }
  }

  #of(name: keyof Events): readonly Listener[] {
    return this.#listeners.get(name) ?? []
  }
}

/** Calls a user's callback, and passes its throw or its rejection to `onFailure`. */
export function callSafely<A>(
  callback: (argument: A) => unknown,
  argument: A,
  onFailure: (error: unknown) => void,
): void {
  try {
    const result = callback(argument)
    if (result instanceof Promise) result.catch(onFailure)
  } catch (error) {
    onFailure(error)
  }
}
