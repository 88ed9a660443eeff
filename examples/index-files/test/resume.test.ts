import * as fs from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { fetchAdmin } from '../../../packages/admin/test/support/fetch-admin.js'
import { eventually, Sandbox } from './sandbox.js'

const FILES = Array.from({ length: 300 }, (_, index) => `dir${index % 7}/file${index}`).sort()

/** Launches the program with `body` in place of the write to its journal. */
function withJournalWrite(body: string): string[] {
  const patch = `import fs from 'node:fs'
    import { syncBuiltinESMExports } from 'node:module'
    fs.promises.appendFile = async (path, text) => { ${body} }
    syncBuiltinESMExports()`
  return [process.execPath, '--import', `data:text/javascript,${encodeURIComponent(patch)}`]
}

it('hashes again only what has changed, and drops what has gone', async (context) => {
  const box = new Sandbox(context, ['same', 'edited', 'disguised', 'deleted', 'replaced'])
  fs.utimesSync(box.path('disguised'), 1000, 1000)
  await box.run()
  box.write('edited', 'longer than before')
  box.write('disguised', 'DISGUISED')
  fs.utimesSync(box.path('disguised'), 1000, 1000)
  for (const name of ['deleted', 'replaced']) fs.rmSync(box.path(name))
  box.write('replaced/new')
  expect((await box.run()).stdout).toMatch(/^3 hashed .*, 1 unchanged/)
  expect(box.verify()).toEqual(['disguised', 'edited', 'replaced/new', 'same'])
  await box.journalled(4)
})

it('keeps apart the directories that share its data', async (context) => {
  const box = new Sandbox(context, ['a', 'sub/a'])
  await box.run()
  expect((await box.run(['tree/sub'])).stdout).toMatch(/^1 hashed/)
  expect((await box.run()).stdout).toMatch(/^0 hashed/)
  expect(box.verify()).toEqual(['a', 'sub/a'])
})

it.for([
  ['SIGKILL', null, ''],
  ['SIGINT', 130, 'Interrupted. Run it again to go on from here.\n'],
  ['SIGTERM', 143, 'Interrupted. Run it again to go on from here.\n'],
] as const)('goes on after %s, and keeps the old manifest until then', async (row, context) => {
  const [signal, code, stderr] = row
  const box = new Sandbox(context, ['old'])
  await box.run()
  for (const name of FILES) box.write(name)
  box.addEndlessFile()
  const first = box.start()
  await box.journalled(FILES.length + 1)
  first.child.kill(signal)
  expect(await first.ended).toMatchObject({ code, stderr })
  expect(box.verify()).toEqual(['old'])

  box.write('endless', 'short now')
  box.write(FILES[0] as string, 'changed between the runs')
  expect((await box.run()).stdout).toMatch(/^2 hashed .*, 300 unchanged/)
  expect(box.verify()).toEqual([...FILES, 'endless', 'old'])
})

it('does not hash again a batch whose write was cut short by a kill', async (context) => {
  const box = new Sandbox(context, FILES)
  const tear = `fs.appendFileSync(path, text.slice(0, 50))
    fs.writeSync(1, String(text.split('\\n').length - 1))
    process.kill(process.pid, 'SIGKILL')`
  const batch = Number((await box.run(['tree'], withJournalWrite(tear))).stdout)
  expect(batch).toBeGreaterThan(0)
  const { stdout } = await box.run()
  expect(Number(/(\d+) unchanged/.exec(stdout)?.[1])).toBeGreaterThanOrEqual(batch)
  expect(box.verify()).toEqual(FILES)
})

it('stops with the cause when its journal cannot be written, and loses nothing', async (context) => {
  const box = new Sandbox(context, ['file'])
  const { code, stderr } = await box.run(['tree'], withJournalWrite('throw new Error("disk full")'))
  expect([code, stderr]).toEqual([2, expect.stringContaining('disk full')])
  expect((await box.run()).stdout).toMatch(/^0 hashed .*, 1 unchanged/)
  expect(box.verify()).toEqual(['file'])
})

it('refuses to run twice at once on one directory', async (context) => {
  const box = new Sandbox(context, ['file'])
  box.addEndlessFile()
  box.start()
  await box.journalled(1)
  expect(await box.run()).toMatchObject({ code: 2, stderr: expect.stringContaining('another run') })
})

it('serves its queue under --dashboard, after the work too, until Ctrl-C', async (context) => {
  const box = new Sandbox(context, FILES)
  const run = box.start(['tree', '--dashboard', '--out', 'sums'])
  await eventually(() => expect(run.stdout).toContain('until Ctrl-C'))
  const url = /^Dashboard: (http:\/\/127\.0\.0\.1\S+)/.exec(run.stdout)?.[1]
  const queues = await (await fetchAdmin(url as string, 'api/queues')).json()
  expect(queues).toMatchObject([{ name: 'entries', waiting: 0 }])
  run.child.kill('SIGINT')
  expect(await run.ended).toMatchObject({ code: 0, stderr: '' })
  expect(box.verify(join(box.home, 'sums'))).toEqual(FILES)
})
