import { expect, test } from 'vitest'
import { failure, moduleOf, open } from '../fixtures/index.js'

test('the methods of an exported instance are exports, and the built-in ones are not', async () => {
  const source =
    'module.exports = new (class { factor = 3; scale(n) { return n * this.factor } })()'
  const pool = open({ threads: 1 }, moduleOf(source, 'instance.cjs'))
  expect(await pool.run('scale', 2)).toBe(6)
  for (const name of ['constructor', 'toString', '__proto__']) {
    expect((await failure(pool.run(name))).message).toContain('exports no function')
  }
})

test.each([
  ['() => {}', 'call'],
  ['"text"', 'repeat'],
])('a default export %s has no export %s', async (value, name) => {
  const pool = open({ threads: 1 }, moduleOf(`export default ${value}`))
  expect((await failure(pool.run(name))).message).toContain('exports no function')
})
