import { readdirSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { Application, CommentTag, Converter, ReflectionKind } from 'typedoc'

const packages = new URL('../packages/', import.meta.url)

/** The source file of each entry in a package's `exports`, by the name that users import. */
const entries = readdirSync(packages).flatMap((dir) => {
  const manifest = new URL(`${dir}/package.json`, packages)
  const { name, exports } = JSON.parse(readFileSync(manifest, 'utf8'))
  return Object.entries(exports).flatMap(([subpath, { default: built }]) => {
    if (!built) return []
    const source = fileURLToPath(new URL(built.replace(/dist(.*)js$/, 'src$1ts'), manifest))
    return [{ name: name + subpath.slice(1), source }]
  })
})

// The first module to export a thing gets its page, and the others link to it.
entries.sort((a, b) => +!a.name.startsWith('@pool/core') - +!b.name.startsWith('@pool/core'))

/** @param {Application} app */
function nameModulesAsImported(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const [index, module] of (project.children ?? []).entries()) {
      module.name = entries[index]?.name ?? module.name
    }
  })
}

/**
 * Puts the error classes in a group of their own, which `groupOrder` lists last.
 * @param {Application} app
 */
function groupErrors(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const child of project.getReflectionsByKind(ReflectionKind.Class)) {
      if (!child.comment || !/Error$|^AllTasksDone$/.test(child.name)) continue
      child.comment.blockTags.push(new CommentTag('@group', [{ kind: 'text', text: 'Errors' }]))
    }
  })
}

/**
 * Every module, export and member needs a doc comment. Typedoc's own check would also ask for one
 * on a documented getter's setter, and on each field of an inline type.
 * @param {Application} app
 */
function requireComments(app) {
  /** @param {import('typedoc').ContainerReflection} parent */
  function check(parent) {
    for (const child of parent.children ?? []) {
      if (child.kindOf([ReflectionKind.Reference, ReflectionKind.Constructor])) continue
      if (![child, ...child.getAllSignatures()].some((part) => part.hasComment())) {
        app.logger.error(`${child.getFriendlyFullName()} has no doc comment`)
      }
      check(child)
    }
  }
  app.on(Application.EVENT_VALIDATE_PROJECT, check)
}

export default {
  name: 'API',
  entryPoints: entries.map(({ source }) => source),
  tsconfig: 'tsconfig.typedoc.json',
  compilerOptions: {
    paths: Object.fromEntries(entries.map(({ name, source }) => [name, [source]])),
  },
  plugin: [
    'typedoc-plugin-markdown',
    'typedoc-vitepress-theme',
    nameModulesAsImported,
    groupErrors,
    requireComments,
  ],
  readme: 'none',
  sortEntryPoints: false,
  groupOrder: [
    'Functions',
    'Classes',
    'Interfaces',
    'Type Aliases',
    'Constructors',
    'Properties',
    'Accessors',
    'Methods',
    '*',
    'Errors',
    'References',
  ],
  disableSources: true,
  excludeExternals: true,
  excludePrivate: true,
  excludeInternal: true,
  skipErrorChecking: true,

  treatWarningsAsErrors: true,

  useCodeBlocks: true,
  expandParameters: true,
  expandObjects: true,
  pageTitleTemplates: {
    /** @param {{ kind: string, rawName: string }} page */
    member: ({ kind, rawName }) => `${kind}: ${rawName.replace(/<.*/, '')}`,
  },
  excludeScopesInPaths: true,
  indexFormat: 'table',
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  tableColumnSettings: { hideInherited: true, hideOverrides: true, hideModifiers: true },
}
