// A member and its holders in one thread, so that a test decides which replies are lost.
import { MessageChannel } from 'node:worker_threads'
import { ClassicLevel } from 'classic-level'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Database } from '../../../src/drivers/local/level/database.js'
import { Directory } from '../../../src/drivers/local/level/directory.js'
import { Link } from '../../../src/drivers/local/sharing/link.js'
import type { Method } from '../../../src/drivers/local/sharing/protocol.js'
import { RemoteQueue } from '../../../src/drivers/local/sharing/remote-queue.js'
import { Session } from '../../../src/drivers/local/sharing/session.js'
import { scratchDirectory } from '../../stores/conformance.js'
import { HOUR } from '../../support/harness.js'
import type { Untyped } from '../../support/untyped.js'

const ERROR = { name: 'Error', message: 'no' }
const VALUE = { space: 's', name: 'n' }

const claimOf = (token: string) => ({ token, leaseTime: HOUR, batches: 1, batchSize: 1, max: 1 })

/** A queue with the jobs `dead`, `active` and `waiting`. This stands in for the member's thread. */
async function served() {
  const path = scratchDirectory()
  const { port1: memberPort, port2: port } = new MessageChannel()
  let epoch = 0
  let holder: { database: Database; session: Session }
  let isDying = false

  async function hold(): Promise<void> {
    const database = await Database.open(path)
    const directory = Object.assign(new Directory(database), { mayBeAlive: () => true })
    const send = (message: Uint8Array) => isDying || port.postMessage(message)
    const session = new Session(directory, 'm', { send, isCongested: () => false }, new Map())
    holder = { database, session }
    isDying = false
    port.postMessage({ type: 'connected', epoch: ++epoch })
  }
  const end = () => holder.session.end().then(() => holder.database.close())

  port.on('message', ([sentIn, message]) => {
    if (sentIn !== epoch) return
    holder.session.receive(message)
    if (isDying) void end().then(hold)
  })
  await hold()
  onTestFinished(() => end().finally(() => port.close()))

  const terms = { name: 'q', options: { jobs: true }, sync: 'pushes', timeout: 30_000 } as const
  const queue = new RemoteQueue(new Link(path, () => memberPort), terms)
  await queue.open()
  const call = (method: Method, ...args: unknown[]): Promise<Untyped> => queue.call(method, args)
  const records = ['dead', 'active', 'waiting'].map((id) => ({ body: '1', job: { id } }))
  await call('add', records, { capacity: 9, token: 'first' })
  const [dead] = (await call('claim', claimOf('d'))).batches[0].records
  await call('settle', 'd', [{ kind: 'dead', record: dead, history: dead.history, error: ERROR }])
  const [active] = (await call('claim', claimOf('a'))).batches[0].records

  /** The holder stores this call and ends without a reply, and another takes its place. */
  function callAndDie(method: Method, ...args: unknown[]): Promise<Untyped> {
    isDying = true
    return call(method, ...args)
  }
  return { queue, call, callAndDie, active }
}

/** The changes that users ask for, and what each answers when it is first made. */
const CHANGES: [Method, unknown[], unknown][] = [
  ['add', [[{ body: '1', job: { id: 'new' } }], { capacity: 9, token: 't' }], ['added']],
  ['cancel', ['waiting', ERROR], true],
  ['write', [{ expect: [VALUE], put: [{ ...VALUE, text: '1' }] }], true],
  ['clear', [], 1],
  ['retryDead', [], 1],
  ['clearDead', [], 1],
  ['load', [{ expect: undefined, next: 'copy' }], 'done'],
]

test.each(CHANGES)(
  '%s gets its first answer from the next holder',
  async (method, args, answer) => {
    const { callAndDie } = await served()
    expect(await callAndDie(method, ...args)).toEqual(answer)
  },
)

test('an outcome that the last holder stored is not called stale by the next', async () => {
  const { callAndDie, active } = await served()
  expect(await callAndDie('settle', 'a', [{ kind: 'done', record: active }])).toEqual({ stale: [] })
})

test('a claim that is made again gets the lease that the last holder stored', async () => {
  const { call, callAndDie } = await served()
  const { batches } = await callAndDie('claim', claimOf('w'))
  expect(batches).toMatchObject([{ records: [{ id: 'waiting', lost: 0 }] }])
  expect(await call('counts')).toMatchObject({ waiting: 0, active: 2 })
})

test('a watcher learns that it may have missed an end, and is told of later ones', async () => {
  const { queue, call, callAndDie } = await served()
  const told: unknown[] = []
  await queue.watchEnds((ends) => told.push(ends), true).ready
  await callAndDie('cancel', 'waiting', ERROR)
  expect(told).toEqual([undefined])
  await call('clearDead')
  await call('counts')
  expect(told).toMatchObject([undefined, [{ id: 'dead', state: 'removed' }]])
})

test.each(CHANGES)("%s of another process waits for the holder's disk", async (method, args) => {
  const batches = vi.spyOn(ClassicLevel.prototype as Untyped, '_chainedBatch')
  onTestFinished(() => void vi.restoreAllMocks())
  const { call } = await served()
  const writes = vi.spyOn(Object.getPrototypeOf(batches.mock.results[0].value), '_write')
  await call(method, ...args)
  expect(writes.mock.lastCall).toMatchObject([{ sync: true }])
})
