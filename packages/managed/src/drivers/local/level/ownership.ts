import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { StoreError } from '../../../base/errors.js'
import { Database } from './database.js'
import { damageError, warn } from './errors.js'
import { type Findings, inspect } from './inspect.js'
import { lockDirectory, withLevelLock } from './owner-lock.js'
import { removeSeal, writeSeal } from './seal.js'

/** A database that was locked and checked before it was opened. */
export interface Owned {
  readonly database: Database
  close(): Promise<void>
}

export async function openAsOwner(path: string): Promise<Owned> {
  const unlock = await lockDirectory(path)
  try {
    const { damage, foreign, flips, unfinished } = await inspect(path)
    if (damage.length + foreign.length + flips.length + unfinished.length > 0) {
      // Files look damaged while they are written, and an owner may hold LevelDB's lock alone.
      await withLevelLock(path, async () => actOn(path, await inspect(path)))
    }
    const database = await Database.open(path)
    await removeSeal(path).catch(() => {})
    return { database, close: () => closeAndSeal(database).finally(unlock) }
  } catch (error) {
    await unlock()
    throw error
  }
}

async function closeAndSeal(database: Database): Promise<void> {
  await database.close()
  // Without a seal the directory is as after a crash, which is no reason to fail a shutdown.
  if (!database.mayBeTorn) await writeSeal(database.path).catch(() => {})
}

async function actOn(path: string, findings: Findings): Promise<void> {
  const { damage, foreign, flips, unfinished } = findings
  if (damage.length > 0) throw damageError(path, damage.slice(0, 5).join('; '))
  if (foreign.length > 0) {
    throw new StoreError(
      'ERR_STORE_FORMAT',
      `${path} holds files that LevelDB would take for its own and delete: ${foreign.slice(0, 5).join(', ')}. Nothing was changed. Move them, or choose another dataDir.`,
    )
  }
  for (const { name, at, byte } of flips) {
    const file = await open(join(path, name), 'r+')
    await file.write(Uint8Array.of(byte), 0, 1, at).finally(() => file.close())
    warn(
      `${join(path, name)} was damaged: a bit of byte ${at} had flipped. It was corrected from its checksum, and nothing was lost. Check the disk.`,
    )
  }
  for (const name of unfinished) {
    warn(
      `${join(path, name)} ends in an unfinished write, which was dropped. After a killed process or a full disk, no push that resolved is in it. After a power loss or an incomplete copy, the latest items may be lost.`,
    )
  }
}
