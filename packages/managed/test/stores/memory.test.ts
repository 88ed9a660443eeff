import { describe, expect, test } from 'vitest'
import { memoryStore } from '../../src/api/stores/memory.js'
import { add, assertCounts } from '../../src/custom-store/suite/rig.js'
import { conforms, open } from './conformance.js'

describe('the suite', () => conforms(memoryStore))

test('two memory stores share nothing', async () => {
  await add(await open(memoryStore()), ['a'])
  const other = memoryStore()
  expect(await other.list()).toEqual([])
  await assertCounts(await open(other), {})
})
