// One project, with the tarballs beside ioredis 5, under the tools that people have.
import { mkdirSync, mkdtempSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { hasPostgres, startPostgres } from '../../../packages/managed/test/support/postgres.js'
import { hasRedis, startRedis } from '../../../packages/managed/test/support/redis.js'
import { expectJestLoads, jest } from './support/jest.js'
import { type Project, Sandbox, SLOW } from './support/sandbox.js'
import { checkTypes, compile, TSC_6 } from './support/types.js'
import { checkout, entryPoints, packages, readManifest, readText } from './support/workspace.js'

vi.setConfig({ testTimeout: SLOW, hookTimeout: SLOW })

const TSX = join(checkout, 'integration/node_modules/tsx/dist/cli.mjs')
const SERVICE = readText(import.meta.dirname, 'programs/service.mjs')

let sandbox: Sandbox
let project: Project
let servers: { url: string; stop(): Promise<void> }[] = []
beforeAll(async () => {
  sandbox = await Sandbox.open()
  await sandbox.pack()
  const tarballs = packages.map(({ id }) => sandbox.tarball(id))
  project = await sandbox.install('ioredis@5', 'pg@8', '@opentelemetry/api@1', ...tarballs)
  servers = await Promise.all([
    ...(hasRedis() ? [startRedis()] : []),
    ...(hasPostgres() ? [startPostgres()] : []),
  ])
})
afterAll(async () => {
  await Promise.all(servers.map((server) => server.stop()))
  sandbox.close()
})

/** The calls of programs/service.mjs that need neither LevelDB nor a server. */
const IN_PROCESS =
  "await settings(); await threads(); await dashboard(); await jobs({ type: 'memory' })"
const onServers = () => servers.map(({ url }) => `await jobs({ url: '${url}' })`).join('\n')
const ON_LEVEL = "await jobs({ dataDir: 'queues' })"

describe('ioredis', () => {
  test('5 stays the one copy', async () => {
    expect(readManifest(join(project.directory, 'node_modules/ioredis')).version).toMatch(/^5\./)
    const copies = await project.run('npm', 'ls', 'ioredis', '--all', '--parseable')
    expect(copies.trim()).toBe(join(project.directory, 'node_modules/ioredis'))
  })

  test('a client of 5 or 6 has the type that a queue takes', async () => {
    const six = join(checkout, 'node_modules/ioredis/built/index.js')
    const source = `import { openQueue, redisStore } from '@pool/managed'
      import * as five from 'ioredis'
      import * as six from '${six}'
      declare const client: five.Redis | five.Cluster | six.Redis | six.Cluster
      redisStore({ client })
      openQueue('mail', undefined, { client })`
    expect(await compile(project, 'ioredis.mts', source)).toBe('')
  })
})

test('a class is one type, whether it is imported or required', async () => {
  project.write(
    'types/made.cts',
    "import { Pool } from '@pool/core'\nexport const pool = new Pool({ limit: 1 })",
  )
  const source = `import type { Pool } from '@pool/core'
    import { pool } from './made.cjs'
    pool satisfies Pool`
  expect(await compile(project, 'types/takes.mts', source)).toBe('')
})

test('the declarations of every entry point also check under TypeScript 6', async () => {
  const specifiers = entryPoints.map(({ path }) => `@pool/${path}`)
  const check = { resolution: 'nodenext', nodeTypes: true, compiler: TSC_6 } as const
  expect(await checkTypes(project, specifiers, check)).toBe('')
})

describe('Jest, with no settings', () => {
  test('requires each entry point', () => expectJestLoads(project, '@pool'))

  test('runs a service on every store, and sees the errors and contexts of its own realm', async () => {
    const service = SERVICE.replace(/^import (.+) from (.+)$/gm, 'const $1 = require($2)')
    const source = `${service.replaceAll(/^export /gm, '')}
      test('service', async () => { ${IN_PROCESS}; ${ON_LEVEL}; ${onServers()} }, ${SLOW})
      ${readText(import.meta.dirname, 'programs/in-jest.cjs')}`
    expect(await jest(project, 'service', source)).toMatchObject({ numPassedTests: 6 })
  })
})

describe.for(['esm', 'cjs'] as const)('a service that esbuild bundles as %s', (format) => {
  const banner = /--banner:js="(.+)"/.exec(readText(checkout, 'docs/reference/platforms.md'))?.[1]

  /** Gives a way to run the bundle, from a directory above which there is no node_modules. */
  async function bundle(calls: string, { external = [] as string[], definesRequire = false } = {}) {
    const directory = mkdtempSync(join(sandbox.directory, 'deployed-'))
    const outfile = join(directory, format === 'esm' ? 'main.mjs' : 'main.cjs')
    const { warnings } = await build({
      stdin: {
        contents: `${SERVICE}
          async function main() { ${calls} }
          main().then(() => console.log('done'), (error) => console.log(error.message))`,
        resolveDir: project.directory,
      },
      bundle: true,
      minify: true,
      platform: 'node',
      format,
      external,
      banner: { js: definesRequire && format === 'esm' ? `${banner}` : '' },
      outfile,
    })
    expect(warnings).toEqual([])
    return { directory, run: () => sandbox.run(directory, process.execPath, [outfile]) }
  }

  test('has its settings, threads, dashboard, metrics and schedules', async () => {
    expect(await (await bundle(IN_PROCESS)).run()).toBe('done\n')
  })

  test.skipIf(!hasRedis() || !hasPostgres())('runs jobs on Redis and PostgreSQL', async () => {
    expect(await (await bundle(onServers(), { definesRequire: true })).run()).toBe('done\n')
  })

  if (format === 'esm') {
    test('says which banner a client needs, as the manual does', async () => {
      const { run } = await bundle("await jobs({ url: 'redis+socket:///nowhere.sock' })")
      expect(await run()).toContain(`--banner:js="${banner}"`)
    })
  }

  test('says that LevelDB must stay external and be installed, and then runs on it', async () => {
    const advice = /keep it external \(esbuild: --external:classic-level\) and install it/
    expect(await (await bundle(ON_LEVEL)).run()).toMatch(advice)
    const { directory, run } = await bundle(ON_LEVEL, { external: ['classic-level'] })
    expect(await run()).toMatch(advice)
    const addon = join(project.directory, 'node_modules/classic-level')
    mkdirSync(join(directory, 'node_modules'))
    symlinkSync(addon, join(directory, 'node_modules/classic-level'))
    expect(await run()).toBe('done\n')
  })

  test('has one copy of a class that it both imports and requires', async () => {
    const { run } = await bundle("assert.equal(require('@pool/threads').ThreadPool, ThreadPool)")
    expect(await run()).toBe('done\n')
  })
})

describe('a worker in TypeScript', () => {
  /** Writes a program whose worker imports more TypeScript, and names it by both extensions. */
  function program(type: 'module' | 'commonjs', factor: string, importedAs: string): string {
    const write = (name: string, text: string) => project.write(join(`ts-${type}`, name), text)
    write('package.json', JSON.stringify({ type }))
    write('factor.ts', factor)
    write(
      'work.ts',
      `import { Factor } from '${importedAs}'
      export const double = (n: number): number => n * Factor.two`,
    )
    return write(
      'main.ts',
      `import { ThreadPool } from '@pool/threads'
      async function main(): Promise<void> {
        for (const name of ['./work.ts', './work.js']) {
          const pool = new ThreadPool(new URL(name, import.meta.url), { threads: 1 })
          console.log(await pool.run('double', 21))
        }
      }
      main()`,
    )
  }
  // Node's type stripping can load neither an enum nor this import.
  const forTsx = (type: 'module' | 'commonjs') =>
    program(type, 'export enum Factor { two = 2 }', './factor.js')

  test.for(['module', 'commonjs'] as const)(
    'runs under tsx, in a package of type %s',
    async (type) => {
      expect(await project.run(process.execPath, TSX, forTsx(type))).toBe('42\n42\n')
    },
  )

  test('runs under node --import tsx', async () => {
    symlinkSync(join(TSX, '../..'), join(project.directory, 'node_modules/tsx'))
    expect(await project.run(process.execPath, '--import', 'tsx', forTsx('module'))).toBe(
      '42\n42\n',
    )
  })

  const stripsTypes = Boolean((process.features as { typescript?: unknown }).typescript)

  test("runs under Node's own type stripping", async ({ skip }) => {
    skip(!stripsTypes, 'Node strips types from 22.18 on')
    const main = program('module', 'export const Factor = { two: 2 as number }', './factor.ts')
    expect(await project.run(process.execPath, main)).toBe('42\n42\n')
  })

  test('says what it takes, where nothing loads TypeScript', async () => {
    const work = project.write('plain/work.mts', 'export const one = (): number => 1')
    const main = project.write(
      'plain/main.mjs',
      `import { ThreadPool } from '@pool/threads'
      await new ThreadPool(${JSON.stringify(work)}).run('one')`,
    )
    const flags = stripsTypes ? ['--no-experimental-strip-types'] : []
    await expect(project.run(process.execPath, ...flags, main)).rejects.toThrow(
      /ThreadExitError: .*work\.mts\. To load TypeScript, run the program under tsx/,
    )
  })

  test('gives way to its compiled file', async () => {
    project.write('compiled/work.mts', "export const from = () => 'source'")
    const work = project.write('compiled/work.mjs', "export const from = () => 'compiled'")
    const source = `import { ThreadPool } from '@pool/threads'
      console.log(await new ThreadPool(${JSON.stringify(work)}).run('from'))`
    expect(await project.node('compiled.mjs', source)).toBe('compiled\n')
  })
})
