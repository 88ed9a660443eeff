import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { AlreadyInQueueError } from '@pool/managed'
import type { Journal } from '../../journal.js'
import type { Plant } from '../../plants.js'
import type { StoreUnderTest } from '../../stores/store.js'
import { type Item, idOf, itemOf, keyOf } from '../items.js'
import { observe, observePush, open } from './queues.js'

const HOUR = 3_600_000

/** Damages the real store, before the first process starts. */
export async function plant(
  plants: readonly Plant[],
  store: StoreUnderTest,
  journal: Journal,
): Promise<void> {
  const queue = await open('simple', store.settings)
  const idFor = (kind: Plant, delay = 0): string => idOf(`simple/planted/${kind}`, 200, delay)
  const twice = idFor('duplicated')
  const pushOnRecord = async (id: string): Promise<void> => {
    journal.note('offered', [id])
    await queue.push(itemOf(id))
    journal.note('stored', [id])
  }
  try {
    if (plants.includes('lost')) {
      await pushOnRecord(idFor('lost'))
      await queue.clear()
    }
    if (plants.includes('duplicated')) {
      await pushOnRecord(twice)
      await queue.push(itemOf(twice))
    }
    if (plants.includes('early')) await pushOnRecord(idFor('early', HOUR))
    if (plants.includes('unexpected')) await queue.push(itemOf(idFor('unexpected')))
    if (plants.includes('garbled'))
      await queue.push({ ...itemOf(idFor('garbled')), text: 'changed' })
  } finally {
    await queue.shutdown()
  }
  if (plants.includes('twin')) await pushPair('twin', () => randomUUID(), store, journal)
  if (plants.includes('key')) await pushPair('key', () => 'planted', store, journal)
}

/**
 * Pushes two items to the unique queue under a key that is not theirs. For `twin` they have the same
 * key and are both stored, and for `key` they have different ones and the second is refused.
 */
async function pushPair(
  kind: 'twin' | 'key',
  key: (item: Item) => string,
  store: StoreUnderTest,
  journal: Journal,
): Promise<void> {
  const queue = await open('unique', { ...store.settings, key })
  const ids = Array.from({ length: 1000 }, (_, at) =>
    idOf(`unique/planted/${kind}/${at}`, 200, HOUR),
  )
  const [first = '', ...others] = ids
  const second = others.find((id) => (keyOf(id) === keyOf(first)) === (kind === 'twin')) as string
  try {
    for (const item of [first, second].map(itemOf)) {
      await observePush(journal, item, () => queue.push(item, { delay: HOUR })).catch(
        (error: unknown) => {
          if (!(error instanceof AlreadyInQueueError)) throw error
        },
      )
      // The checks cannot order two events of one millisecond.
      await sleep(2)
    }
    await queue.clear()
    for (const id of [first, second]) observe(journal, 'cleared', itemOf(id))
  } finally {
    await queue.shutdown()
  }
}
