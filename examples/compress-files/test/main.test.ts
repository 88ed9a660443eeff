import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gunzipSync } from 'node:zlib'
import { expect, onTestFinished, test } from 'vitest'

const example = fileURLToPath(new URL('..', import.meta.url))

function setUp(files: Record<string, string | Buffer>) {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'compress-files-'))
  onTestFinished(() => fs.rmSync(cwd, { recursive: true }))
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(cwd, name)), { recursive: true })
    fs.writeFileSync(join(cwd, name), content)
  }
  return {
    at: (name: string) => join(cwd, name),
    run: (...args: string[]) =>
      spawnSync(process.execPath, [example, ...args], { cwd, encoding: 'utf8' }),
  }
}

test('every file comes back whole from its .gz', () => {
  const files = {
    'in/empty': '',
    'in/a b/é.txt': 'text',
    'in/a b/deep/large.bin': Buffer.alloc(9_000_000, 'not a power of two!'),
  }
  const { at, run } = setUp(files)
  fs.chmodSync(at('in/empty'), 0o600)
  fs.symlinkSync('.', at('in/loop'))
  const { status, stdout } = run('in', 'out')
  expect([status, stdout]).toEqual([0, expect.stringContaining('3 files, 9,000,004 bytes to')])
  for (const [name, content] of Object.entries(files)) {
    const restored = gunzipSync(fs.readFileSync(at(`${name.replace('in', 'out')}.gz`)))
    expect(restored.equals(Buffer.from(content))).toBe(true)
  }
  expect(fs.readdirSync(at('out')).sort()).toEqual(['a b', 'empty.gz'])
  expect(fs.statSync(at('out/empty.gz')).size).toBeGreaterThan(0)
  expect(fs.statSync(at('out/empty.gz')).mode & 0o777).toBe(0o600)
})

test('a target inside the source is not compressed again', () => {
  const { at, run } = setUp({ 'in/a': 'a' })
  for (let pass = 0; pass < 2; pass++) expect(run('in', 'in/out').status).toBe(0)
  expect(fs.readdirSync(at('in/out'))).toEqual(['a.gz'])
})

test('a file that fails is reported, leaves nothing half-written, and stops no other', () => {
  const { at, run } = setUp({ 'in/a': 'a', 'in/b': 'b', 'out/a.gz/in-the-way': '' })
  const { status, stderr } = run('in', 'out')
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Cannot compress .*in.a: /)])
  expect(fs.readdirSync(at('out')).sort()).toEqual(['a.gz', 'b.gz'])
})

test.each([
  [['in'], 'Usage'],
  [['missing', 'out'], 'missing'],
  [['in/a', 'out'], 'in/a is not a directory'],
  [['in', './in/'], 'must be different'],
  [['in', 'out', '--threads', '0'], 'threads must be'],
])('%j is refused with the cause', (args, message) => {
  const { status, stderr } = setUp({ 'in/a': 'a' }).run(...args)
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)])
})
