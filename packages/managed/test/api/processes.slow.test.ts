import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { EMPTY, onEachStore, open, range, sorted } from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'

const program = fileURLToPath(new URL('../fixtures/programs/scenario.js', import.meta.url))

/** Runs a scenario to its end. `ended` is the signal or the exit code: SIGTERM means that it hung. */
function play(scenario, options) {
  return new Promise<{ ended: unknown; said: Untyped[] }>((resolve) => {
    const args = [program, scenario, JSON.stringify(options)]
    execFile(process.execPath, args, { timeout: 25_000 }, (error, stdout, stderr) => {
      const said = stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line))
      resolve({ ended: error ? (error.signal ?? stderr) : 0, said })
    })
  })
}

async function using(options, use, handler?) {
  await using queue = await open(handler, options)
  return await use(queue)
}

async function drain(options) {
  const seen: Untyped[] = []
  await using(
    options,
    (queue) => queue.flush(),
    (items) => void seen.push(...items),
  )
  return seen
}

onEachStore(
  (place) => {
    test('a kill during a push loses no item that was stored, and strands no key', async () => {
      const options = { ...place(), unique: true }
      const { ended, said } = await play('dieWhilePushing', options)
      expect([ended, said.slice(0, 50)]).toEqual(['SIGKILL', range(50)])
      expect(await drain(options)).toEqual(expect.arrayContaining(said))
      expect(await using(options, (queue) => queue.pushMany(range(99)))).toBe(99)
    })

    test.each(['dieInHandler', 'dieWhileAcknowledging'])('%s loses nothing', async (scenario) => {
      const options = { ...place(), leaseTime: 200, batchSize: 3 }
      await using(options, (queue) => queue.pushMany(range(100)))
      const { ended, said } = await play(scenario, options)
      expect(ended).toBe('SIGKILL')
      expect(sorted(new Set([...said, ...(await drain(options))]))).toEqual(range(100))
    })

    /** Starts the consumer again until it lives to the end. */
    async function outliveKiller(options, queues) {
      for (const [name, items] of Object.entries(queues)) {
        await using({ ...options, name }, (queue) => queue.pushMany(items))
      }
      const handled = new Set()
      for (let kills = 0; kills < 20; kills++) {
        const { ended, said } = await play('killer', { ...options, names: Object.keys(queues) })
        for (const item of said) handled.add(item)
        if (ended === 0) return { kills, handled: sorted(handled) }
        expect(ended).toBe('SIGKILL')
      }
      throw new Error('The item still kills the process')
    }

    test('an item that kills the process reaches the dead list, and no other item does', async () => {
      const options = { ...place(), leaseTime: 300, batchSize: 4, maxAttempts: 1 }
      const { handled } = await outliveKiller(options, { q: [0, 1, 'killer', 2, 3, 4, 5] })
      expect(handled).toEqual(range(6))
      await using(options, async (queue) => {
        expect(await queue.stats()).toEqual({ ...EMPTY, dead: 1 })
        expect(await queue.deadItems()).toMatchObject([{ item: 'killer' }])
      })
    })

    test('a lone killer has maxAttempts tries, and takes no item of another queue with it', async () => {
      const options = { ...place(), leaseTime: 300, maxAttempts: 3 }
      expect(await outliveKiller(options, { q: ['killer'], other: [0] })).toEqual({
        kills: 3,
        handled: [0],
      })
    })
  },
  ['level', 'redis', 'postgres'],
)

test('pending work keeps the process alive on memory, and no longer', async () => {
  expect(await play('leavePendingWork', { type: 'memory' })).toEqual({
    ended: 0,
    said: ['delayed'],
  })
})

onEachStore(
  (place) => {
    test('an idle worker keeps its process alive until its shutdown', async () => {
      expect(await play('idle', place())).toEqual({ ended: 0, said: ['still here'] })
    })

    test('a place that a stuck handler keeps does not keep the process alive', async () => {
      const options = { ...place(), fleet: { maxWorkers: 1 } }
      expect(await play('shutDownWithAllPending', options)).toMatchObject({ ended: 0 })
    })
  },
  ['level', 'redis', 'postgres'],
)

onEachStore((place) => {
  test('after a shutdown nothing keeps the process alive', async () => {
    const { store, ...options } = place()
    const outcome = await play('shutDownWithAllPending', store ? { type: 'memory' } : options)
    expect(outcome).toEqual({ ended: 0, said: ['ERR_POOL_CLOSED', 'ERR_POOL_CLOSED'] })
  })
})
