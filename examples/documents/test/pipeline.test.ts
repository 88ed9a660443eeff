import { TestManager } from '@pool/managed/testing'
import { expect, onTestFinished, test } from 'vitest'
import { BUDGET } from '../src/model.js'
import { documents, modelCalls, startWorkers } from '../src/pipeline.js'
import { split } from '../src/split.js'
import { sampleDocument } from '../src/stand-in/documents.js'
import { StandInModel } from '../src/stand-in/model.js'

const SECOND = 1000
const MINUTE = 60 * SECOND

async function setUp() {
  const errors: unknown[] = []
  const manager = new TestManager({ onError: (error) => errors.push(error) })
  onTestFinished(async () => {
    await manager.shutdown()
    expect(errors).toEqual([])
  })
  const model = new StandInModel(() => manager.now().getTime())
  await startWorkers(manager, model.answer)
  return { manager, model, queue: manager.queue(documents) }
}

test('each part is embedded and summarised once, in order, within the budget', async () => {
  const { manager, model, queue } = await setUp()
  const document = sampleDocument('acme', 2000)
  const job = await queue.add(document)
  await manager.advance(MINUTE)

  const { vectors, summary } = await job.result()
  const countsOfE = split(document.text).map((part) => part.match(/e/g)?.length)
  expect(vectors.map(([, e]) => e)).toEqual(countsOfE)
  expect(summary).toBe(document.text.slice(0, 40))
  expect(model.tokensSpentBy('acme')).toBeGreaterThan(5 * BUDGET.limit)
  expect([model.refused, model.repeats]).toEqual([0, 0])
})

test("a small document does not wait behind another tenant's large one", async () => {
  const { manager, queue } = await setUp()
  const large = await queue.add(sampleDocument('acme', 3000))
  await manager.advance(SECOND)
  const small = await queue.add(sampleDocument('globex', 30))
  await manager.advance(3 * SECOND)

  expect((await small.status())?.state).toBe('done')
  expect((await large.status())?.state).toBe('blocked')
})

test('cancelling a document stops its parts, and no others', async () => {
  const { manager, model, queue } = await setUp()
  const cancelled = await queue.add(sampleDocument('initech', 1000))
  const other = await queue.add(sampleDocument('acme', 1000))
  await manager.advance(1.5 * SECOND)
  const spent = model.tokensSpentBy('initech')
  expect(spent).toBeGreaterThan(0)

  await cancelled.cancel()
  await manager.advance(MINUTE)
  expect(model.tokensSpentBy('initech')).toBe(spent)
  expect(await manager.queue(modelCalls).stats()).toMatchObject({ waiting: 0, delayed: 0, dead: 0 })
  expect((await other.status())?.state).toBe('done')
})

test('when someone else has used the budget, calls pause and none fails', async () => {
  const { manager, model, queue } = await setUp()
  await model.answer({ task: 'embed', text: 'x'.repeat(4 * BUDGET.limit) }, 'someone else')
  const job = await queue.add(sampleDocument('acme', 100))
  await manager.advance(SECOND - 1)
  expect(model.refused).toBeGreaterThan(0)
  expect(model.refused).toBeLessThanOrEqual(10)

  await manager.advance(MINUTE)
  expect((await job.status())?.state).toBe('done')
})

test('an empty document costs nothing', async () => {
  const { model, queue } = await setUp()
  const job = await queue.add({ tenant: 'acme', text: ' \n' })
  expect(await job.result()).toEqual({ summary: '', vectors: [] })
  expect(model.served).toEqual([])
})

test('a text is split between words if it can be, and loses nothing', () => {
  const { text } = sampleDocument('acme', 100)
  expect(split(text).join(' ')).toBe(text)
  expect(split('x'.repeat(900)).map(({ length }) => length)).toEqual([400, 400, 100])
})
