// The module that every pool's threads load.

/** Two numbers to add. */
export interface Pair {
  readonly a: number
  readonly b: number
}

export function add({ a, b }: Pair): number {
  return a + b
}

/** The number at the start of `bytes`. */
export function readNumber(bytes: Uint8Array): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(0)
}

/** Runs `steps` of a generator of random numbers, which takes only CPU, and returns `id`. */
export function churn({ id, steps }: { id: number; steps: number }): number {
  let state = id + 1
  for (let step = 0; step < steps; step++) {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
  }
  // This generator never reaches 0, but the compiler cannot know that, and must run the loop.
  return state === 0 ? -1 : id
}
