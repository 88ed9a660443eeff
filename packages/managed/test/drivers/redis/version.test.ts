import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { parseRedisUrl } from '../../../src/drivers/redis/address.js'
import { createClient } from '../../../src/drivers/redis/client.js'

const require = createRequire(import.meta.url)

test('the driver runs on the ioredis that this run of the suite is for', async ({ task }) => {
  const [name, major] = task.file.projectName === 'ioredis-5' ? ['ioredis-5', 5] : ['ioredis', 6]
  expect(parseInt(require(`${name}/package.json`).version, 10)).toBe(major)
  const neverConnected = await createClient(parseRedisUrl('redis+socket:///nowhere.sock'))
  expect(neverConnected).toBeInstanceOf(require(name).Redis)
})
