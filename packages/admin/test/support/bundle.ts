// Most of the time of a short process goes into loading some hundreds of modules, one by one. So
// tests that start a program many times start a bundle of it, which takes less than half as long.
import { existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { afterAll } from 'vitest'

const STORE_CLIENTS = ['classic-level', 'ioredis', 'pg']
const THEIR_HOME = fileURLToPath(new URL('../../../managed/node_modules', import.meta.url))
const DEFINE_REQUIRE =
  "import { createRequire as topRequire } from 'node:module'; const require = topRequire(import.meta.url);"

/** For a process that talks only to servers of the tests. Extra certificates slow its start. */
export const LOCAL_ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined }

/**
 * Gives a function from a built program's path to that of its bundle, which is made at the first
 * call and lasts for the test file. All are in one directory, and keep their file names. `beside`
 * has what they find in `..`, by its name there.
 */
export function useBundles(beside: Record<string, string> = {}) {
  let home: string | undefined
  afterAll(() => home && rmSync(home, { recursive: true, force: true }))
  return (program: string): string => {
    if (!home) {
      home = mkdtempSync(join(tmpdir(), 'pool-bundles-'))
      writeFileSync(join(home, 'package.json'), '{"type":"module"}')
      for (const [name, path] of Object.entries({ node_modules: THEIR_HOME, ...beside })) {
        symlinkSync(path, join(home, name), 'junction')
      }
    }
    const outfile = join(home, 'dist', basename(program))
    if (existsSync(outfile)) return outfile
    buildSync({
      entryPoints: [program],
      outfile,
      bundle: true,
      platform: 'node',
      format: 'esm',
      mainFields: ['module', 'main'],
      external: STORE_CLIENTS,
      banner: { js: DEFINE_REQUIRE },
      keepNames: true,
    })
    return outfile
  }
}
