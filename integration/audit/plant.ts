import { join } from 'node:path'
import { Journal } from './journal.js'
import { itemOf, open } from './queues.js'
import type { Stage } from './stages/stage.js'
import type { Tally } from './tally.js'

/** The kinds of damage that can be done on purpose, to see the audit find them. */
export const PLANTS = ['lost', 'unexpected', 'garbled', 'duplicated', 'key'] as const
export type Plant = (typeof PLANTS)[number]

/** Damages the real store, before the first process starts. */
export async function plant(
  plants: readonly Plant[],
  stage: Stage,
  directory: string,
  tally: Tally,
): Promise<void> {
  const journal = new Journal(join(directory, 'planted.jsonl'))
  const queue = await open('simple', stage.settings)
  const pushOnRecord = async (id: string): Promise<void> => {
    journal.note('offered', [id])
    await queue.push(itemOf(id))
    journal.note('stored', [id])
  }
  try {
    if (plants.includes('lost')) {
      await pushOnRecord('simple/planted/lost')
      await queue.clear()
    }
    if (plants.includes('duplicated')) {
      await pushOnRecord('simple/planted/duplicated')
      await queue.push(itemOf('simple/planted/duplicated'))
    }
    if (plants.includes('unexpected')) await queue.push(itemOf('simple/planted/unexpected'))
    if (plants.includes('garbled')) {
      await queue.push({ ...itemOf('simple/planted/garbled'), text: 'changed' })
    }
    tally.add(journal.read())
  } finally {
    journal.close()
    await queue.shutdown()
  }
  if (plants.includes('key')) await stage.takeKey('planted')
}
