import { expect, test } from 'vitest'
import { json } from '../../src/http/responses.js'

test('an answer shows what an item holds and JSON lacks', async () => {
  const item = new Map([[1n, new Set([Buffer.from('a'), Uint8Array.of(98), new Date(0)])]])
  expect(await json({ item }).json()).toEqual({
    item: [['1', ['YQ==', 'Yg==', '1970-01-01T00:00:00.000Z']]],
  })
})
