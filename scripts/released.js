// Builds a release from git history, for compatibility tests and benchmarks to run beside the
// checkout. `node scripts/released.js [VERSION]` prints its directory.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

/** Every release, oldest first. */
export const RELEASES = [
  { version: '0.1.0', commit: 'c27ebcafeafd852878265fe33a2964f80b32f03d' },
  { version: '0.2.0', commit: '2da8ee4630bb2ed8e047f00b3fbf73dea00a96a6' },
]

/** The last release. */
export const RELEASE = /** @type {(typeof RELEASES)[number]} */ (RELEASES.at(-1))

const root = fileURLToPath(new URL('..', import.meta.url))

/**
 * Gives the root of a copy of a release, in which `managed` and the packages that it needs are built,
 * with the dependencies of its own lockfile.
 * @param {string} [version] Default: the last.
 */
export function buildRelease(version = RELEASE.version) {
  const { commit } = RELEASES.find((release) => release.version === version) ?? {}
  if (!commit) {
    const known = RELEASES.map((release) => release.version).join(', ')
    throw new RangeError(`There is no release ${version}. There are: ${known}`)
  }
  const directory = join(root, 'node_modules', '.cache', 'pool-release', commit)
  if (existsSync(directory)) return directory
  mkdirSync(dirname(directory), { recursive: true })
  // It gets its name only when it is whole, so neither a kill nor a second builder can spoil it.
  const draft = mkdtempSync(`${directory}-`)
  try {
    execFileSync('tar', ['-x'], { cwd: draft, input: archive(commit) })
    const { packageManager } = JSON.parse(readFileSync(join(draft, 'package.json'), 'utf8'))
    /** @param {string} args */
    const pnpm = (args) =>
      execFileSync(
        'npx',
        ['--yes', packageManager, '--filter=@pool/managed...', ...args.split(' ')],
        {
          cwd: draft,
          stdio: ['ignore', process.stderr, process.stderr],
        },
      )
    pnpm(
      '--filter=pool install --frozen-lockfile --ignore-scripts --prefer-offline --loglevel=error',
    )
    // Only its JavaScript is run, and types are most of a build.
    pnpm('--silent run build --noCheck --declaration false --noResolve --lib es5')
    renameSync(draft, directory)
  } catch (error) {
    if (!existsSync(directory)) throw error
  } finally {
    rmSync(draft, { recursive: true, force: true })
  }
  return directory
}

/**
 * The URL to import one of those packages by, such as `managed`. It builds if need be.
 * @param {string} id
 * @param {string} [version] Default: the last.
 */
export function releasedUrl(id, version) {
  return pathToFileURL(join(buildRelease(version), 'packages', id, 'dist', 'index.js')).href
}

/** @param {string} commit */
function archive(commit) {
  try {
    return execFileSync('git', ['archive', commit], { cwd: root, maxBuffer: 2 ** 28 })
  } catch (cause) {
    const remedy = 'In a shallow clone, run: git fetch --unshallow'
    throw new Error(`The release ${commit} is not in git's history. ${remedy}`, { cause })
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(buildRelease(process.argv[2]))
