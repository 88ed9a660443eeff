import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, type TestContext, vi } from 'vitest'
import { LOCAL_ENV, useBundles } from '../../../packages/admin/test/support/bundle.js'

const PROGRAM = fileURLToPath(new URL('..', import.meta.url))
const bundled = useBundles()
let hasRun = false

/** A test file's first run is as a user's. The later ones save time. */
function nextProgram(): string {
  if (hasRun) return bundled(join(PROGRAM, 'dist/main.js'))
  hasRun = true
  return PROGRAM
}

export interface Run {
  child: ChildProcess
  stdout: string
  stderr: string
  ended: Promise<Run & { code: number | null }>
}

/** Skips the test if a program is missing or refuses `args`, but fails it in CI. */
export function need({ skip }: TestContext, from: string, program: string, ...args: string[]) {
  if (spawnSync(program, args).status === 0) return
  const advice = `This test needs ${program}: install ${from}`
  if (process.env.CI === 'true') throw new Error(advice)
  skip(advice)
}

export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 50_000 })

/** A directory with a tree to index, in which the built program is run as a process. */
export class Sandbox {
  readonly home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'index-files-')))
  readonly tree = join(this.home, 'tree')
  readonly manifest = join(this.home, '.pool/manifest.sha256')
  readonly #runs: Run[] = []

  constructor(context: TestContext, files: string[] = []) {
    onTestFinished(async () => {
      for (const run of this.#runs) run.child.kill('SIGKILL')
      await Promise.all(this.#runs.map((run) => run.ended))
      fs.rmSync(this.home, { recursive: true, force: true })
    })
    need(context, 'GNU coreutils', 'sha256sum', '--version')
    fs.mkdirSync(this.tree)
    for (const name of files) this.write(name)
  }

  path(name: string): string {
    return join(this.tree, name)
  }

  write(name: string, content: string | Buffer = name): void {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true })
    fs.writeFileSync(this.path(name), content)
  }

  /** Adds a sparse file so long that a run cannot end by itself. */
  addEndlessFile(): void {
    this.write('endless', '')
    fs.truncateSync(this.path('endless'), 2 ** 40)
  }

  start(args = ['tree'], launcher = [process.execPath]): Run {
    const [command, ...before] = launcher as [string, ...string[]]
    const child = spawn(command, [...before, nextProgram(), ...args], {
      cwd: this.home,
      env: LOCAL_ENV,
    })
    const run: Run = {
      child,
      stdout: '',
      stderr: '',
      ended: once(child, 'close').then(([code]) => ({ ...run, code })),
    }
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text) => {
        run[name] += text
      })
    }
    this.#runs.push(run)
    return run
  }

  run(args?: string[], launcher?: string[]): Run['ended'] {
    return this.start(args, launcher).ended
  }

  /** Resolves once so many hashes are in the journal. */
  async journalled(count: number): Promise<void> {
    const data = join(this.home, '.pool/index-files')
    await eventually(() => {
      const journal = join(data, fs.readdirSync(data)[0] as string, 'journal.jsonl')
      expect(fs.readFileSync(journal, 'utf8').match(/"hash"/g)).toHaveLength(count)
    })
  }

  /** Has `sha256sum -c` check the manifest, and gives the names in it as they are written. */
  verify(manifest = this.manifest): string[] {
    const check = spawnSync('sha256sum', ['-c', '--strict', '--quiet', manifest], {
      cwd: this.tree,
    })
    expect([check.status, `${check.stdout}${check.stderr}`]).toEqual([0, ''])
    const lines = fs.readFileSync(manifest, 'utf8').split('\n').slice(0, -1)
    return lines.map((line) => line.replace(/^\\?[0-9a-f]{64} {2}/, ''))
  }
}
