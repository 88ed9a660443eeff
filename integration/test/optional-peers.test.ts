import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { entryPoints } from './packages/support/workspace.js'

test('the public types need neither pg nor ioredis, which a user may not have', () => {
  const roots = entryPoints.map(({ directory, files }) => join(directory, files.types))
  const program = ts.createProgram(roots, {
    module: ts.ModuleKind.NodeNext,
    types: [],
    noLib: true,
  })
  const ours = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('node_modules'))
  const importers = ours.filter(({ text }) => /(from |import\()['"](pg|ioredis)['"]/.test(text))
  expect(importers.map(({ fileName }) => fileName)).toEqual([])
  expect(ours.length).toBeGreaterThan(roots.length)
})
