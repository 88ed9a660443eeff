/** Starts `callers` loops that share the inputs, each awaiting one call at a time. */
export async function inLoops<R>(
  callers: number,
  inputs: readonly number[],
  call: (input: number) => Promise<R>,
): Promise<R[]> {
  const results = new Array<R>(inputs.length)
  let next = 0
  const loop = async (): Promise<void> => {
    while (next < inputs.length) {
      const index = next++
      results[index] = await call(inputs[index] as number)
    }
  }
  await Promise.all(Array.from({ length: callers }, loop))
  return results
}
