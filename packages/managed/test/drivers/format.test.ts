import { expect, test } from 'vitest'
import { decodeEntry, encodeEntry, newEntry } from '../../src/drivers/common/format.js'

const READY_AT = 1_790_123_456_789

test('the short cuts for a plain entry agree with the general way', () => {
  const entry = newEntry({ body: '{"text":"é\\n"}' })
  const plain = encodeEntry(entry)
  expect(plain).toBe(encodeEntry({ ...entry, history: { ...entry.history } }))

  const decoded = decodeEntry(READY_AT + plain, READY_AT + 25, 'token', 3)
  expect(decoded).toEqual({
    ...entry,
    readyAt: READY_AT,
    waited: 25,
    damaged: false,
    token: 'token',
    index: 3,
  })
  const withFurtherField = READY_AT + plain.replace('\n', ' tenant\n')
  expect(decodeEntry(withFurtherField, READY_AT + 25, 'token', 3)).toEqual(decoded)
})

test.each(['-', 'digest'])(
  'any flipped bit in the body of an entry with key %s is damage',
  (key) => {
    const entry = { ...newEntry({ body: '{"n":12345}' }), key }
    const bytes = Buffer.from(READY_AT + encodeEntry(entry))
    for (let bit = 8 * bytes.indexOf('\n'); bit < 8 * bytes.length; bit++) {
      const changed = Buffer.from(bytes)
      changed.writeUInt8(changed.readUInt8(bit >> 3) ^ (1 << (bit & 7)), bit >> 3)
      const text = changed.toString()
      expect(decodeEntry(text, 0)).toMatchObject({ damaged: true, body: text })
    }
  },
)

test('a header may be rewritten by a process that keeps the checksum, or drops it', () => {
  const text = READY_AT + encodeEntry(newEntry({ body: '"é"' }))
  const kept = text.replace(' - 0 0 ', ' - 0 7 ')
  for (const rewritten of [kept, kept.replace(/ c=\w+/, '')]) {
    expect(decodeEntry(rewritten, 0)).toMatchObject({ damaged: false, lost: 7, body: '"é"' })
  }
})

test.each([
  { group: 'a b\n%0041é', priority: -1000, cost: 1.5e-7, meta: 'g=1;p=2' },
  { cost: 0 },
  { priority: 7, cost: 1e21 },
])('the labels %j come back from an entry', (labels) => {
  const entry = newEntry({ body: '1', ...labels })
  expect(decodeEntry(READY_AT + encodeEntry(entry), 0)).toMatchObject(entry)
})
