import { crc32 } from 'node:zlib'
import { expect, test } from 'vitest'
import { RECORDS } from '../../../src/drivers/local/level/codecs.js'
import { readEntry } from '../../../src/drivers/local/level/migrations/old-formats.js'
import { blankRecord, type StoredRecord } from '../../../src/drivers/local/record.js'

const recordWith = (fields: Partial<StoredRecord>): StoredRecord => ({
  ...blankRecord('id'),
  body: '{"text":"é\\n"}\n',
  ...fields,
})

test.each<Partial<StoredRecord>>([
  { position: -5, time: 1_790_123_456_789 },
  { group: 'a b\n%0041é' },
  { priority: -1000 },
  { cost: 0 },
  { cost: 1.5e-7 },
  { meta: 'g=1;p=2' },
  { key: 'digest' },
  { history: { attempts: 4, failures: 3, crashes: 2, maxBatch: 1 } },
  { lost: 7, excused: true },
  { state: 'delayed', awaited: true },
  { state: 'blocked', parked: true, job: { addedAt: 1, resumable: true } },
  { state: 'dead', error: { name: 'Error', message: 'a\nb' } },
  { body: undefined },
  { body: '', damaged: true },
])('a record with %j comes back as it was', (fields) => {
  const record = recordWith(fields)
  expect(RECORDS.decode(RECORDS.encode(record), 'id')).toEqual(record)
})

test('any flipped bit in a record is noticed', () => {
  const bytes = Buffer.from(RECORDS.encode(recordWith({ key: 'digest' })))
  for (let bit = 0; bit < 8 * bytes.length; bit++) {
    const changed = Buffer.from(bytes)
    changed.writeUInt8(changed.readUInt8(bit >> 3) ^ (1 << (bit & 7)), bit >> 3)
    const text = changed.toString()
    expect(RECORDS.decode(text, 'id')).toMatchObject({ position: Number.NaN, body: text })
  }
})

test('an entry of an old format is checked against its checksum, if it has one', () => {
  const entry = (fields: string, body: string) =>
    readEntry(`1 id - 0 7 0 0 0${fields}\n${body}`, false)
  const checksum = ` c=${crc32('"é"').toString(16).padStart(8, '0')}`
  for (const fields of ['', checksum, `${checksum} unknown`]) {
    expect(entry(fields, '"é"')).toMatchObject({ damaged: false, lost: 7, body: '"é"' })
  }
  expect(entry(checksum, '"e"')).toMatchObject({ damaged: true })
})
