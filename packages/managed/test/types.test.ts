import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

test('the type of the items is inferred from the handler or the schema', () => {
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  const project = fileURLToPath(new URL('fixtures/programs', import.meta.url))
  const { stdout, status } = spawnSync(process.execPath, [compiler, '-p', project])
  expect([String(stdout), status]).toEqual(['', 0])
})
