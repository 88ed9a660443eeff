import { setTimeout as sleep } from 'node:timers/promises'
import type { Journal } from '../../journal.js'
import type { Plant } from '../../plants.js'
import { steadyNow } from '../../processes/clock.js'
import type { StoreUnderTest } from '../../stores/store.js'
import { idOf, itemOf } from '../items.js'
import { observe, open, PLANTED_ACCOUNT, QUEUE } from './queue.js'

export async function plant(
  plants: readonly Plant[],
  store: StoreUnderTest,
  journal: Journal,
): Promise<void> {
  if (plants.includes('overlap')) await runTwoAtOnce(store, journal)
  if (plants.includes('missed-change')) await dropLastChange(store, journal)
}

const plantedId = (name: string): string => idOf(`${QUEUE}/planted/${name}/${PLANTED_ACCOUNT}`, 200)

/** Adds two jobs of one account under different keys, and keeps each until the other runs. */
async function runTwoAtOnce(store: StoreUnderTest, journal: Journal): Promise<void> {
  let running = 0
  const queue = await open(store.settings, journal, async () => {
    running++
    while (running < 2) await sleep(5)
    return sleep(5, [])
  })
  try {
    for (const key of ['one', 'other']) await queue.add(itemOf(plantedId('overlap')), { key })
    await queue.flush()
  } finally {
    await queue.shutdown()
  }
}

/** Cancels the job that has an account's last change. */
async function dropLastChange(store: StoreUnderTest, journal: Journal): Promise<void> {
  const queue = await open(store.settings, journal)
  try {
    const id = plantedId('missed-change')
    const job = await queue.add(itemOf(id))
    observe(journal, { kind: 'added', id, at: steadyNow() })
    await job.cancel()
  } finally {
    await queue.shutdown()
  }
}
