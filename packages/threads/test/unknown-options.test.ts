import { expect, it } from 'vitest'
import { ThreadPool } from '../src/index.js'

it('refuses an unknown option, and names the nearest', () => {
  const open = () => new ThreadPool(import.meta.url, { thread: 2 } as never)
  expect(open).toThrow('ThreadPool has no option "thread". Did you mean threads?')
})

it('refuses an unknown option of one task', async () => {
  await using pool = new ThreadPool(import.meta.url)
  await expect(pool.run('work', 1, { timout: 5 } as never)).rejects.toThrow('Did you mean timeout?')
})
