import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect } from 'vitest'
import type { Project } from './sandbox.js'
import type { entryPoints } from './workspace.js'

/** `require` and `import` must give the very same values, under the names that the source exports. */
export async function expectOneCopy(
  project: Project,
  specifier: string,
  { directory, files, path }: (typeof entryPoints)[number],
): Promise<void> {
  const printed = await project.node(
    `${path.replace('/', '-')}.cjs`,
    `const required = require('${specifier}')
    import('${specifier}').then((imported) => {
      console.log(Object.keys(imported).filter((name) => required[name] === imported[name]).join())
    })`,
  )
  const built = await import(pathToFileURL(join(directory, files.default)).href)
  expect(printed.trim().split(',').sort()).toEqual(Object.keys(built).sort())
}
