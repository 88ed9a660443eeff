import { expect, it } from 'vitest'
import { ResultPool, streamResults } from '../src/index.js'

it('refuses an unknown option, and names it', () => {
  expect(() => new ResultPool({ concurrency: 2 } as never)).toThrow(
    'ResultPool has no option "concurrency"',
  )
  expect(() => new ResultPool().stream(() => {}, { bufer: 1 } as never)).toThrow(
    'Did you mean buffer?',
  )
  expect(() => streamResults([1], String, { limit: 1, orderd: false } as never)).toThrow(
    'Did you mean ordered?',
  )
})
