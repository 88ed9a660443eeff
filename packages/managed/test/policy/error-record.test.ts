import { expect, test } from 'vitest'
import { describeError } from '../../src/runtime/policy/error-record.js'
import { failureOf, range } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'

test('an AggregateError is stored with its errors', async () => {
  const refused = Object.assign(new Error('refused'), { code: 'ECONNREFUSED' })
  const queue = await openJobs(() => Promise.reject(new AggregateError([refused, 'late'])), {
    maxAttempts: 1,
  })
  const error = await failureOf((await queue.add(1)).result())
  const stored = {
    name: 'AggregateError',
    message: 'refused; late',
    errors: [{ message: 'refused', code: 'ECONNREFUSED' }, { message: 'late' }],
  }
  expect(error).toMatchObject(stored)
  expect(await queue.deadItems()).toMatchObject([{ error: stored }])
})

test('aggregates that are wide, deep or their own errors stay small', () => {
  const error = new AggregateError([], 'x'.repeat(1e5))
  error.errors.push(...range(1000).map(() => error))
  error.cause = error
  expect(describeError(error).errors).toHaveLength(10)
  expect(JSON.stringify(describeError(error)).length).toBeLessThan(80_000)
})
