import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

test('the type of the items is inferred from the handler or the schema', () => {
  const compiler = fileURLToPath(
    new URL('../../../node_modules/typescript/bin/tsc', import.meta.url),
  )
  const project = fileURLToPath(new URL('fixtures/programs', import.meta.url))
  const { stdout, status } = spawnSync(process.execPath, [compiler, '-p', project])
  expect([String(stdout), status]).toEqual(['', 0])
})
