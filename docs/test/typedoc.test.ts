import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { checkout } from './tools/checkout.js'

test('an export or a member without a doc comment fails the build', () => {
  const root = checkout({
    'typedoc.config.mjs': [
      `import config from ${JSON.stringify(new URL('../typedoc.config.js', import.meta.url))}`,
      "export default { ...config, entryPoints: ['*.ts'], tsconfig: 'tsconfig.json', out: 'api' }",
    ],
    'tsconfig.json': ['{ "compilerOptions": { "types": [], "lib": ["es5"] } }'],
    'a.ts': ['/** Said.', ' * @module */', 'export function bare() {}'],
    'b.ts': [
      ...['/** Said.', ' * @module */'],
      '/** Said. */ export class Said { field = 1; method() {}; get size() { return 1 } }',
      '/** Said. */ export interface Options { option: number }',
    ],
  })
  const { status, stderr } = spawnSync(
    process.execPath,
    ['node_modules/typedoc/bin/typedoc', '--options', join(root, 'typedoc.config.mjs')],
    { cwd: fileURLToPath(new URL('..', import.meta.url)), encoding: 'utf8' },
  )
  for (const name of ['bare', 'Said.field', 'Said.method', 'Said.size', 'Options.option']) {
    expect(stderr).toContain(`${name} has no doc comment`)
  }
  expect(stderr).toContain('Found 5 errors')
  expect(status).not.toBe(0)
})
