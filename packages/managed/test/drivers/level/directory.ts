import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ClassicLevel } from 'classic-level'
import { onTestFinished, vi } from 'vitest'
import { levelStore } from '../../../src/api/stores/level.js'
import type { QueueStore } from '../../../src/custom-store/store.js'

/** Opens a queue for the length of `use`. */
export async function using<R>(
  dataDir: string,
  use: (queue: QueueStore) => Promise<R>,
  name = 'jobs',
): Promise<R> {
  const queue = await levelStore({ dataDir }).open(name, { unique: false })
  return use(queue).finally(() => queue.close())
}

/** Changes records behind the store's back. */
export async function edit<R>(
  dataDir: string,
  change: (level: ClassicLevel) => Promise<R>,
): Promise<R> {
  const level = new ClassicLevel(dataDir)
  await level.open()
  return change(level).finally(() => level.close())
}

/** The key of the record whose stored text ends in this body. */
export async function keyOfItem(level: ClassicLevel, body: string): Promise<string> {
  const records = await level.iterator({ gt: 'q/jobs/record/', lt: 'q/jobs/record0' }).all()
  return records.find(([, text]) => text.endsWith(`\n${body}`))?.[0] as string
}

/** The contents of its files, by name. */
export function filesOf(dataDir: string): Record<string, string> {
  const names = readdirSync(dataDir).filter((name) => name !== 'LOCK')
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(dataDir, name), 'hex')]))
}

export function pathOf(dataDir: string, ending: string): string {
  return join(dataDir, readdirSync(dataDir).find((name) => name.endsWith(ending)) as string)
}

/** Gathers the process's warnings until the end of the test. */
export function warnings(): string[] {
  const told: string[] = []
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((text) => {
    told.push(String(text))
  })
  onTestFinished(() => spy.mockRestore())
  return told
}
