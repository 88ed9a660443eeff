import { expect, it } from 'vitest'
import { KeyedPool, SharedPool } from '../src/index.js'

it('refuses an unknown option, and names the nearest', () => {
  expect(() => new SharedPool({ worker: 2 } as never)).toThrow('Did you mean workers?')
  expect(() => new SharedPool().createVirtualPool({ limt: 1 } as never)).toThrow(
    'Did you mean limit?',
  )
  expect(() => new KeyedPool({ limit: 1, perkey: {} } as never)).toThrow('Did you mean perKey?')
  expect(() => new KeyedPool({ limit: 1, perKey: { limt: 1 } as never })).toThrow(
    'perKey has no option "limt"',
  )
})

it('fails a task whose key is given an unknown limit', async () => {
  const pool = new KeyedPool({ limit: 1, perKey: () => ({ limt: 1 }) as never })
  await expect(pool.run('a', () => 1)).rejects.toThrow('perKey(key) has no option "limt"')
})
