import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { need, Sandbox } from './sandbox.js'

it('lists each regular file once, in order, and ends with a summary', async (context) => {
  const deep = `${'d/'.repeat(200)}leaf`
  const box = new Sandbox(context, ['b/2', 'b/1', '.hidden', deep])
  box.write('empty', '')
  box.write('large', randomBytes(1_000_003))
  fs.linkSync(box.path('b/1'), box.path('hard'))
  const { code, stdout, stderr } = await box.run()
  expect([code, stderr]).toEqual([0, ''])
  expect(stdout).toMatch(/^7 hashed \(1\.0 MB\), 0 unchanged, 0 failed, .* s\nWrote 7 files to /)
  expect(box.verify()).toEqual(['.hidden', 'b/1', 'b/2', deep, 'empty', 'hard', 'large'])
})

it('keeps odd names whole, also through the journal', async (context) => {
  const plain = [
    ' both ends ',
    '*star',
    '--flag',
    '"quoted"',
    'żółć/日本語 🎉',
    '__proto__',
    'a\tb',
  ]
  const box = new Sandbox(context, [...plain, '-', 'new\nline/x\n', 'back\\slash', '\\n', 'cr\r'])
  const written = [...plain, './-', 'new\\nline/x\\n', 'back\\\\slash', '\\\\n', 'cr\\r'].sort()
  for (const summary of ['12 hashed', '12 unchanged']) {
    expect((await box.run()).stdout).toContain(summary)
    expect(box.verify().sort()).toEqual(written)
  }
})

// macOS refuses to create such names.
it.runIf(process.platform === 'linux')('tells apart names that are not UTF-8', async (context) => {
  const box = new Sandbox(context)
  const inTree = (name: string) =>
    Buffer.concat([Buffer.from(box.tree), Buffer.from(name, 'latin1')])
  fs.mkdirSync(inTree('/\xe9'))
  for (const name of ['/\xfe', '/\xff', '/\xe9/\xc3']) fs.writeFileSync(inTree(name), name)
  for (const summary of ['3 hashed', '3 unchanged']) {
    expect((await box.run()).stdout).toContain(summary)
    expect(box.verify()).toHaveLength(3)
  }
})

it('follows no symbolic link and opens no FIFO, but DIR itself may be a link', async (context) => {
  const box = new Sandbox(context, ['dir/file'])
  for (const [name, target] of Object.entries({ a: 'dir', b: 'dir/file', c: '.', d: 'nowhere' })) {
    fs.symlinkSync(target, box.path(name))
  }
  execFileSync('mkfifo', [box.path('fifo')])
  fs.symlinkSync('tree', join(box.home, 'link'))
  expect((await box.run(['link/'])).code).toBe(0)
  expect(box.verify()).toEqual(['dir/file'])
})

it('reports what it cannot read, does the rest, and exits with 1', async (context) => {
  // Root reads anything, unless it gives up the two capabilities that let it.
  const caps = '-dac_override,-dac_read_search'
  const asUser = process.getuid?.() === 0 ? [`--bounding-set=${caps}`, `--inh-caps=${caps}`] : []
  if (asUser.length > 0) need(context, 'util-linux', 'setpriv', ...asUser, 'true')
  const launcher = asUser.length > 0 ? ['setpriv', ...asUser, process.execPath] : undefined

  const box = new Sandbox(context, ['fine', 'secret\x1b[2J', 'shut/inner'])
  expect((await box.run(['tree'], launcher)).code).toBe(0)
  for (const name of ['secret\x1b[2J', 'shut']) fs.chmodSync(box.path(name), 0)
  onTestFinished(() => fs.chmodSync(box.path('shut'), 0o700))
  const { code, stdout, stderr } = await box.run(['tree'], launcher)
  expect(stderr.trim().split('\n').sort()).toEqual([
    'index-files: secret\\x1b[2J: permission denied',
    'index-files: shut/: permission denied',
  ])
  expect([code, stdout]).toEqual([1, expect.stringContaining('2 failed')])
  expect(box.verify()).toEqual(['fine'])
})

it.for(['tree/state', 'tree'])(
  'leaves out its own output, and its data in %s',
  async (data, context) => {
    const box = new Sandbox(context, ['file', 'state/mine'])
    for (const _ of ['first', 'second']) {
      expect((await box.run(['tree', '--out', 'tree/sums/all', '--data', data])).code).toBe(0)
      expect(box.verify(box.path('sums/all'))).toEqual(['file', 'state/mine'])
    }
  },
)

it('writes an empty manifest for an empty directory', async (context) => {
  const box = new Sandbox(context)
  expect((await box.run()).code).toBe(0)
  expect(fs.readFileSync(box.manifest, 'utf8')).toBe('')
})

it.for([
  [['missing'], /no such file.*missing/],
  [['tree/file'], /not a directory.*file/],
  [['tree', 'tree'], /one DIR/],
  [['tree', '--bogus'], /--bogus/],
  [['tree', '--out', 'tree'], /--out must name a regular file/],
  [['tree', '--data', 'tree/file'], /tree\/file/],
] as const)('refuses %j with the cause, and exits with 2', async ([args, cause], context) => {
  const { code, stdout, stderr } = await new Sandbox(context, ['file']).run([...args])
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(cause)])
})

it('explains itself under --help, and writes nothing', async (context) => {
  const box = new Sandbox(context)
  expect(await box.run(['--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Usage/),
  })
  expect(fs.readdirSync(box.home)).toEqual(['tree'])
})
