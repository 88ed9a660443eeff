// Runs a workspace command on a machine that has nothing but Node: it fetches the pinned pnpm,
// installs and builds what the command needs, and then runs it.
import { spawn, spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { constants } from 'node:os'
import { join } from 'node:path'
import { root } from './packaging/packages.js'

const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1', DO_NOT_TRACK: '1' }
/** Where the user typed the command, and so what their relative paths start from. */
const userDirectory = process.env.INIT_CWD ?? process.cwd()

/**
 * Runs pnpm with its output on standard error, and exits if it fails.
 * @param {string[]} args
 */
function pnpm(...args) {
  const { status, error } = spawnSync('npx', ['--yes', packageManager, ...args], {
    cwd: root,
    env,
    stdio: ['ignore', process.stderr, process.stderr],
    shell: process.platform === 'win32',
  })
  if (error) throw error
  if (status !== 0) process.exit(status ?? 1)
}

/** @param {string[]} filters */
const asOptions = (filters) => filters.map((filter) => `--filter=${filter}`)

/**
 * Installs the workspaces that `filters` select, and the root's tools. It runs no install script,
 * so it needs no compiler.
 * @param {string[]} filters
 */
function install(filters) {
  const onlySome = filters.some((filter) => !filter.startsWith('!'))
  const selected = asOptions(onlySome ? [...filters, 'pool'] : filters)
  pnpm('install', '--frozen-lockfile', '--ignore-scripts', '--loglevel=error', ...selected)
}

/**
 * Installs the workspaces that `filters` select, and runs turbo's `task` in them.
 * @param {string} task
 * @param {string[]} filters
 */
function turbo(task, filters) {
  install(filters)
  pnpm('exec', 'turbo', 'run', task, '--concurrency=100%', ...asOptions(filters))
}

/** Builds the one peer of the benchmarks that does not ship its binary, unless it already loads. */
function buildSqlite() {
  const probe = ['--input-type=commonjs', '--eval', "require('better-sqlite3')(':memory:')"]
  if (spawnSync(process.execPath, probe, { cwd: join(root, 'bench') }).status === 0) return
  pnpm('--filter=pool-bench', 'rebuild', 'better-sqlite3')
}

/**
 * Runs a Node program, and exits as it does if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {string} cwd
 */
async function node(program, args = [], cwd = root) {
  const child = spawn(process.execPath, [join(root, program), ...args], { cwd, stdio: 'inherit' })
  // A terminal sends Ctrl-C to the program too. We only have to outlive it.
  process.on('SIGINT', () => {})
  process.on('SIGTERM', () => child.kill('SIGTERM'))
  /** @type {number | null} */
  const status = await new Promise((resolve) => {
    child.on('exit', (code, signal) => resolve(signal ? 128 + constants.signals[signal] : code))
  })
  if (status !== 0) process.exit(status)
}

const BIOME = 'node_modules/@biomejs/biome/bin/biome'
const CHANGESET = 'node_modules/@changesets/cli/bin.js'
const VITEST = 'node_modules/vitest/vitest.mjs'

const TOOLS_ONLY = ['pool']
/** The benchmark's peers are many, so only the commands that use them install them. */
const WITHOUT_PEERS = ['!pool-bench']

/** @type {Record<string, (args: string[]) => void | Promise<void>>} */
const commands = {
  build() {
    turbo('build', WITHOUT_PEERS)
  },
  async test(args) {
    turbo('build', WITHOUT_PEERS)
    await node(VITEST, ['run', '--project=quick', ...args])
  },
  async 'test:slow'(args) {
    turbo('build', WITHOUT_PEERS)
    await node(VITEST, ['run', '--project=!quick', ...args])
  },
  async demo(args) {
    turbo('build', ['index-files...'])
    await node('examples/index-files', args, userDirectory)
  },
  async bench(args) {
    turbo('build', ['pool-bench...'])
    buildSqlite()
    await node('bench', args)
  },
  async chaos(args) {
    turbo('build', ['pool-integration...'])
    await node('integration/audit', args, userDirectory)
  },
  docs() {
    turbo('build', WITHOUT_PEERS)
    pnpm('--filter=pool-docs', '--fail-if-no-match', 'run', 'site')
  },
  async lint() {
    install(TOOLS_ONLY)
    await node(BIOME, ['check', '--error-on-warnings', '.'])
  },
  async format() {
    install(TOOLS_ONLY)
    await node(BIOME, ['check', '--write', '.'])
  },
  typecheck() {
    turbo('typecheck', [])
    pnpm('exec', 'tsc', '-p', 'scripts')
  },
  async api() {
    turbo('build', ['pool-integration...'])
    await node(VITEST, ['run', 'integration/test/packages/api.test.ts', '--update'])
  },
  async pack(args) {
    install(['./packages/*'])
    await node('scripts/pack.js', args, userDirectory)
  },
  async changeset(args) {
    install(TOOLS_ONLY)
    await node(CHANGESET, args)
  },
  async 'release:version'() {
    await commands.changeset?.(['version'])
    await node('scripts/version-root.js')
    await node(BIOME, ['format', '--write', 'packages'])
  },
  async release() {
    await commands.pack?.([])
    await node(CHANGESET, ['tag'])
  },
}

const [name = '', ...args] = process.argv.slice(2)
if (!Object.hasOwn(commands, name)) {
  console.error(`Usage: node scripts/workspace.js ${Object.keys(commands).join('|')} [ARGS]`)
  process.exit(2)
}
await commands[name]?.(args)
