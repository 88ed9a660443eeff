import { expect, test } from 'vitest'
import { drain, numbered } from '../../../src/custom-store/suite/rig.js'
import { startChild } from '../../stores/child.js'
import { scratchDirectory } from '../../stores/conformance.js'
import { edit, using } from './directory.js'

const ITEMS = numbered(20_000)

/** A backlog as format 1 has it. */
function writeBacklog(dataDir: string): Promise<void> {
  const empty = { count: 0, from: '' }
  const lanes = { front: { head: 0, tail: 0 }, back: { head: 0, tail: ITEMS.length } }
  const state = { ...lanes, delayed: empty, dead: empty, serial: 0, leaseSlots: 0 }
  return edit(dataDir, (level) => {
    const batch = level.batch().put('version', '1').put('queue/jobs', 'simple')
    batch.put('data/jobs/state', JSON.stringify(state)).put('data/jobs/dead0', '')
    for (const n of ITEMS) {
      batch.put(`data/jobs/back/${n.padStart(16, '0')}`, `1 id${n} - 0 0 0 0 0\n${n}`)
    }
    return batch.write()
  })
}

const KILLED_MIDWAY = `
import { createRequire } from 'node:module'
const { ClassicLevel } = createRequire(${JSON.stringify(import.meta.url)})('classic-level')
const { batch } = ClassicLevel.prototype
let writes = 0
ClassicLevel.prototype.batch = function () {
  if (++writes === 12) setImmediate(() => process.kill(process.pid, 'SIGKILL'))
  return batch.call(this)
}
await levelStore({ dataDir: argument }).open('jobs', { unique: false })`

test('a migration that is killed again and again loses nothing, and keeps the order', async () => {
  const dataDir = scratchDirectory()
  await writeBacklog(dataDir)
  const oldKeys = () => edit(dataDir, (level) => level.keys({ gt: 'data/', lt: 'data0' }).all())
  let left = (await oldKeys()).length
  for (let kills = 0; kills < 3; kills++) {
    expect(await startChild(KILLED_MIDWAY, dataDir).exited).toEqual([null, 'SIGKILL'])
    const { length } = await oldKeys()
    expect(length).toBeLessThan(left)
    expect(length).toBeGreaterThan(0)
    left = length
  }
  expect(await using(dataDir, drain)).toEqual(ITEMS)
}, 60_000)
