// Bundles the program of the thread that shares a LevelDB directory, and writes it as a text into
// an embedded.ts. So the package needs no file of its own at run time, and can be bundled.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'

const directory = new URL('../src/drivers/local/sharing/', import.meta.url)
const require = createRequire(import.meta.url)

/** The packages that end up in the program. */
const licences = ['crc-32', 'snappyjs'].map(
  (name) => `${name}:\n\n${readFileSync(require.resolve(`${name}/LICENSE`), 'utf8')}`,
)

const { outputFiles } = buildSync({
  absWorkingDir: fileURLToPath(directory),
  entryPoints: ['thread-main.ts'],
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'es2023',
  minifyWhitespace: true,
  lineLimit: 200,
  // The thread is given the path of the addon that the application loaded, and requires from there.
  external: ['classic-level'],
  supported: { 'dynamic-import': false },
  banner: { js: "((require) => {'use strict';" },
  footer: {
    js: "})(require('node:module').createRequire(require('node:worker_threads').workerData))",
  },
  write: false,
})

const module = `// Made by scripts/embed-thread.js from thread-main.ts.
/* It contains these packages.

${licences.join('\n')}*/
export const program: string = ${JSON.stringify(outputFiles[0].text)}\n`
const target = new URL('embedded.ts', directory)
if (!existsSync(target) || readFileSync(target, 'utf8') !== module) writeFileSync(target, module)
