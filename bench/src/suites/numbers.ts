import assert from 'node:assert/strict'

/** The inputs of most cases: 0, 1, 2 and so on, below `count`. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index)
}

/** Throws unless `outcome` is {@link range} of `count`, in order, or else the sum of that range. */
export function checkRange(outcome: number | readonly unknown[], count: number): void {
  if (typeof outcome === 'number') {
    assert.equal(outcome, (count * (count - 1)) / 2, 'the sum of the results is wrong')
    return
  }
  assert.equal(outcome.length, count, 'the number of results is wrong')
  const wrong = outcome.findIndex((value, index) => value !== index)
  assert.equal(wrong, -1, `result ${wrong} is wrong`)
}
