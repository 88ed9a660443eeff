import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { checkout, entryPoints } from './packages/support/workspace.js'

const files = entryPoints.map(({ directory, files }) => join(directory, files.types))
const program = ts.createProgram(files, {
  strict: true,
  exactOptionalPropertyTypes: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  typeRoots: [join(checkout, 'node_modules/@types')],
})
const checker = program.getTypeChecker()

const exported = files
  .map((file) => checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile))
  .flatMap((module) => checker.getExportsOfModule(module as ts.Symbol))
  .map((symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  )

/** These are passed to calls too, but users implement them. They are not options. */
const IMPLEMENTED = ['QueueHandle', 'TaskObserver', 'Store', 'StoredError']

/** A member under a symbol only carries types, and no user can set it. */
function isOurs(symbol: ts.Symbol): boolean {
  if (symbol.name.startsWith('__@')) return false
  return !symbol.declarations?.[0]?.getSourceFile().fileName.includes('node_modules')
}

/** Whether each optional member of `roots`, and of the data within them, takes `undefined`. */
function optionalMembers(roots: [string, ts.Type][]): Map<string, boolean> {
  const found = new Map<string, boolean>()
  const seen = new Set<ts.Type>()
  function visit(path: string, type: ts.Type): void {
    const name = (type.aliasSymbol ?? type.getSymbol())?.name ?? ''
    if (seen.has(type) || IMPLEMENTED.includes(name)) return
    seen.add(type)
    if (type.isUnionOrIntersection()) for (const part of type.types) visit(path, part)
    if (!(type.flags & ts.TypeFlags.Object)) return
    for (const { type: value } of checker.getIndexInfosOfType(type)) visit(`${path}[]`, value)
    for (const member of type.getProperties().filter(isOurs)) {
      const at = `${path}.${member.name}`
      const parts = [checker.getTypeOfSymbol(member)].flatMap((own) =>
        own.isUnion() ? own.types : [own],
      )
      if (member.flags & ts.SymbolFlags.Optional) {
        // The `undefined` that only stands for absence is another object than this one.
        const takesIt = (part: ts.Type) =>
          part === checker.getUndefinedType() || part === checker.getUnknownType()
        found.set(at, (found.get(at) ?? true) && parts.some(takesIt))
      }
      for (const part of parts) visit(at, part)
    }
  }
  for (const [path, type] of roots) visit(path, type)
  return found
}

/** The parameters of every signature in a declaration. */
function parameters(path: string, node: ts.Node): [string, ts.Type][] {
  const found: [string, ts.Type][] = []
  if (ts.isParameter(node)) found.push([path, checker.getTypeAtLocation(node)])
  node.forEachChild((child) => {
    const name = ts.getNameOfDeclaration(child as ts.Declaration)?.getText()
    found.push(...parameters(name ? `${path}.${name}` : path, child))
  })
  return found
}

function declared(pattern: RegExp): [string, ts.Type][] {
  return exported
    .filter(({ name }) => pattern.test(name))
    .map((symbol) => [symbol.name, checker.getDeclaredTypeOfSymbol(symbol)])
}

const where = (members: Map<string, boolean>, takesUndefined: boolean) =>
  [...members.keys()].filter((path) => members.get(path) === takesUndefined)

test('under exactOptionalPropertyTypes, every option of every call takes undefined', () => {
  const members = optionalMembers([
    ...declared(/Options$/),
    // The functions among options are the user's, so their parameters come from us.
    ...exported
      .filter(({ name }) => !name.endsWith('Options'))
      .flatMap(({ name, declarations = [] }) =>
        declarations.flatMap((node) => parameters(name, node)),
      ),
  ])
  expect(where(members, false)).toEqual([])
  expect(members.size).toBeGreaterThan(250)
})

test('an error or a listing still fits a type whose optional members refuse undefined', () => {
  const members = optionalMembers(declared(/^(SettingsError|DeadItem|ListedQueue)$/))
  expect(where(members, true)).toEqual([])
  expect(where(members, false)).toContain('SettingsError.file')
})
