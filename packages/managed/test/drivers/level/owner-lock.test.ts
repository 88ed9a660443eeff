import { once } from 'node:events'
import { cpSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { expect, test } from 'vitest'
import { levelStore } from '../../../src/api/stores/level.js'
import { repairLevelStore } from '../../../src/drivers/local/level/repair/index.js'
import { startChild } from '../../stores/child.js'
import { open, scratchDirectory } from '../../stores/conformance.js'
import { holderOf } from '../sharing/processes.js'

const BUILT = new URL('../../../dist/api/stores/level.js', import.meta.url).href
const LOCKED = { code: 'ERR_STORE_LOCKED' }

const TRY_TO_OPEN = `
const opened = levelStore({ dataDir: argument, timeout: 30_000 }).open('jobs', { unique: false })
console.log(await opened.then(() => 'opened', (error) => error.code))`

test('the lock outlasts a backup, a worker thread and a repair in its own process', async () => {
  const dataDir = scratchDirectory()
  await open(levelStore({ dataDir }))
  cpSync(dataDir, scratchDirectory(), { recursive: true })
  const thread = new Worker(
    `const { parentPort, workerData } = require('node:worker_threads')
    import(${JSON.stringify(BUILT)})
      .then(({ levelStore }) => levelStore({ dataDir: workerData, timeout: 30_000 }).list())
      .then((queues) => queues[0].name, (error) => error.code)
      .then((answer) => parentPort.postMessage(answer))`,
    { eval: true, workerData: dataDir },
  )
  expect(await once(thread, 'message')).toEqual(['jobs'])
  await expect(repairLevelStore({ dataDir })).rejects.toMatchObject(LOCKED)
  expect(await startChild(TRY_TO_OPEN, dataDir).line()).toBe('opened')
  expect(holderOf(dataDir)).toBe(process.pid)
})

test("an owner with only LevelDB's lock keeps out a repair, and an open", async () => {
  const dataDir = scratchDirectory()
  const owner = startChild(
    `import { createRequire } from 'node:module'
    const { ClassicLevel } = createRequire(${JSON.stringify(BUILT)})('classic-level')
    await new ClassicLevel(argument).put('version', '1')
    console.log('opened')
    for await (const _ of requests());`,
    dataDir,
  )
  await owner.line()
  await expect(repairLevelStore({ dataDir })).rejects.toMatchObject(LOCKED)
  const error = await open(levelStore({ dataDir, timeout: 30_000 })).catch((error) => error)
  expect(error).toMatchObject({ ...LOCKED, message: expect.stringContaining(dataDir) })
  expect(error.message).toContain('Stop that process')
})
