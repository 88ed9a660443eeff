import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { ClassicLevel } from 'classic-level'
import type { KeySnapshot } from '../keys.js'
import type { Stage } from './stage.js'

const PREFIX = 'data/unique/'

type Lanes = Record<'front' | 'back', { head: number; tail: number }>

/** One process at a time, on one directory. */
export async function levelStage(directory: string): Promise<Stage> {
  const dataDir = join(directory, 'queues')
  return {
    settings: { type: 'level', dataDir },
    roles: ['both'],
    disturbances: {},
    // It reads a copy, so that the next process finds the files as the kill left them.
    async readKeys() {
      const copy = join(directory, 'copy')
      rmSync(copy, { recursive: true, force: true })
      cpSync(dataDir, copy, { recursive: true })
      return withDatabase(copy, readKeys)
    },
    takeKey: (key) => withDatabase(dataDir, (level) => level.put(`${PREFIX}key/${key}`, '1')),
    stop: async () => {},
  }
}

async function withDatabase<R>(path: string, use: (level: ClassicLevel) => Promise<R>): Promise<R> {
  const level = new ClassicLevel(path)
  try {
    return await use(level)
  } finally {
    await level.close()
  }
}

async function readKeys(level: ClassicLevel): Promise<KeySnapshot> {
  const under = (range: string) => ({ gte: `${PREFIX}${range}/`, lt: `${PREFIX}${range}0` })
  const entries = await level.values(under('delayed')).all()
  const state = await level.get(`${PREFIX}state`)
  for (const lane of state ? (['front', 'back'] as const) : []) {
    // The entries before the head are under a lease, and hold no key.
    const head = String((JSON.parse(state as string) as Lanes)[lane].head).padStart(16, '0')
    entries.push(...(await level.values({ ...under(lane), gte: `${PREFIX}${lane}/${head}` }).all()))
  }
  const keys = await level.iterator(under('key')).all()
  const counts = keys.map(([place, count]) => [place.split('/')[3] ?? '', Number(count)] as const)
  return { entries, counts: new Map(counts) }
}
