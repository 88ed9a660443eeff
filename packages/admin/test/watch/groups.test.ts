import { expect, test } from 'vitest'
import { surveyGroups } from '../../src/watch/groups.js'
import { newManager, range } from '../support/queues.js'

test('the tenant with 300 dead jobs and the largest of 10,500 come first, with true counts', async () => {
  const queue = await newManager().createJobQueue<string>(
    'reports',
    (_, ctx) => ctx.fail(new Error('refused')),
    { autoStart: false, group: (tenant) => tenant },
  )
  // Their names sort after all the others.
  await queue.addMany(range(300).map(() => 'unlucky'))
  await queue.flush()
  await queue.addMany(range(10_498).map((at) => `tenant-${at}`))
  await queue.addMany(range(250).map(() => 'whale'))
  await queue.addMany(
    range(250).map(() => 'whale'),
    { delay: 3_600_000 },
  )
  await queue.fleet.group('tenant-9999').pause()

  const { largest, ...rest } = await surveyGroups(queue.fleet)
  expect(largest.slice(0, 2)).toMatchObject([
    { group: 'whale', waiting: 250, delayed: 250, dead: 0 },
    { group: 'unlucky', waiting: 0, dead: 300 },
  ])
  expect(rest).toMatchObject({
    total: 10_500,
    complete: true,
    failing: [{ group: 'unlucky', dead: 300 }],
    held: [{ group: 'tenant-9999', heldBy: 'pause' }],
  })
})
