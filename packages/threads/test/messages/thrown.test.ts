import { types } from 'node:util'
import { expect, test } from 'vitest'
import { failure, open } from '../fixtures/index.js'

test.each(['fail', 'rejectLater'])('an error from %s arrives whole', async (name) => {
  const error = await failure(open().run(name, 'custom'))
  expect(error).toBeInstanceOf(RangeError)
  expect(types.isNativeError(error)).toBe(true)
  expect(error).toMatchObject({ name: 'QuotaError', message: 'over quota', code: 'E_QUOTA' })
  expect(error.stack).toMatch(/over quota\n\s+at .*fail .*work\.js/)
  expect([error.limits, error.retry]).toEqual([{ daily: 3 }, '[Function: retry]'])
  expect(Object.keys(error)).not.toContain('stack')
  expect(error.cause).toBeInstanceOf(Error)
  expect(error.cause).toMatchObject({ message: 'disk', code: 'ENOSPC', cause: 'full' })
})

test('aggregate, DOM and circular errors arrive too', async () => {
  const pool = open({ threads: 1 })
  const aggregate = await failure(pool.run('fail', 'aggregate'))
  expect(aggregate).toBeInstanceOf(AggregateError)
  expect(aggregate.errors).toEqual([new TypeError('one'), 2])
  const dom = await failure(pool.run('fail', 'dom'))
  expect(dom).toMatchObject({ name: 'AbortError', message: 'gone', code: 20 })
  const circular = await failure(pool.run('fail', 'cycle'))
  expect(circular.cause).toBe(circular)
})

test('a thrown value that is no error is a failure all the same', async () => {
  const pool = open({ threads: 1 })
  for (const value of [undefined, null, 0, 'text', { status: 404 }]) {
    expect(await failure(pool.run('fail', value))).toEqual(value)
  }
  const error = await failure(pool.run('fail', 'function'))
  expect(error.message).toMatch(/^The value thrown by "fail" cannot be cloned/)
})
