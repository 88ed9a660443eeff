// Writes an embedded.ts into each directory of src/ that has .lua or .sql files, with their text.
// So the package reads no file at run time, and a bundler needs no loader.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import './embed-thread.js'

const source = fileURLToPath(new URL('../src', import.meta.url))
const paths = readdirSync(source, { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.(lua|sql)$/.test(path))
  .map((path) => join(source, path))
  .sort()

for (const directory of new Set(paths.map(dirname))) {
  const files = paths.filter((path) => dirname(path) === directory)
  const names = files.map((path) => JSON.stringify(basename(path)))
  // A checkout with CRLF must give the same text, since Redis knows a script by its hash.
  const texts = files.map((path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n'))
  const module = [
    '// Made by scripts/embed.js from the files beside it.',
    `export const files: Readonly<Record<${names.join(' | ')}, string>> = {`,
    ...names.map((name, index) => `  ${name}: ${JSON.stringify(texts[index])},`),
    '}\n',
  ].join('\n')
  const target = join(directory, 'embedded.ts')
  if (!existsSync(target) || readFileSync(target, 'utf8') !== module) writeFileSync(target, module)
}
