import fc from 'fast-check'
import { expect, test } from 'vitest'
import { numbering } from '../../src/drivers/common/numbering.js'

test.for([
  [10, 16],
  [36, 7],
] as const)('in radix %i a name does not depend on those before it', ([radix, width]) => {
  const nameOf = numbering('back/', width, radix)
  const numbers = fc.oneof(fc.nat(3000), fc.maxSafeNat())
  fc.assert(
    fc.property(numbers, (value) => {
      expect(nameOf(value)).toBe(`back/${value.toString(radix).padStart(width, '0')}`)
    }),
    { seed: 1, numRuns: 1000 },
  )
})
