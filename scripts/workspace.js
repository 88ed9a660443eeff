// Runs a workspace command on a machine that has nothing but Node: it fetches the pinned pnpm,
// installs and builds what the command needs, and then runs it.
import { spawn, spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { constants } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1', DO_NOT_TRACK: '1' }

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
 * Installs the workspaces that `filters` select, and the root's tools.
 * @param {string[]} filters
 */
function install(filters) {
  const onlySome = filters.some((filter) => !filter.startsWith('!'))
  const tools = onlySome ? ['--filter=pool'] : []
  pnpm('install', '--frozen-lockfile', '--loglevel=error', ...asOptions(filters), ...tools)
}

/**
 * Installs the workspaces that `filters` select, and runs turbo's `task` in them.
 * @param {string} task
 * @param {string[]} filters
 */
function prepare(task, filters) {
  install(filters)
  pnpm('exec', 'turbo', 'run', task, '--concurrency=100%', ...asOptions(filters))
}

/**
 * Hands over to a Node program, and ends as it does.
 * @param {string} program
 * @param {string[]} args
 * @param {string} cwd
 */
function node(program, args, cwd = root) {
  const child = spawn(process.execPath, [join(root, program), ...args], { cwd, stdio: 'inherit' })
  // A terminal sends Ctrl-C to the program too. We only have to outlive it.
  process.on('SIGINT', () => {})
  process.on('SIGTERM', () => child.kill('SIGTERM'))
  child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code))
}

/** The benchmark's peers need a compiler, so only the commands that use them install them. */
const WITHOUT_PEERS = ['!pool-bench']

/** @type {Record<string, (args: string[]) => void>} */
const commands = {
  build() {
    prepare('build', WITHOUT_PEERS)
  },
  typecheck() {
    prepare('typecheck', [])
    pnpm('exec', 'tsc', '-p', 'scripts')
  },
  test(args) {
    prepare('build', WITHOUT_PEERS)
    node('node_modules/vitest/vitest.mjs', ['run', ...args])
  },
  demo(args) {
    prepare('build', ['index-files...'])
    node('examples/index-files', args, process.env.INIT_CWD)
  },
  bench(args) {
    prepare('build', ['pool-bench...'])
    node('bench', args)
  },
  chaos(args) {
    prepare('build', ['pool-integration...'])
    node('integration/audit', args, process.env.INIT_CWD)
  },
  docs() {
    prepare('build', WITHOUT_PEERS)
    pnpm('--filter=pool-docs', '--fail-if-no-match', 'run', 'site')
  },
  pack(args) {
    install(['./packages/*'])
    node('scripts/pack.js', args)
  },
  api(args) {
    prepare('build', WITHOUT_PEERS)
    node('scripts/api-report.js', args)
  },
}

const [name = '', ...args] = process.argv.slice(2)
if (!Object.hasOwn(commands, name)) {
  console.error(`Usage: node scripts/workspace.js ${Object.keys(commands).join('|')} [ARGS]`)
  process.exit(2)
}
commands[name]?.(args)
