// Builds the site, unless it was last built from the very same files. So the tests of the site
// need no second build after `npm run docs`, and never look at a stale one.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'

const docs = fileURLToPath(new URL('..', import.meta.url))
const root = join(docs, '..')
const record = join(docs, '.vitepress/dist/.sources')

const GENERATED_NAMES = new Set(['node_modules', 'dist', 'tarballs', '.git', '.turbo', '.pool'])
const GENERATED_PATHS = new Set(
  ['api', '.vitepress/cache', '.vitepress/.temp'].map((path) => join(docs, path)),
)

/**
 * The site includes files from all over the checkout, so all of them count.
 * @param {string} directory
 * @returns {string[]}
 */
function sourcesUnder(directory) {
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const path = join(directory, entry.name)
    if (GENERATED_NAMES.has(entry.name) || GENERATED_PATHS.has(path)) return []
    if (entry.isDirectory()) return sourcesUnder(path)
    return entry.isFile() ? [path] : []
  })
}

/**
 * @param {string} program
 * @param {string[]} args
 */
function run(program, ...args) {
  execFileSync(process.execPath, [join('node_modules', program), ...args], {
    cwd: docs,
    stdio: 'inherit',
  })
}

const hash = createHash('sha256')
for (const path of sourcesUnder(root).sort()) {
  const content = readFileSync(path)
  hash.update(`${relative(root, path)}\0${content.length}\0`).update(content)
}
const digest = hash.digest('hex')

if (existsSync(record) && readFileSync(record, 'utf8') === digest) {
  console.log('The site is up to date.')
} else {
  rmSync(record, { force: true })
  run('typedoc/bin/typedoc')
  run('vitepress/bin/vitepress.js', 'build')
  writeFileSync(record, digest)
}
