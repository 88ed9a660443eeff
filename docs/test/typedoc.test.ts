import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { checkout } from './tools/checkout.js'

test('an export or a member without a doc comment fails the build', () => {
  const root = checkout({
    'package.json': ['{ "name": "@pool/core" }'],
    'tsconfig.json': ['{ "compilerOptions": { "types": [], "lib": ["es5"] } }'],
    'index.ts': [
      'export function bare() {}',
      '/** Said. */ export class Said { field = 1; method() {}; get size() { return 1 } }',
      '/** Said. */ export interface Options { option: number }',
    ],
  })
  const args = ['--tsconfig', join(root, 'tsconfig.json'), '--out', join(root, 'api')]
  const { status, stderr } = spawnSync(
    process.execPath,
    ['node_modules/typedoc/bin/typedoc', '--entryPoints', join(root, 'index.ts'), ...args],
    { cwd: fileURLToPath(new URL('..', import.meta.url)), encoding: 'utf8' },
  )
  for (const name of ['bare', 'Said.field', 'Said.method', 'Said.size', 'Options.option']) {
    expect(stderr).toContain(`${name} has no doc comment`)
  }
  expect(status).not.toBe(0)
})
