import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatDuration, printable, shorten } from '../../src/shared/wording.js'

test('what a terminal would obey is spelt out, and other text is left alone', () => {
  expect(printable('a\u001b[2J\r\n\u009b\u202e\ud800')).toBe(
    'a\\u001b[2J\\u000d\\n\\u009b\\u202e\\ud800',
  )
  expect(printable('zoë 日本語 👩‍🔬')).toBe('zoë 日本語 👩‍🔬')
})

test('a line of JSON keeps its value when it is made printable', () => {
  const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
    const awkward = `${text}\\\u0085\u2028`
    expect(JSON.parse(printable(JSON.stringify(awkward)))).toBe(awkward)
  })
  fc.assert(property, { seed: 5 })
})

test('a text is never cut inside a character', () => {
  expect(shorten('ab😀cd', 4)).toBe('ab…')
  expect(shorten('abcd', 4)).toBe('abcd')
})

test('a duration takes the unit that suits it', () => {
  const durations = [400, 95_000, 600_000, 5 * 3_600_000, 3 * 86_400_000]
  expect(durations.map(formatDuration)).toEqual(['0 s', '95 s', '10 min', '5 h', '3 days'])
})
