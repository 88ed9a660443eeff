// Node loads the ES modules for `require` too. This second build is for the loaders that cannot,
// such as Jest's.
import { readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { buildSync } from 'esbuild'

/** @import { Manifest, Package } from './packages.js' */

const OWN_MODULE = /(\brequire\("\.[^"]*)\.js"\)/g

/**
 * The `exports` of a package that has both builds. Node takes `module-sync` and bundlers take
 * `module`, both for `import` and for `require`, so a program has one copy of each class.
 * @param {Manifest['exports']} exports
 */
export function withCommonJs(exports) {
  const entries = Object.entries(exports).map(([subpath, files]) => {
    if (typeof files === 'string') return [subpath, files]
    const stem = files.default.replace(/\.js$/, '')
    const conditions = {
      types: { require: `${stem}.d.cts`, default: files.types },
      'module-sync': files.default,
      module: files.default,
      require: `${stem}.cjs`,
      default: files.default,
    }
    return [subpath, conditions]
  })
  return Object.fromEntries(entries)
}

/** Dependencies that Jest cannot `require`. Each is bundled into the .cjs file that imports it. */
const ESM_ONLY = ['superjson']

/**
 * The licences of the packages that these files belong to, as comments.
 * @param {string} directory
 * @param {string[]} files
 */
function licencesOf(directory, files) {
  const roots = new Set(files.flatMap((file) => /^.*node_modules\/[^/]+/.exec(file) ?? []))
  return Array.from(roots, (root) => {
    const licence = readFileSync(join(directory, root, 'LICENSE'), 'utf8')
    return `/*! ${basename(root)}\n\n${licence}*/\n`
  }).join('')
}

/**
 * Writes a .cjs file beside each module that an entry point reaches. The command is not among them.
 * @param {Package} built
 */
export function buildCommonJs({ directory, manifest }) {
  const entryPoints = Object.values(manifest.exports).flatMap((files) =>
    typeof files === 'string' ? [] : files.default,
  )
  /** @satisfies {import('esbuild').BuildOptions} */
  const options = {
    absWorkingDir: directory,
    platform: 'node',
    outbase: 'dist',
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    write: false,
  }
  const { metafile } = buildSync({
    ...options,
    entryPoints,
    bundle: true,
    format: 'esm',
    packages: 'external',
    external: ['#*'],
    metafile: true,
  })
  const modules = Object.entries(metafile.inputs)
  const { outputFiles } = buildSync({
    ...options,
    entryPoints: modules.map(([file]) => file),
    format: 'cjs',
    // Jest runs an `import()` only behind a flag.
    supported: { 'dynamic-import': false },
    logOverride: { 'empty-import-meta': 'error' },
  })
  for (const { path, text } of outputFiles)
    writeFileSync(path, text.replace(OWN_MODULE, '$1.cjs")'))

  for (const [file, { imports }] of modules) {
    if (!imports.some(({ path }) => ESM_ONLY.includes(path))) continue
    if (imports.some(({ external }) => !external)) {
      throw new Error(`${file} is bundled with its dependency, so it must import no module of ours`)
    }
    const bundle = buildSync({
      ...options,
      entryPoints: [file],
      bundle: true,
      format: 'cjs',
      metafile: true,
    })
    const licences = licencesOf(directory, Object.keys(bundle.metafile.inputs))
    for (const { path, text } of bundle.outputFiles) writeFileSync(path, text + licences)
  }

  // Not a copy of the declarations: a class with private members would then be two types.
  for (const entry of entryPoints) {
    const declarations = join(directory, entry.replace(/\.js$/, '.d.cts'))
    writeFileSync(declarations, `export * from './${basename(entry)}'\n`)
  }
}
