import { expect, test } from 'vitest'
import { decodeEntry, encodeEntry, newEntry } from '../../src/stores/format.js'

const READY_AT = 1_790_123_456_789

test('the short cuts for a plain entry agree with the general way', () => {
  const entry = newEntry({ body: '{"text":"é\\n"}' })
  const plain = encodeEntry(entry)
  expect(plain).toBe(encodeEntry({ ...entry, history: { ...entry.history } }))

  const decoded = decodeEntry(READY_AT + plain, READY_AT + 25, 'token', 3)
  expect(decoded).toEqual({ ...entry, waited: 25, damaged: false, token: 'token', index: 3 })
  const withFurtherField = READY_AT + plain.replace('\n', ' tenant\n')
  expect(decodeEntry(withFurtherField, READY_AT + 25, 'token', 3)).toEqual(decoded)
})
