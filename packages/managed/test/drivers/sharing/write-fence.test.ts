import { setImmediate as nextTurn } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { Database } from '../../../src/drivers/local/level/database.js'
import { Directory } from '../../../src/drivers/local/level/directory.js'
import { LAST_WRITE } from '../../../src/drivers/local/level/layout.js'
import { MovedError, WriteFence } from '../../../src/drivers/local/level/write-fence.js'
import { SoleUse } from '../../../src/drivers/local/sharing/sole-use.js'
import { scratchDirectory } from '../../stores/conformance.js'

/** A database behind a fence, and the fence as the other thread has it. */
async function fenced() {
  const database = await Database.open(scratchDirectory())
  onTestFinished(() => database.close())
  database.fence = new WriteFence()
  const stored = async () => {
    const keys: string[] = []
    for await (const [key] of database.entries('a', 'd')) keys.push(key)
    return keys
  }
  return { database, taker: new WriteFence(database.fence.memory), stored }
}

test('after a take, a transaction resolves if and only if it was stored', async () => {
  const { database, taker, stored } = await fenced()
  const outcomes = await Promise.allSettled([
    database.run(() => database.put('a', '')),
    database.run(async () => {
      await database.commit()
      database.put('b', '')
    }),
    database.run(() => {
      database.put('c', '')
      taker.take()
    }),
  ])
  const moved = { status: 'rejected', reason: expect.any(MovedError) }
  expect(outcomes).toEqual([{ status: 'fulfilled' }, moved, moved])
  expect(await stored()).toEqual(['a'])
})

test('a read that a take overtakes gives no answer', async () => {
  const { database, taker } = await fenced()
  const reading = database.run(() => [database.get('a'), taker.take()])
  await expect(reading).rejects.toThrow(MovedError)
})

test('the taker waits for the write in flight, and needs no word from the writer', async () => {
  const writer = new WriteFence()
  const taker = new WriteFence(writer.memory)
  let stored = writer.beginWrite()
  writer.endWrite(true)
  const inFlight = writer.beginWrite()
  expect(taker.take()).toBe(true)
  let isWritten = false
  const written = taker.untilWritten(() => stored).then(() => (isWritten = true))
  await nextTurn()
  expect(isWritten).toBe(false)
  stored = inFlight
  await written
  expect(() => writer.beginWrite()).toThrow(MovedError)
})

test('a database that takes over serves nothing before the write in flight has arrived', async () => {
  const database = await Database.open(scratchDirectory())
  onTestFinished(() => database.close())
  const writer = new WriteFence()
  const taker = new WriteFence(writer.memory)
  const inFlight = writer.beginWrite()
  taker.take()
  let hasTakenOver = false
  const takingOver = database.takeOver(taker, async () => {}).then(() => (hasTakenOver = true))
  await nextTurn()
  expect(hasTakenOver).toBe(false)
  await database.run(() => database.put(LAST_WRITE, inFlight))
  await takingOver
})

test('a call that a take has overtaken is made again before those that came after it', async () => {
  const { database } = await fenced()
  const owned = { database, isMovable: true, unlock: async () => {} }
  const sole = new SoleUse(new Directory(database), owned, () => {})
  const repeated: string[] = []
  const put = (key: string) =>
    sole.run(
      () => database.run(() => database.put(key, '')),
      async () => void repeated.push(key),
    )
  const first = put('a')
  new WriteFence(sole.fence.memory).take()
  await Promise.all([first, put('b'), sole.handOver(() => {})])
  expect(repeated).toEqual(['a', 'b'])
})

test('of a close and a take, only the first succeeds', () => {
  const [closed, taken] = [new WriteFence(), new WriteFence()]
  expect([closed.close(), new WriteFence(closed.memory).take()]).toEqual([true, false])
  expect([new WriteFence(taken.memory).take(), taken.close()]).toEqual([true, false])
})
