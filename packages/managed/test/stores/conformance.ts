import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished, test } from 'vitest'
import type { QueueStore, Store } from '../../src/custom-store/store.js'
import { storeSuite } from '../../src/testing.js'

/** Registers the exported suite. */
export function conforms(createStore: () => Store): void {
  for (const { name, run } of storeSuite(createStore)) test(name, run)
}

/** A directory that lasts until the end of the test. */
export function scratchDirectory(): string {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'pool-store-')))
  onTestFinished(() => rmSync(path, { recursive: true, force: true }))
  return path
}

/** Opens a queue until the end of the test. */
export async function open(store: Store, name = 'jobs', unique = false): Promise<QueueStore> {
  const queue = await store.open(name, { unique })
  onTestFinished(() => queue.close())
  return queue
}
