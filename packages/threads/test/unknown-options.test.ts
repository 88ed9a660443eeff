import { expect, it } from 'vitest'
import { ThreadPool } from '../src/index.js'

it('refuses an unknown option, and names the nearest', () => {
  const open = () => new ThreadPool(import.meta.url, { thread: 2 } as never)
  expect(open).toThrow('ThreadPool has no option "thread". Did you mean threads?')
})
