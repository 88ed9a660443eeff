import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

/**
 * Links the child's program, with the built packages, into one file, and gives its path. Finding
 * and loading some 200 modules would be most of the cost of a kill.
 */
export async function bundleChild(directory: string): Promise<string> {
  const outfile = join(directory, 'child.cjs')
  // What cannot be bundled, being native or requiring by computed paths, is found through this.
  symlinkSync(
    fromHere('../../../packages/managed/node_modules'),
    join(directory, 'node_modules'),
    'junction',
  )
  await build({
    entryPoints: [fromHere('./child-main.js')],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'iife',
    external: ['classic-level', 'jsonc-parser', 'pg-native'],
    define: { 'import.meta.url': 'bundleUrl' },
    supported: { 'dynamic-import': false },
    logLevel: 'error',
  })
  return outfile
}
